use model::vendor_time::ZONE_NAME;
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Filters, any_or, options},
};
use resources::quotas::{Application, ApplicationFilter, Status};
use strum::IntoEnumIterator;
use wording::{listed_choices, minute_or_dash, translated};

use super::describe::{figure, figure_cell};
use crate::places::{Scope, Tab};

const TABLE: &str = "applications";

#[page(project_applications)]
async fn project_applications(visit: Visit) -> Result<Page> {
    let scope = Scope::of(&visit)?;
    let header = scope.header(&visit).await?;
    let found = visit
        .desk
        .resources
        .project_applications(&visit.actor, &scope.connection, scope.id())
        .await;
    if visit.wants_export(TABLE) {
        return export(&visit, scope.id(), found?);
    }
    let content = answer(found, |found| table(&visit, found, |_| None))?;
    Ok(header.above(Tab::Applications, (), content))
}

#[page(applications)]
async fn product_applications(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let connection: String = visit.path("connection")?;
    let [product, region, status] =
        ["product", "region", "status"].map(|name| request.query_text(name));
    let filter = ApplicationFilter {
        product_code: product.clone(),
        region_id: region.clone(),
        status: status.parse().ok(),
        ..ApplicationFilter::default()
    };
    let found = desk.resources.product_applications(actor, &connection, &filter).await;
    if visit.wants_export(TABLE) {
        return export(&visit, &connection, found?);
    }
    let content = answer(found, |found| {
        table(&visit, found, |one| Some(urls::application(&connection, &one.id)))
    })?;
    // The list is of use without its filters.
    let products = any_or(listed_choices(
        desk.resources.quota_products(actor, &connection).await.unwrap_or_default(),
    ));
    let regions = any_or(listed_choices(
        desk.resources.quota_regions(actor, &connection).await.unwrap_or_default(),
    ));
    let statuses = any_or(options("application", Status::iter()));
    let body = view! {
        <PageHeader title=t!("section-applications") />
        <Filters>
            <Select name="product" label=t!("dimension-product") choices=products initial=product />
            <Select name="region" label=t!("dimension-region") choices=regions initial=region />
            <Select name="status" label=t!("status") choices=statuses initial=status />
        </Filters>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(t!("section-applications"), body))
}

pub fn status_badge(application: &Application) -> AnyView {
    let tone = match application.status {
        Some(Status::Approved) => Tone::Good,
        Some(Status::Rejected) => Tone::Bad,
        Some(Status::Pending) => Tone::Warning,
        Some(Status::Cancelled) | None => Tone::Neutral,
    };
    view! { <Badge tone label=status_in_words(application) /> }
}

fn status_in_words(Application { status, status_code, .. }: &Application) -> String {
    status.map_or_else(
        || t!("application-other", code = status_code),
        |status| named("application", status),
    )
}

fn table(
    visit: &Visit,
    found: Vec<Application>,
    url_of: impl Fn(&Application) -> Option<String>,
) -> AnyView {
    let columns = vec![
        Column::text(t!("quota")),
        Column::text(t!("application-when", zone = ZONE_NAME)).wide_only(),
        Column::text(t!("status")),
        Column::number(t!("quota-wanted")),
    ];
    let rows = visit.page_of(found).map(|one| {
        let name = match url_of(&one) {
            Some(url) => view! { <a href=url>{one.quota_name.clone()}</a> },
            None => one.quota_name.clone().into_any(),
        };
        let mut about = vec![translated(&one.product_name), translated(&one.region_name)];
        about.retain(|part| !part.is_empty() && *part != one.quota_name);
        let before = one.limit.map(|limit| t!("application-before", limit = figure(Some(limit), one.is_entitlement)));
        view! {
            <tr>
                <th scope="row">{name} <small>{about.join(" · ")}</small></th>
                <td class="wide-only"><span class="time">{minute_or_dash(one.applied_at)}</span> <small>{one.applicant.clone()}</small></td>
                <td>{status_badge(&one)} <small>{one.reply.clone()}</small></td>
                <td class="number">{figure(one.wanted, one.is_entitlement)} <small>{before}</small></td>
            </tr>
        }
    });
    view! { <PagedTable label=t!("section-applications") columns rows export=TABLE><Empty title=t!("applications-none") /></PagedTable> }
}

fn export(visit: &Visit, whose: &str, found: Vec<Application>) -> Result<Page> {
    let sheet = Sheet::<Application>::of(found)
        .text(t!("id"), |one| one.id.clone())
        .text(t!("quota"), |one| one.quota_name.clone())
        .text(t!("dimension-product"), |one| translated(&one.product_name))
        .text(t!("dimension-region"), |one| translated(&one.region_name))
        .time(t!("application-sent"), |one| one.applied_at)
        .text(t!("export-who"), |one| one.applicant.clone())
        .text(t!("status"), status_in_words)
        .number(t!("quota-wanted"), |one| figure_cell(one.wanted, one.is_entitlement))
        .number(t!("application-granted"), |one| figure_cell(one.granted, one.is_entitlement))
        .text(t!("application-reply"), |one| one.reply.clone());
    visit.export(&format!("applications-{whose}"), sheet)
}
