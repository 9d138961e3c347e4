//! Says that two accounts are one person's, who then cannot be their own second person.

use access::User;
use platform::Marked;
use platform_pages::{prelude::*, ui::after_blank};

#[page(same_person)]
async fn same_person(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let User { id, name, .. } = desk.access.user(actor, &visit.path::<String>("name")?).await?;
    let linked = desk.access.other_accounts_of(actor, &name).await?;
    let (mark, initial) = (linked.mark(), linked.0.first().cloned().unwrap_or_default());
    let others = desk.access.users(actor).await?.into_iter().filter(|other| other.id != id);
    let choices =
        after_blank(t!("same-person-none"), others.map(|other| (other.name.clone(), other.name)));
    let (title, cancel_url) = (t!("same-person-title", name = &name), urls::user(&name));
    let body = view! {
        <FormCard title=title.clone() intro=t!("same-person-intro")>
            <Form action=SetSamePerson::PATH mark hidden=vec![("username", name)]>
                <Select name=SetSamePerson::OTHER label=t!("same-person") choices initial />
                <Confirm />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

/// Who else they are, with the link to change that.
pub(super) async fn other_accounts(
    Visit { desk, actor, .. }: &Visit,
    name: &str,
) -> Result<AnyView> {
    let names = desk.access.other_accounts_of(actor, name).await?.0;
    let text = if names.is_empty() { t!("same-person-none") } else { names.join(", ") };
    let (url, label) = (urls::same_person(name), t!("same-person-title", name = name));
    Ok(
        view! { <p class="editable"><span>{text}</span> <a href=url aria-label=label data-dialog>{t!("same-person-change")}</a></p> },
    )
}

#[action]
async fn set_same_person(
    username: String,
    #[field] other: String,
    #[secret(optional)] proof: String,
) -> Submitted {
    let draft = Draft::posted(urls::same_person(&username));
    submit(draft, async |visit| {
        let Visit { desk, actor, .. } = visit.confirmed_by(proof).await?;
        desk.access
            .set_same_person(&actor, &username, Some(&*other).filter(|name| !name.is_empty()))
            .await?;
        Ok(Next::done(urls::user(&username), t!("saved-named", name = &username)))
    })
    .await
}
