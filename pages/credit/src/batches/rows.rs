use credit::{
    allocations::{Allocation, State},
    batches::{Batch, BatchRow, BatchState, RowFilter},
};
use customers_pages::CustomerCell;
use model::Paging;
use platform_pages::{
    prelude::*,
    ui::{Tabs, options},
};
use strum::IntoEnumIterator;
use wording::{explain_failure, signed_usd, usd_or_dash};

use super::describe::balance_cells;
use crate::allocations::{StateBadge, explain_state};

pub async fn rows_panel(
    visit: &Visit,
    connection: &str,
    batch: &Batch,
    filter: RowFilter,
) -> Result<AnyView> {
    let found = visit
        .desk
        .credit
        .batch_rows(&visit.actor, connection, &batch.id, filter, visit.paging(Paging::MAX_SIZE))
        .await?;
    let is_waiting = batch.state == BatchState::AwaitingApproval;
    let mut columns = vec![
        Column::text(t!("batch-row")).wide_only(),
        Column::text(t!("customer")),
        Column::text(t!("reason")).wide_only(),
        Column::number(t!("change")),
    ];
    // An approver needs what each row would do, and everyone later what it did.
    columns.extend(if is_waiting {
        [Column::number(t!("batch-before")).wide_only(), Column::number(t!("batch-after"))]
    } else {
        [Column::text(t!("status")), Column::number(t!("history-total-after")).wide_only()]
    });
    let rows = found.map(|one| row(one, connection, is_waiting));
    let choices = options("rows", RowFilter::iter());
    Ok(view! {
        {(!is_waiting).then(|| view! { <Tabs label=t!("status") parameter="rows" choices current=filter.to_string() /> })}
        <div class="panel">
            <PagedTable label=t!("batch-rows") columns rows export="rows"><Empty title=t!("batch-no-such-rows") /></PagedTable>
        </div>
    })
}

/// Why a row has not moved credit, if there is more to say than its state.
pub fn trouble_with(allocation: &Allocation) -> Option<String> {
    let is_routine =
        matches!(allocation.state, State::Queued | State::Sending) && !allocation.is_held_back;
    let why = explain_state(allocation).into_iter().next().filter(|_| !is_routine);
    let parts: Vec<String> =
        why.into_iter().chain(allocation.failure.as_ref().map(explain_failure)).collect();
    (allocation.state != State::Applied && !parts.is_empty()).then(|| parts.join(" "))
}

fn row(BatchRow { allocation, credit }: BatchRow, connection: &str, is_waiting: bool) -> AnyView {
    let rest = if is_waiting {
        balance_cells(credit, Some(allocation.amount)).into_any()
    } else {
        let evidence = (allocation.state == State::Unknown).then(|| {
            view! { <small><a href=urls::settle(connection, &allocation.id)>{t!("attention-evidence")}</a></small> }
        });
        view! {
            <td><StateBadge state=allocation.state /> <small>{trouble_with(&allocation)}</small> {evidence}</td>
            <td class="number wide-only">{usd_or_dash(allocation.total_after)}</td>
        }
    };
    view! {
        <tr>
            <td class="row-number wide-only">{allocation.batch_row}</td>
            <CustomerCell name=allocation.customer_name uin=allocation.uin url=urls::customer(connection, allocation.uin) />
            <td class="wide-only">{allocation.reason}</td>
            <td class="number">{signed_usd(allocation.amount)}</td>
            {rest}
        </tr>
    }
}
