use customers::{Customer, CustomerQuery, CustomerSort, RATE_DAYS};
use customers_pages::{CustomerCell, days_left};
use model::Paging;
use platform_pages::prelude::*;
use wording::usd_or_dash;

const LISTED_CUSTOMERS: u32 = 8;
const SORT: CustomerSort = CustomerSort::DaysLeft;

pub async fn running_out(visit: &Visit, connection: &str, paging: Paging) -> Result<Vec<Customer>> {
    let query = CustomerQuery { sort: SORT, paging, ..CustomerQuery::default() };
    let mut customers =
        visit.desk.customers.customers(&visit.actor, connection, &query).await?.items;
    customers.retain(|customer| customer.days_left().is_some());
    Ok(customers)
}

pub async fn first_to_run_out(visit: &Visit, connection: &str) -> Result<AnyView> {
    let customers = running_out(visit, connection, Paging::new(1, LISTED_CUSTOMERS)).await?;
    let title = t!("overview-runway");
    if customers.is_empty() {
        let detail = t!("overview-runway-none-detail", days = RATE_DAYS);
        return Ok(
            view! { <Panel title><Empty title=t!("overview-runway-none") detail /></Panel> },
        );
    }
    let columns = vec![
        Column::text(t!("customer")),
        Column::number(t!("runway-daily-spend")).wide_only(),
        Column::number(t!("runway")),
        Column::number(t!("credit-available")),
    ];
    let rows = customers.iter().map(|customer| {
        view! {
            <tr>
                <CustomerCell name=customer.name.clone() uin=customer.uin url=urls::customer(connection, customer.uin) />
                <td class="number wide-only">{usd_or_dash(customer.daily_spend)}</td>
                <td class="number"><strong>{days_left(customer)}</strong></td>
                <td class="number">{usd_or_dash(customer.credit.map(|credit| credit.available))}</td>
            </tr>
        }
    });
    let (rows, label) = (rows.collect_view(), title.clone());
    let url = urls::with(&urls::customers(connection), "sort", &SORT.to_string());
    let more = Some(Link { label: t!("overview-runway-all"), url });
    Ok(
        view! { <Panel title more><Table label columns>{rows}</Table><Export table="runway" /></Panel> },
    )
}
