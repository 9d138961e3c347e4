//! Moving an account to another company, or splitting it off into a new one. The review shares the form's address.

use billing::companies::{Account, Destination, Reshape, ReshapePreview};
use billing_pages::{companies::find_company, invoices::name_account};
use model::{CompanyId, Month, Permission, Problem};
use platform_pages::{
    prelude::*,
    ui::{ReviewActions, fact_unless_blank},
};
use wording::month_name;

use super::preview::{charges, points, prices_afterwards};

const MONTHS_OFFERED: usize = 14;

#[derive(Debug, Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Review,
    Back,
    Confirm,
}

#[page(move_account)]
async fn move_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let account = account_in_path(&visit).await?;
    if let Some(to) = request.query("to") {
        return form(&visit, account, Some(desk.billing.company(actor, to).await?.id)).await;
    }
    let first = desk.billing.first_month_to_move(actor, &account, None).await?;
    let now = desk.billing.owner_of(actor, &account, first).await?.id;
    // Where a later move is planned, either of the two may be meant.
    let except = Some(desk.billing.owner_of(actor, &account, Month::LAST).await?.id);
    let url_of = |to| form_url(&account.connection, &account.id, Some(to));
    let others = find_company(&visit, except.filter(|&last| last == now), url_of).await?;
    let (title, intro) = (t!("move-title", name = &account.name), t!("move-choose"));
    Ok(Page::new(title.clone(), view! { <FormCard title intro>{others}</FormCard> }))
}

#[page(split_account)]
async fn split_page(visit: Visit) -> Result<Page> {
    form(&visit, account_in_path(&visit).await?, None).await
}

async fn account_in_path(visit: &Visit) -> Result<Account> {
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("account")?);
    visit.desk.billing.account(&visit.actor, &connection, &id).await
}

fn form_url(connection: &str, account: &str, to: Option<CompanyId>) -> String {
    match to {
        Some(to) => urls::with(&urls::move_account(connection, account), "to", &to.to_string()),
        None => urls::split_account(connection, account),
    }
}

/// Without `to`, it goes to a new company called `name`.
fn change(
    visit: &Visit,
    account: Account,
    (to, name): (Option<CompanyId>, &str),
    first: &str,
) -> Result<Reshape> {
    let first = first.parse().ok().filter(|&first| first >= Month::last_closed(visit.desk.now()));
    let first = first.ok_or(Error::invalid(MoveAccount::FIRST, Problem::NotAChoice))?;
    let to = to.map_or_else(|| Destination::New(name.to_owned()), Destination::Existing);
    Ok(Reshape::Move { account, to, first })
}

async fn form(visit: &Visit, account: Account, to: Option<CompanyId>) -> Result<Page> {
    let Visit { desk, actor, .. } = visit;
    let cancel_url = urls::company(desk.billing.owner_of(actor, &account, Month::LAST).await?.id);
    let mut hidden = vec![
        (MoveAccount::CONNECTION, account.connection.clone()),
        (MoveAccount::ACCOUNT, account.id.clone()),
    ];
    hidden.extend(to.map(|to| (MoveAccount::TO, to.to_string())));

    let draft = Draft::current();
    if draft.is_under_review() {
        let fields = [MoveAccount::NAME, MoveAccount::FIRST];
        let [name, first] = fields.map(|field| draft.value(field).unwrap_or_default());
        let previewed = async {
            let change = change(visit, account.clone(), (to, &name), &first)?;
            Ok((desk.billing.preview_reshape(actor, &change).await?, change))
        };
        match previewed.await {
            Ok((preview, change)) => {
                hidden.extend(fields.into_iter().zip([name, first]));
                return Ok(review(&change, &preview, hidden, cancel_url));
            }
            Err(error @ (Error::Invalid(_) | Error::Refused(_))) => {
                draft.failed(&error).make_current()
            }
            Err(error) => return Err(error),
        }
    }

    let earliest = desk.billing.first_month_to_move(actor, &account, to).await?;
    let months = std::iter::successors(Some(earliest), |month| Some(month.next()));
    let months = months.take(MONTHS_OFFERED).map(|month| (month.to_string(), month_name(month)));
    let (choices, intro) = (Vec::from_iter(months), name_account(&account));
    let title = match to {
        Some(to) => t!("move-destination", name = desk.billing.company(actor, to).await?.name),
        None => t!("split-title"),
    };
    let body = view! {
        <FormCard title=title.clone() intro>
            <Form action=MoveAccount::PATH hidden>
                {to.is_none().then(|| view! { <TextField name=MoveAccount::NAME label=t!("split-name") initial=account.name is_first=true /> })}
                <Select name=MoveAccount::FIRST label=t!("move-first") hint=t!("move-first-hint") choices initial=earliest.to_string() />
                <FormActions cancel_url><button class="button primary">{t!("credit-review")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

fn review(
    change: &Reshape,
    preview: &ReshapePreview,
    mut hidden: Vec<(&'static str, String)>,
    cancel_url: String,
) -> Page {
    hidden.push((MoveAccount::MARK, preview.mark()));
    let (from, to) = (&preview.loser().company.name, &preview.gainer().company.name);
    let Reshape::Move { account, to: destination, first } = change else {
        return Page::Moved(cancel_url);
    };
    let is_replacing = preview
        .before
        .iter()
        .flat_map(|one| &one.company.accounts)
        .any(|owned| owned.account.row == account.row && owned.first_month >= *first);
    let month = month_name(*first);
    let effects = [
        Some(t!("move-usage", month = &month, to = to)),
        Some(t!("move-earlier")),
        is_replacing.then(|| t!("move-replaces")),
        Some(match destination {
            Destination::Existing(_) => t!("move-prices", from = from, to = to),
            Destination::New(_) => t!("split-terms", from = from),
        }),
        Some(t!("move-credit")),
    ];
    let facts = [
        (t!("paper-account"), name_account(account)),
        (t!("move-from-company"), from.clone()),
        (t!("move-to-company"), to.clone()),
        (t!("move-first"), month),
    ];
    let effects = points(t!("reshape-effects"), effects.into_iter().flatten());
    let (prices, charges) = (prices_afterwards(preview.gainer()), charges(preview));
    let body = view! {
        <FormCard title=t!("review-title")>
            <dl class="facts review">{facts.map(fact_unless_blank)}</dl>
            {effects} {prices} {charges}
            <Form action=MoveAccount::PATH hidden><ReviewActions cancel_url act=t!("move-confirm") /></Form>
        </FormCard>
    };
    Page::new(t!("review-title"), body)
}

#[action]
async fn move_account(
    connection: String,
    account: String,
    #[optional] to: Option<CompanyId>,
    #[optional] mark: String,
    #[optional] step: Step,
    #[field(optional)] name: String,
    #[field] first: String,
) -> Submitted {
    let draft = Draft::posted(form_url(&connection, &account, to));
    submit(draft.clone(), async |visit| {
        let Visit { desk, actor, .. } = &visit;
        actor.require(Permission::Bill)?;
        Ok(match step {
            Step::Review => Next::Form(draft.under_review()),
            Step::Back => Next::Form(draft),
            Step::Confirm => {
                let account = desk.billing.account(actor, &connection, &account).await?;
                let change = change(&visit, account, (to, &name), &first)?;
                let gainer = desk.billing.reshape(actor, &change, Some(&mark)).await?;
                Next::done(urls::company(gainer), t!("move-done"))
            }
        })
    })
    .await
}
