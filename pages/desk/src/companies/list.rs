use billing::companies::CompanyQuery;
use model::Paging;
use platform_pages::prelude::*;

#[page(COMPANIES)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let query = CompanyQuery {
        search: request.query_text("q"),
        price_list: request.query("list"),
        paging: visit.paging(Paging::DEFAULT_SIZE),
        ..CompanyQuery::default()
    };
    let rows = desk.billing.companies(actor, &query).await?;
    let rows = rows.map(
        |one| view! { <tr><th scope="row"><a href=urls::company(one.id)>{one.name}</a></th></tr> },
    );
    let columns = vec![Column::text(t!("company"))];
    let body = view! {
        <PageHeader title=t!("section-companies") />
        <div class="panel"><PagedTable label=t!("section-companies") columns rows><Empty title=t!("nothing-matches") /></PagedTable></div>
    };
    Ok(Page::new(t!("section-companies"), body))
}
