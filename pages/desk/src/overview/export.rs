//! The overview shows the top of each list. Its exports hold all of it.

use credit::allocations::Allocation;
use customers_pages::customer_sheet;
use model::Paging;
use platform_pages::prelude::*;

use super::{runway::running_out, to_do::needing_attention};

/// The file that the address asks for, if any.
pub async fn wanted(visit: &Visit, connection: &str) -> Result<Option<Page>> {
    let Visit { desk, actor, .. } = visit;
    let file = if visit.wants_export("runway") {
        let ranked = running_out(visit, connection, Paging::WHOLE).await?;
        visit.export(&format!("first-to-run-out-{connection}"), customer_sheet(ranked.into()))
    } else if visit.wants_export("low-credit") {
        let found =
            desk.customers.customers(actor, connection, &needing_attention(Paging::WHOLE)).await?;
        visit.export(&format!("low-credit-{connection}"), customer_sheet(found))
    } else if visit.wants_export("open") {
        let sheet =
            Sheet::<Allocation>::of(desk.credit.all_open_allocations(actor, connection).await?)
                .text(t!("column-uin"), |one| one.uin)
                .text(t!("customer"), |one| one.customer_name.clone())
                .text(t!("status"), |one| named("state", one.state))
                .usd(t!("change"), |one| one.amount)
                .text(t!("reference"), |one| one.id.clone());
        visit.export(&format!("unfinished-changes-{connection}"), sheet)
    } else {
        return Ok(None);
    };
    file.map(Some)
}
