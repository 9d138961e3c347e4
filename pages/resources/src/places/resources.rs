use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Filters, Selection, any_or, tick, tick_column},
};
use resources::projects::{Resource, Right, resource_key};
use wording::{listed_choices, translated};

use super::{Scope, Tab};

const TABLE: &str = "resources";

#[page(project, directory_resources)]
async fn resources(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, request }, scope) = (&visit, Scope::of(&visit)?);
    let header = scope.header(&visit).await?;
    let (product, region) = (request.query_text("product"), request.query_text("region"));
    let found =
        desk.resources.resources(actor, &scope.connection, &scope.place, &product, &region).await;
    if visit.wants_export(TABLE) {
        return visit.export(&format!("resources-{}", scope.id()), sheet(found?));
    }
    let moves =
        [Right::AddProjectResource, Right::MoveProjectResource, Right::DeleteProjectResource];
    let rights = scope.rights(&visit, if scope.is_project() { &moves } else { &[] }).await?;
    // The list is of use without its filters.
    let (products, regions) =
        desk.resources.resource_choices(actor, &scope.connection).await.unwrap_or_default();
    let can_move = rights.iter().any(|right| *right != Right::AddProjectResource);
    let is_filtered = !product.is_empty() || !region.is_empty();
    let content = answer(found, |found| table(&visit, &scope, found, can_move, is_filtered))?;
    let move_in = rights
        .contains(&Right::AddProjectResource)
        .then(|| view! { <a class="button" href=scope.url(urls::move_in)>{t!("move-in")}</a> });
    let (products, regions) = (any_or(listed_choices(products)), any_or(listed_choices(regions)));
    let tools = view! {
        <Filters>
            <Select name="product" label=t!("dimension-product") choices=products initial=product />
            <Select name="region" label=t!("dimension-region") choices=regions initial=region />
        </Filters>
        {move_in}
    };
    Ok(header.above(Tab::Resources, tools, content))
}

fn table(
    visit: &Visit,
    scope: &Scope,
    found: Vec<Resource>,
    can_move: bool,
    is_filtered: bool,
) -> AnyView {
    let act = (can_move && !found.is_empty()).then(|| (t!("move"), scope.url(urls::move_out)));
    let mut columns = Vec::from_iter(can_move.then(tick_column));
    columns.extend(
        [t!("resource"), t!("dimension-product"), t!("dimension-region")].map(Column::text),
    );
    columns.extend((!scope.is_project()).then(|| Column::text(t!("project"))));
    let rows = visit.page_of(found).map(|one| {
        let project = (!scope.is_project()).then(|| {
            view! { <td><a href=urls::project(&scope.connection, &one.project_id)>{one.project_name.clone()}</a></td> }
        });
        let name = Some(one.name.clone()).filter(|name| *name != one.id);
        view! {
            <tr>
                {can_move.then(|| tick(&resource_key(&one), &one.id))}
                <th scope="row">{one.id.clone()} <small>{name}</small></th>
                <td>{one.product_name.clone()}</td>
                <td>{translated(&one.region_name)}</td>
                {project}
            </tr>
        }
    });
    let title = if is_filtered { t!("resources-no-match") } else { t!("resources-none") };
    view! {
        <Selection act>
            <PagedTable label=t!("tab-resources") columns rows export=TABLE><Empty title /></PagedTable>
        </Selection>
    }
}

fn sheet(found: Vec<Resource>) -> Sheet<'static, Resource> {
    Sheet::<Resource>::of(found)
        .text(t!("id"), |one| one.id.clone())
        .text(t!("name"), |one| one.name.clone())
        .text(t!("dimension-product"), |one| one.product_name.clone())
        .text(t!("dimension-region"), |one| translated(&one.region_name))
        .text(t!("project"), |one| one.project_name.clone())
}
