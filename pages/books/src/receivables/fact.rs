//! What an account's page says about its company.

use billing::BillingProblem;
use books::receivables::Debt;
use model::{Month, Uin};
use platform_pages::prelude::*;
use wording::cash_sums;

pub async fn billing_fact(
    Visit { desk, actor, .. }: &Visit,
    connection: &str,
    uin: Uin,
) -> Result<AnyView> {
    let account = desk.billing.account_of(actor, connection, uin).await?;
    let company = match desk.billing.owner_of(actor, &account, Month::containing(desk.now())).await
    {
        Err(error) if error.is(BillingProblem::NoSuchCompany) => {
            return Ok(
                view! { <Fact label=t!("company")><span class="muted">{t!("company-out-of-reach")}</span></Fact> },
            );
        }
        company => company?,
    };
    let debts = desk.books.debts(actor, Some(company.id)).await?;
    let [owed, held] = [Debt::owed, Debt::held].map(|part| {
        let amounts = Vec::from_iter(debts.iter().map(part).filter(|cash| !cash.is_zero()));
        (!amounts.is_empty()).then(|| cash_sums(&amounts))
    });
    let owed = owed.map_or_else(|| t!("owes-nothing"), |amount| t!("owes", amount = amount));
    let held = held.map(|amount| t!("holds", amount = amount));
    let words = Vec::from_iter([owed].into_iter().chain(held)).join(" · ");
    Ok(
        view! { <Fact label=t!("company")><a href=urls::company(company.id)>{company.name}</a> <p class="muted">{words}</p></Fact> },
    )
}
