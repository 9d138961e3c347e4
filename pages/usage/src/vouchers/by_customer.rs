//! The vendor's own totals for each customer.

use customers::{Customer, CustomerQuery};
use customers_pages::{CustomerCell, FIND};
use model::Paging;
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Filters, hidden_inputs},
};
use usage::vouchers::VoucherTotal;
use wording::usd_or_dash;

use super::list::SHOW;

pub const TABLE: &str = "customers";
/// Two of the vendor's calls.
const ROWS: u32 = 40;

type Totals = model::Page<(Customer, Option<VoucherTotal>)>;

async fn read(visit: &Visit, connection: &str, paging: Paging) -> Result<Totals> {
    let query = CustomerQuery {
        search: visit.request.query_text(FIND),
        paging,
        ..CustomerQuery::default()
    };
    visit.desk.usage.voucher_totals(&visit.actor, connection, &query).await
}

pub async fn totals(visit: &Visit, connection: &str) -> Result<AnyView> {
    let content = answer(read(visit, connection, visit.paging(ROWS)).await, |found| {
        let columns = vec![
            Column::text(t!("customer")),
            Column::number(t!("vouchers-remaining")),
            Column::number(t!("vouchers-total")),
        ];
        let rows = found.map(|(Customer { name, uin, .. }, total)| {
            view! {
                <tr>
                    <CustomerCell name uin url=urls::customer_vouchers(connection, uin) />
                    <td class="number">{usd_or_dash(total.and_then(|total| total.remaining))}</td>
                    <td class="number">{usd_or_dash(total.and_then(|total| total.total))}</td>
                </tr>
            }
        });
        view! {
            <PagedTable label=t!("vouchers-by-customer") columns rows export=TABLE>
                <Empty title=t!("nothing-matches") />
            </PagedTable>
        }
    })?;
    let initial = visit.request.query_text(FIND);
    Ok(view! {
        <Filters>
            {hidden_inputs(vec![(SHOW, TABLE.to_owned())])}
            <TextField name=FIND label=t!("find") kind="search" initial />
        </Filters>
        <div class="panel">{content}</div>
    })
}

pub async fn export(visit: &Visit, connection: &str) -> Result<Page> {
    let sheet = Sheet::<(Customer, Option<VoucherTotal>)>::of(
        read(visit, connection, Paging::WHOLE).await?,
    )
    .text(t!("column-uin"), |(customer, _)| customer.uin)
    .text(t!("customer"), |(customer, _)| customer.name.clone())
    .text(t!("status"), |(customer, _)| named("standing", customer.standing))
    .usd(t!("vouchers-remaining"), |(_, total)| total.and_then(|total| total.remaining))
    .usd(t!("vouchers-total"), |(_, total)| total.and_then(|total| total.total));
    visit.export(&format!("voucher-totals-{connection}"), sheet)
}
