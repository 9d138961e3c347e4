//! Moves resources into a project, out of it or to another: say where, review, confirm.

use access::audit::Action;
use model::Problem;
use platform_pages::{prelude::*, ui::TextArea};
use resources::projects::{LooseResources, Move, Movement, Resource, Right};
use wording::{listed_choices, translated};
use workflow_pages::changes::{ChangeForm, Origin, name_list, on_lines, selected, submit_change};

use super::{Scope, Tab};

/// The destination that is no project.
const NOWHERE: &str = "-";

#[page(move_out)]
async fn move_out(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, request }, scope) = (&visit, Scope::of(&visit)?);
    let (connection, keys, to) = (&scope.connection, selected(&visit), request.query_text("to"));
    let form = scope.form(&visit, Action::MoveResources, Tab::Resources).await?;
    if request.query("review") == Some(true) {
        let reviewed = async {
            desk.resources
                .review_move(actor, connection, scope.id(), &going(keys.clone(), &to)?)
                .await
        };
        match reviewed.await {
            Ok(movement) => {
                return Ok(review(
                    form.hidden("ids", keys.join("\n")).hidden("to", to),
                    MoveResourcesOut::PATH,
                    movement,
                ));
            }
            Err(error @ Error::Invalid(_)) => {
                Draft::current().field("to", &to).failed(&error).make_current()
            }
            Err(error) => return Err(error),
        }
    }
    let leaving = Move::Out { keys: keys.clone(), to: None };
    let resources = match desk.resources.review_move(actor, connection, scope.id(), &leaving).await
    {
        Ok(movement) => movement.resources,
        Err(error) => return form.stopped_by(error),
    };
    let choices = destinations(&visit, &scope).await?;
    let fields = view! { {listed(&resources)} <Choices name=MoveResourcesOut::TO label=t!("move-to") choices initial=to /> };
    Ok(form.carrying(&keys).step(fields))
}

#[page(move_in)]
async fn move_in(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, request }, scope) = (&visit, Scope::of(&visit)?);
    let form = scope.form(&visit, Action::MoveResources, Tab::Resources).await?;
    let [product, region, ids] = ["product", "region", "ids"].map(|name| request.query_text(name));
    let mut draft =
        Draft::current().field("product", &product).field("region", &region).field("ids", &ids);
    if request.query("review") == Some(true) {
        let loose = LooseResources {
            product_code: product.clone(),
            region_id: region.clone(),
            ids: ids.clone(),
        };
        match desk
            .resources
            .review_move(actor, &scope.connection, scope.id(), &Move::In(loose))
            .await
        {
            Ok(movement) => {
                let form =
                    form.hidden("product", product).hidden("region", region).hidden("ids", ids);
                return Ok(review(form, MoveResourcesIn::PATH, movement));
            }
            Err(error @ Error::Invalid(_)) => draft = draft.failed(&error),
            Err(error) => return Err(error),
        }
    }
    draft.make_current();
    let (products, regions) = desk.resources.resource_choices(actor, &scope.connection).await?;
    let fields = view! {
        <Select name=MoveResourcesIn::PRODUCT label=t!("dimension-product") choices=listed_choices(products) />
        <Select name=MoveResourcesIn::REGION label=t!("dimension-region") choices=listed_choices(regions) />
        <TextArea name="ids" label=t!("move-ids") hint=t!("move-ids-hint") rows=4 />
    };
    Ok(form.intro(t!("move-in-intro")).step(fields))
}

async fn destinations(visit: &Visit, scope: &Scope) -> Result<Vec<Choice>> {
    let rights =
        scope.rights(visit, &[Right::MoveProjectResource, Right::DeleteProjectResource]).await?;
    let mut choices = Vec::new();
    if rights.contains(&Right::MoveProjectResource) {
        let projects =
            visit.desk.resources.movable_projects(&visit.actor, &scope.connection).await?;
        let others = projects.into_iter().filter(|project| project.id != scope.id());
        choices.extend(others.map(|one| Choice {
            value: one.id.clone(),
            label: one.name,
            detail: one.id,
        }));
    }
    if rights.contains(&Right::DeleteProjectResource) {
        choices.push(Choice {
            value: NOWHERE.to_owned(),
            label: t!("no-project"),
            detail: t!("no-project-detail"),
        });
    }
    Ok(choices)
}

fn going(keys: Vec<String>, to: &str) -> Result<Move> {
    match to {
        "" => Err(Error::invalid(MoveResourcesOut::TO, Problem::NotAChoice)),
        NOWHERE => Ok(Move::Out { keys, to: None }),
        project => Ok(Move::Out { keys, to: Some(project.to_owned()) }),
    }
}

fn review(
    form: ChangeForm,
    path: &'static str,
    Movement { resources, from, to }: Movement,
) -> Page {
    let [from, to] = [from, to].map(|name| name.unwrap_or_else(|| t!("no-project")));
    let facts = view! {
        <dl class="facts review">
            <Fact label=t!("move-from")>{from}</Fact>
            <Fact label=t!("move-to")><strong>{to}</strong></Fact>
        </dl>
        {listed(&resources)}
    };
    form.intro(t!("move-review", count = resources.len())).reviewing().posting_to(path, facts)
}

fn listed(resources: &[Resource]) -> AnyView {
    name_list(resources.iter().map(|one| {
        (one.id.clone(), format!("{} · {}", one.product_name, translated(&one.region_name)))
    }))
}

#[action]
async fn move_resources_out(at: Origin, project: String, ids: String, to: String) -> Submitted {
    submit_change(&at, Action::MoveResources, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources
            .move_resources(&actor, &at.connection, &project, going(on_lines(&ids), &to)?)
            .await
    })
    .await
}

#[action]
async fn move_resources_in(
    at: Origin,
    project: String,
    product: String,
    region: String,
    ids: String,
) -> Submitted {
    let loose = LooseResources { product_code: product, region_id: region, ids };
    submit_change(&at, Action::MoveResources, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.move_resources(&actor, &at.connection, &project, Move::In(loose)).await
    })
    .await
}
