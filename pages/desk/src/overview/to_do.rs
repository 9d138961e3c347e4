//! The overview's lists of what needs a person.

use credit::allocations::Allocation;
use credit_pages::allocations::StateBadge;
use customers::{Customer, CustomerFilter, CustomerQuery, CustomerSort};
use customers_pages::{CustomerCell, StandingBadge};
use model::Paging;
use platform_pages::prelude::*;
use wording::{count, signed_usd, usd_or_dash};

const LISTED_CUSTOMERS: u32 = 8;

pub fn needing_attention(paging: Paging) -> CustomerQuery {
    CustomerQuery {
        filter: CustomerFilter::Attention,
        sort: CustomerSort::Available,
        paging,
        ..CustomerQuery::default()
    }
}

pub async fn customers_needing_attention(
    visit: &Visit,
    connection: &str,
    is_synced: bool,
) -> Result<AnyView> {
    let query = needing_attention(Paging::new(1, LISTED_CUSTOMERS));
    let found = visit.desk.customers.customers(&visit.actor, connection, &query).await?;
    let filtered = urls::with(&urls::customers(connection), "filter", &query.filter.to_string());
    let more = (found.total > 0).then(|| Link {
        label: t!("overview-view-all", count = count(found.total)),
        url: urls::with(&filtered, "sort", &query.sort.to_string()),
    });
    let rows = found.items.into_iter().map(|Customer { name, uin, standing, credit, .. }| {
        view! {
            <tr>
                <CustomerCell name uin url=urls::customer(connection, uin) beside_standing=true />
                <td><StandingBadge standing /></td>
                <td class="number">{usd_or_dash(credit.map(|credit| credit.available))}</td>
            </tr>
        }
    });
    let (title, rows) = (t!("overview-attention"), rows.collect_view());
    let content = match found.total {
        0 if is_synced => view! { <Empty title=t!("overview-attention-none") /> },
        0 => view! { <Empty title=t!("bills-customers-unread") /> },
        _ => {
            let columns = columns(t!("credit-available"));
            view! { <Table label=title.clone() columns>{rows}</Table> <Export table="low-credit" /> }
        }
    };
    Ok(view! { <Panel title more>{content}</Panel> })
}

/// Nothing at all when there are none, which is nearly always.
pub async fn open_allocations(visit: &Visit, connection: &str) -> Result<Option<AnyView>> {
    let open = visit.desk.credit.open_allocations(&visit.actor, connection).await?;
    if open.is_empty() {
        return Ok(None);
    }
    let rows =
        open.into_iter().map(|Allocation { customer_name, tier, uin, state, amount, .. }| {
            view! {
                <tr>
                    <CustomerCell name=customer_name tier uin url=urls::account(connection, tier, uin) />
                    <td><StateBadge state /></td>
                    <td class="number">{signed_usd(amount)}</td>
                </tr>
            }
        });
    let rows = rows.collect_view();
    let panel = view! {
        <Panel title=t!("overview-open")>
            <Table label=t!("overview-open") columns=columns(t!("change"))>{rows}</Table>
            <Export table="open" />
        </Panel>
    };
    Ok(Some(panel.into_any()))
}

fn columns(amount_heading: String) -> Vec<Column> {
    vec![Column::text(t!("customer")), Column::text(t!("status")), Column::number(amount_heading)]
}
