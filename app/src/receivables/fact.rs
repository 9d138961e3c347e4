//! What a customer's page says about their statements.

use desk::Result;
use leptos::prelude::*;
use model::Uin;

use crate::{
    text::{cash_sums, t},
    ui::Fact,
    urls,
    web::Visit,
};

pub async fn billing_fact(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let debts = visit.desk.debts(&visit.actor, connection, Some(uin)).await?;
    let words = match Vec::from_iter(debts.iter().map(|debt| debt.balance)).as_slice() {
        [] => t!("owes-nothing"),
        balances => t!("owes", amount = cash_sums(balances)),
    };
    let url = urls::billing(connection, uin);
    Ok(view! { <Fact label=t!("statements")><p class="editable"><span>{words}</span> <a href=url>{t!("billing")}</a></p></Fact> }.into_any())
}
