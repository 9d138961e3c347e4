//! What the overview and a customer's page say about statements.

use desk::{Result, statements::Unissued};
use leptos::prelude::*;
use model::{Cash, Uin};

use crate::{
    text::{cash_sums, count, month_name, t},
    ui::{Fact, Panel},
    urls,
    web::Visit,
};

/// Nothing at all when there is nothing to do.
pub async fn close_panel(visit: &Visit, connection: &str) -> Result<Option<AnyView>> {
    let Visit { desk, actor, .. } = visit;
    let unissued = desk.unissued_months(actor, connection).await?;
    let overdue = desk.overdue(actor, connection, None).await?;
    let amounts = Cash::sums(overdue.values().flat_map(|one| one.amounts.clone()))?;
    let months = unissued.into_iter().map(|Unissued { month, bills }| {
        let note = t!("close-unissued", count = count(bills));
        (t!("close-month", month = month_name(month)), urls::close(connection, month), note)
    });
    let overdue = (!overdue.is_empty()).then(|| {
        let url = urls::with(&urls::receivables(connection), "show", "overdue");
        (t!("overdue-several", count = overdue.len()), url, cash_sums(&amounts))
    });
    let tasks = Vec::from_iter(months.chain(overdue).map(|(words, url, note)| {
        view! { <li><p><a href=url>{words}</a></p> <small>{note}</small></li> }
    }));
    Ok((!tasks.is_empty()).then(|| {
        view! { <Panel title=t!("statements")><ul class="activity">{tasks}</ul></Panel> }.into_any()
    }))
}

pub async fn billing_fact(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let debts = visit.desk.debts(&visit.actor, connection, Some(uin)).await?;
    let words = match Vec::from_iter(debts.iter().map(|debt| debt.balance)).as_slice() {
        [] => t!("owes-nothing"),
        balances => t!("owes", amount = cash_sums(balances)),
    };
    let url = urls::billing(connection, uin);
    Ok(view! { <Fact label=t!("statements")><p class="editable"><span>{words}</span> <a href=url>{t!("billing")}</a></p></Fact> }.into_any())
}
