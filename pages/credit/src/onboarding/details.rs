//! The first step of opening an account: who it is for.

use credit::{
    CreditProblem,
    onboarding::{Country, Industry, TypedCustomer},
};
use customers::MAX_REMARK_CHARS;
use model::VendorFailure;
use platform::{Marked, form::Form as _, random_token};
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Steps, after_blank},
};
use wording::translated;

use super::page::unfinished;

pub fn steps(current: usize) -> AnyView {
    view! { <Steps steps=vec![t!("sign-up-step-details"), t!("sign-up-step-confirm")] current /> }
}

#[page(new_customer)]
async fn new_customer(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, request }, connection) =
        (&visit, visit.path::<String>("connection")?);
    let id = request
        .query(urls::SIGN_UP)
        .filter(|id: &String| !id.is_empty())
        .unwrap_or_else(random_token);
    let stored = match desk.credit.sign_up(actor, &connection, &id).await {
        Ok(sent) if !sent.stage.takes_input() => {
            return Ok(Page::Moved(urls::sign_up(&connection, &id)));
        }
        Ok(sign_up) => Some(sign_up),
        Err(Error::NotFound(_)) => None,
        Err(error) => return Err(error),
    };
    let blank = TypedCustomer { account_type: "company".to_owned(), ..Default::default() };
    let (mark, typed) = (stored.mark(), stored.map_or(blank, |sign_up| sign_up.details.into()));
    // The browser's Back button leads from the second step to a blank first one.
    let mut others = desk.credit.unfinished_sign_ups(actor, &connection).await?;
    others.retain(|other| other.id != id);
    let others = unfinished(&connection, others);
    let choices = desk.credit.sign_up_choices(actor, &connection).await;
    let content = answer(choices, |(countries, industries)| {
        let cancel_url = urls::onboarding(&connection);
        let fields = (account(&typed, countries, industries), first_steps(typed));
        view! {
            <Form action=SaveSignUp::PATH mark hidden=vec![("connection", connection), ("id", id)]>
                {fields}
                <FormActions cancel_url><button class="button primary">{t!("sign-up-continue")}</button></FormActions>
            </Form>
        }
    })?;
    let body = view! {
        <FormCard title=t!("new-customer") intro=t!("sign-up-intro")>{others} {steps(0)} {content}</FormCard>
    };
    Ok(Page::new(t!("new-customer"), body))
}

pub fn country_name(country: &Country) -> String {
    format!("{} (+{})", translated(&country.name), country.dialling_code)
}

pub fn industry_name(industry: &Industry) -> String {
    format!("{} › {}", industry.sector, industry.name)
}

fn account(
    typed: &TypedCustomer,
    mut countries: Vec<Country>,
    industries: Vec<Industry>,
) -> AnyView {
    let TypedCustomer { account_type, name, email, country, phone, industry, .. } = typed.clone();
    let choice =
        |value: &str, label| Choice { value: value.to_owned(), label, detail: String::new() };
    let types =
        vec![choice("company", t!("sign-up-company")), choice("personal", t!("sign-up-person"))];
    // By the English name in both languages, since code points are no order that a reader knows.
    countries.sort_by(|one, other| one.name.english.cmp(&other.name.english));
    let countries = countries.iter().map(|one| (one.code.clone(), country_name(one)));
    let countries = after_blank(t!("choose"), countries);
    let industries = industries.iter().map(|one| (one.id.clone(), industry_name(one)));
    let industries = after_blank(t!("choose"), industries);
    view! {
        <Choices name=TypedCustomer::ACCOUNT_TYPE label=t!("sign-up-type") choices=types initial=account_type />
        <TextField name=TypedCustomer::NAME label=t!("name") hint=t!("sign-up-name-hint") initial=name is_first=true />
        <TextField name=TypedCustomer::EMAIL label=t!("profile-email") hint=t!("sign-up-email-hint") kind="email" initial=email />
        <Select name=TypedCustomer::COUNTRY label=t!("sign-up-country") hint=t!("sign-up-country-hint") choices=countries initial=country />
        <TextField name=TypedCustomer::PHONE label=t!("sign-up-phone") hint=t!("sign-up-phone-hint") kind="tel" initial=phone />
        <Select name=TypedCustomer::INDUSTRY label=t!("sign-up-industry") choices=industries initial=industry />
    }
}

fn first_steps(TypedCustomer { remark, credit, reason, .. }: TypedCustomer) -> AnyView {
    view! {
        <h2>{t!("sign-up-optional")}</h2>
        <TextField name=TypedCustomer::REMARK label=t!("remark") hint=t!("remark-hint", limit = MAX_REMARK_CHARS) initial=remark />
        <TextField name=TypedCustomer::CREDIT label=t!("sign-up-credit-field") hint=t!("sign-up-credit-hint") inputmode="decimal" initial=credit />
        <TextField name=TypedCustomer::REASON label=t!("sign-up-reason") initial=reason />
    }
}

pub fn code_in_doubt(failure: &VendorFailure) -> Notice {
    Notice::new(Tone::Warning, t!("sign-up-code-in-doubt"))
        .caused_by(failure)
        .detail(t!("sign-up-code-in-doubt-detail"))
}

/// The first step again, if what failed is one of its fields.
pub fn back_to_details(connection: &str, id: &str, error: &Error) -> Option<Draft> {
    let Error::Invalid(problems) = error else { return None };
    let draft = Draft::on(urls::sign_up_details(connection, id));
    let fields = TypedCustomer::default().fields().into_iter().map(|field| field.name);
    let draft = fields.fold(draft, Draft::secret_field);
    problems.iter().all(|one| draft.has_field(one.field)).then(|| draft.failed(error))
}

#[action]
async fn save_sign_up(connection: String, id: String, #[form] typed: TypedCustomer) -> Submitted {
    let draft = Draft::posted(urls::sign_up_details(&connection, &id));
    submit(draft, async |visit| {
        let next = urls::sign_up(&connection, &id);
        match visit.desk.credit.save_sign_up(&visit.actor, &connection, &id, &typed).await {
            Err(error) if error.is(CreditProblem::SignUpSent) => {
                Ok(Next::Page(next, Some(Notice::failed(&error))))
            }
            saved => saved.map(|doubt| Next::Page(next, doubt.as_ref().map(code_in_doubt))),
        }
    })
    .await
}
