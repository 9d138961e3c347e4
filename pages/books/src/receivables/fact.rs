//! What a customer's page says about their statements.

use books::receivables::Debt;
use model::Uin;
use platform_pages::prelude::*;
use wording::cash_sums;

pub async fn billing_fact(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let debts = visit.desk.books.debts(&visit.actor, connection, Some(uin)).await?;
    let [owed, held] = [Debt::owed, Debt::held].map(|part| {
        let amounts = Vec::from_iter(debts.iter().map(part).filter(|cash| !cash.is_zero()));
        (!amounts.is_empty()).then(|| cash_sums(&amounts))
    });
    let owed = owed.map_or_else(|| t!("owes-nothing"), |amount| t!("owes", amount = amount));
    let held = held.map(|amount| t!("holds", amount = amount));
    let words = Vec::from_iter([owed].into_iter().chain(held)).join(" · ");
    let url = urls::billing(connection, uin);
    Ok(
        view! { <Fact label=t!("statements")><p class="editable"><span>{words}</span> <a href=url>{t!("billing")}</a></p></Fact> },
    )
}
