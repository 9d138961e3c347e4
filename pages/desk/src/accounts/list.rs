use connections::runs::Part;
use credit_pages::onboarding::NewCustomerButton;
use customers::{Customer, CustomerFilter, CustomerQuery, CustomerSort};
use customers_pages::{CreditMeter, CustomerCell, StandingBadge, customer_sheet, days_left};
use model::Paging;
use platform_pages::{
    freshness::{FirstSync, Stale, Updated, is_first_sync},
    prelude::*,
    ui::{Pagination, Tabs, options},
};
use strum::IntoEnumIterator;
use wording::usd_or_dash;

use crate::search::other_results;

#[page(customers)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let connection: String = visit.path("connection")?;
    let query = CustomerQuery {
        search: request.query("q").unwrap_or_default(),
        filter: request.query("filter").unwrap_or_default(),
        sort: request.query("sort").unwrap_or_default(),
        descending: request.query::<String>("order").is_some_and(|order| order == "desc"),
        paging: visit.paging_of("customers", Paging::DEFAULT_SIZE),
    };
    let (freshness, found, others) = tokio::try_join!(
        desk.connections.freshness(actor, &connection, Part::Customers),
        desk.customers.customers(actor, &connection, &query),
        Box::pin(other_results(&visit, &query.search, Some(&connection))),
    )?;
    if visit.wants_export("customers") {
        return visit.export(&format!("customers-{connection}"), customer_sheet(found));
    }

    let results = match found.total {
        0 if is_first_sync(&freshness) => view! { <FirstSync /> },
        0 => nobody(&query, &connection),
        total => {
            let columns = columns(&query, request);
            let rows = found.items.into_iter().map(|customer| row(customer, &connection));
            let rows = rows.collect_view();
            view! {
                <div class="panel">
                    <Table label=t!("section-customers") columns>{rows}</Table>
                    <Pagination paging=found.paging total export="customers" />
                </div>
            }
        }
    };
    let body = view! {
        <PageHeader title=t!("section-customers")>
            <Updated connection=connection.clone() read_at=freshness.read_at running=freshness.running />
            <NewCustomerButton connection />
        </PageHeader>
        <div id="search-results" data-live>
            <Stale failure=freshness.failure />
            <Tabs label=t!("customers-filter") parameter="filter" choices=options("filter", CustomerFilter::iter())
                current=query.filter.to_string() />
            {results} {others}
        </div>
    };
    Ok(Page::new(t!("section-customers"), body))
}

fn columns(query: &CustomerQuery, request: &Request) -> Vec<Column> {
    let sortable = |column: Column, sort: CustomerSort| {
        let is_descending = (query.sort == sort).then_some(query.descending);
        // The first click puts first what one looks for: the largest, the fullest, the least left.
        let starts_descending = matches!(sort, CustomerSort::Total | CustomerSort::Used);
        let will_descend = is_descending.map_or(starts_descending, |is_descending| !is_descending);
        let url = request.url_with("sort", &sort.to_string());
        column.sortable(
            urls::with(&url, "order", if will_descend { "desc" } else { "" }),
            is_descending,
        )
    };
    vec![
        sortable(Column::text(t!("customer")), CustomerSort::Name),
        Column::text(t!("remark")).wide_only(),
        Column::text(t!("status")),
        sortable(Column::text(t!("credit-used")).wide_only(), CustomerSort::Used),
        sortable(Column::number(t!("runway")).wide_only(), CustomerSort::DaysLeft),
        sortable(Column::number(t!("credit-available")), CustomerSort::Available),
        sortable(Column::number(t!("credit-total")).wide_only(), CustomerSort::Total),
    ]
}

fn row(customer: Customer, connection: &str) -> AnyView {
    let days_left = days_left(&customer);
    let Customer { name, uin, remark, credit, standing, .. } = customer;
    view! {
        <tr>
            <CustomerCell name uin url=urls::customer(connection, uin) beside_standing=true />
            <td class="wide-only muted">{remark}</td>
            <td><StandingBadge standing /></td>
            <td class="wide-only"><CreditMeter credit standing /></td>
            <td class="number wide-only">{days_left}</td>
            <td class="number">{usd_or_dash(credit.map(|credit| credit.available))}</td>
            <td class="number wide-only">{usd_or_dash(credit.map(|credit| credit.total))}</td>
        </tr>
    }
}

fn nobody(query: &CustomerQuery, connection: &str) -> AnyView {
    let search = query.search.trim();
    let (title, detail) = match (search, query.filter) {
        ("", CustomerFilter::Current) => (t!("customers-none"), t!("customers-none-detail")),
        ("", _) => (t!("customers-none-in-filter"), t!("customers-none-in-filter-detail")),
        _ => (t!("customers-no-match", search = search), t!("customers-no-match-detail")),
    };
    let is_narrowed = !search.is_empty() || query.filter != CustomerFilter::Current;
    let show_all = is_narrowed.then(|| urls::customers(connection));
    view! {
        <div class="panel" role="status">
            <Empty title detail>
                {show_all.map(|url| view! { <a class="button" href=url>{t!("customers-show-all")}</a> })}
            </Empty>
        </div>
    }
}
