//! The people at a company.

use billing::{
    BillingProblem,
    companies::{Company, Contact, TypedContact},
};
use model::{CompanyId, Permission};
use platform::{Marked, random_token};
use platform_pages::{prelude::*, ui::Tick};

pub fn contacts_panel(visit: &Visit, company: &Company) -> AnyView {
    let may_edit = visit.actor.can(Permission::Bill);
    let item = |Contact { id, person }: Contact| {
        let (url, label) = (urls::contact(company.id, &id), t!("edit-named", name = &person.name));
        let edit =
            may_edit.then(|| view! { <a href=url aria-label=label data-dialog>{t!("edit")}</a> });
        let badge = person
            .gets_invoices
            .then(|| view! { " " <Badge tone=Tone::Neutral label=t!("contact-gets-invoices") /> });
        let lines = [person.role, person.email, person.phone].into_iter();
        let lines =
            lines.filter(|line| !line.is_empty()).map(|line| view! { <small>{line}</small> });
        view! { <li><p class="editable"><span>{person.name} {badge}</span> {edit}</p> {lines.collect_view()}</li> }
    };
    let content = match Vec::from_iter(company.contacts.iter().cloned().map(item)) {
        items if items.is_empty() => view! { <p class="summary muted">{t!("contacts-none")}</p> },
        items => view! { <ul class="activity contacts">{items}</ul> },
    };
    let url = urls::new_contact(company.id);
    let add = may_edit.then(|| view! { <a href=url data-dialog>{t!("contact-add")}</a> });
    view! { <section class="panel"><header><h2>{t!("contacts")}</h2> {add}</header> {content}</section> }
}

#[page(new_contact)]
async fn new_contact(visit: Visit) -> Result<Page> {
    let company = visit.desk.billing.company(&visit.actor, visit.path("company")?).await?;
    Ok(form(t!("contact-add"), &company, None))
}

#[page(contact)]
async fn edit_contact(visit: Visit) -> Result<Page> {
    let company = visit.desk.billing.company(&visit.actor, visit.path("company")?).await?;
    let id: String = visit.path("contact")?;
    let stored = company.contacts.iter().find(|one| one.id == id).cloned();
    let stored = stored.ok_or(Error::not_found(BillingProblem::NoSuchContact))?;
    Ok(form(t!("edit-named", name = &stored.person.name), &company, Some(stored)))
}

fn form(title: String, company: &Company, stored: Option<Contact>) -> Page {
    let (mark, is_new) = (stored.mark(), stored.is_none());
    let new = || Contact { id: Contact::id_for(&random_token()), person: TypedContact::default() };
    let Contact { id, person } = stored.unwrap_or_else(new);
    let hidden =
        vec![("company", company.id.to_string()), ("id", id), ("is_new", is_new.to_string())];
    let remove = (!is_new).then(|| view! { <button class="button" name=SetContact::REMOVES value="true">{t!("remove")}</button> });
    let (intro, cancel_url) = (company.name.clone(), urls::company(company.id));
    let body = view! {
        <FormCard title=title.clone() intro>
            <Form action=SetContact::PATH hidden mark>
                <div class="pair">
                    <TextField name=TypedContact::NAME label=t!("contact-name") initial=person.name is_first=true />
                    <TextField name=TypedContact::ROLE label=t!("contact-role") initial=person.role />
                    <TextField name=TypedContact::EMAIL label=t!("contact-email") initial=person.email inputmode="email" />
                    <TextField name=TypedContact::PHONE label=t!("contact-phone") initial=person.phone inputmode="tel" />
                </div>
                <Tick name=TypedContact::GETS_INVOICES label=t!("contact-gets-invoices") detail=t!("contact-gets-invoices-detail") initial=person.gets_invoices />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button> {remove}</FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

#[action]
async fn set_contact(
    company: CompanyId,
    id: String,
    is_new: bool,
    #[optional] removes: bool,
    #[form] typed: TypedContact,
) -> Submitted {
    let url = if is_new { urls::new_contact(company) } else { urls::contact(company, &id) };
    submit(Draft::posted(url), async |Visit { desk, actor, .. }| {
        desk.billing.set_contact(&actor, company, &id, (!removes).then_some(&typed)).await?;
        let done =
            if removes { t!("contact-removed") } else { t!("saved-named", name = typed.name) };
        Ok(Next::done(urls::company(company), done))
    })
    .await
}
