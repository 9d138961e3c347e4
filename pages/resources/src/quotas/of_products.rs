use model::Permission;
use platform_pages::{live::answer, prelude::*, ui::tiles};
use resources::quotas::Quota;
use wording::translated;

use super::describe::{apply_link, figure, place_of, use_cells, use_columns, with_quota_columns};

const TABLE: &str = "quotas";

#[page(quota_products)]
async fn products(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    let content =
        answer(visit.desk.resources.quota_products(&visit.actor, &connection).await, |products| {
            if products.is_empty() {
                return view! { <Empty title=t!("quotas-none") /> };
            }
            let link = |one: connections::Listed| {
                (
                    Link {
                        label: translated(&one.name),
                        url: urls::quotas(&connection, "", &one.code),
                    },
                    one.code,
                )
            };
            view! { <div class="inset">{tiles(products.into_iter().map(link))}</div> }
        })?;
    let body = view! {
        <PageHeader title=t!("section-quotas") subtitle=t!("quotas-pick-product").into_any() />
        <div class="panel">{content}</div>
    };
    Ok(Page::new(t!("section-quotas"), body))
}

#[page(product_quotas)]
async fn of_product(visit: Visit) -> Result<Page> {
    let (connection, code): (String, String) = (visit.path("connection")?, visit.path("product")?);
    let found = visit.desk.resources.product_quotas(&visit.actor, &connection, &code).await;
    if visit.wants_export(TABLE) {
        let sheet = with_quota_columns(Sheet::<Quota>::of(found?), |quota| quota);
        return visit.export(&format!("quotas-{connection}-{code}"), sheet);
    }
    let first = found.as_ref().ok().and_then(|all| all.first());
    let title = first.map_or_else(|| code.clone(), |quota| translated(&quota.product_name));
    let content = answer(found, |found| table(&visit, &connection, found))?;
    let parent = Link { label: t!("section-quotas"), url: urls::quota_products(&connection) };
    let applications = urls::with(&urls::applications(&connection), "product", &code);
    let body = view! {
        <PageHeader title=title.clone() parent><a class="button" href=applications>{t!("section-applications")}</a></PageHeader>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(title, body))
}

fn table(visit: &Visit, connection: &str, found: Vec<Quota>) -> AnyView {
    let can_apply = visit.actor.can(Permission::ManageProjects);
    let mut columns = vec![Column::text(t!("quota")), Column::text(t!("dimension-region"))];
    columns.extend(use_columns());
    columns.extend(can_apply.then(|| Column::number(t!("actions"))));
    let rows = visit.page_of(found).map(|quota| {
        let note = match quota.highest {
            _ if !quota.is_adjustable => Some(t!("quota-fixed")),
            Some(highest) if !quota.is_entitlement => Some(t!("quota-highest", limit = figure(Some(highest), false))),
            _ => None,
        };
        view! {
            <tr>
                <th scope="row">{quota.name.clone()} <small>{note}</small></th>
                <td>{place_of(&quota)}</td>
                {use_cells(&quota)}
                {can_apply.then(|| view! { <td class="number links">{apply_link(connection, &quota)}</td> })}
            </tr>
        }
    });
    view! { <PagedTable label=t!("section-quotas") columns rows export=TABLE><Empty title=t!("quotas-none") /></PagedTable> }
}
