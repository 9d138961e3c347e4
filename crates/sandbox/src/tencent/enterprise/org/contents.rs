//! The projects in directories, with their resources and quotas.

use super::LISTING;
use crate::{
    json::{Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{access, input, rows},
        parameters::Parameters,
    },
    text::{admits, admits_any, mentions},
    zone::{PRODUCTS, Placement, Product, Project, Zone},
};

pub const ACTIONS: &[Action] = &[
    Action::open("DescribeOrganizationProjects", LISTING, list_projects),
    Action::open("DescribeOrganizationResources", LISTING, list_resources),
    Action::open("DescribeOrganizationQuotas", LISTING, list_quotas),
    Action::open("ModifyOrganizationProjects", &["OrgId", "Operate", "Projects"], modify),
];

fn list_projects(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let filter = input::filter(parameters, &["Keyword", "OrgIds"])?;
    let (mut projects, keyword) =
        (covered(context.zone, parameters, &filter)?, filter.text("Keyword")?);
    projects.retain(|project| mentions(&keyword, &[&project.id, &project.name]));
    let rows = projects.into_iter().map(|project| rows::project(context.zone, project));
    input::page(context, parameters, "ProjectSet", rows)
}

fn list_resources(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    // This list alone requires its page and its filter.
    parameters.required_unsigned("PageNumber").and(parameters.required_unsigned("PageSize"))?;
    let filter = parameters.object("Filter", &["ProductCode", "OrgIds", "Product"])?;
    let filter = filter.ok_or_else(|| Refusal::missing("Filter"))?;
    let (code, service) = (filter.text("ProductCode")?, filter.text("Product")?);
    let mut rows = Vec::new();
    for project in covered(context.zone, parameters, &filter)? {
        let resources = context.zone.resources_of(project).filter(|resource| {
            admits(&code, resource.product.code) && admits(&service, resource.product.service())
        });
        rows.extend(resources.map(|resource| rows::resource(project, resource)));
    }
    input::page(context, parameters, "ResourceSet", rows)
}

fn list_quotas(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let filter = input::filter(parameters, &["ProductCode", "OrgIds"])?;
    let (projects, code) =
        (covered(context.zone, parameters, &filter)?, filter.text("ProductCode")?);
    let quotas = || {
        projects
            .iter()
            .flat_map(|&project| project.quotas.iter().map(move |quota| (project, quota)))
    };
    let chosen = quotas().filter(|(_, quota)| admits(&code, quota.path.product().code));
    let rows = chosen.map(|(project, quota)| {
        let mut row = rows::quota(context.zone, project, quota);
        row.extend(fields! { "ProjectName": project.name.clone() });
        row
    });
    let mut reply = input::page(context, parameters, "QuotaSet", rows)?;
    // These are the choices for the filter, so it does not narrow them.
    let limited = PRODUCTS
        .iter()
        .filter(|&product| quotas().any(|(_, quota)| quota.path.product() == product));
    let choice =
        |product: &Product| fields! { "ProductCode": product.code, "ProductName": product.name };
    reply.extend(fields! { "ProductSet": Json::objects(limited.map(choice)) });
    Ok(reply)
}

/// `Move` takes projects out of the directory. Each project succeeds or fails on its own.
fn modify(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let directory_id = access::directory_to_change(context, parameters)?.id.clone();
    let is_adding = parameters.required_choice("Operate", &["Add", "Move"])? == "Add";
    let ids: Vec<String> = input::not_empty("Projects", parameters.required("Projects")?)?;
    let (placed, place_before) =
        (access::stamp(context), (!is_adding).then_some(directory_id.as_str()));
    let (mut successful, mut failed) = (Vec::new(), Vec::new());
    for id in ids {
        let mut projects = context.zone.projects.iter_mut();
        match projects.find(|project| project.id == id && project.directory_id() == place_before) {
            Some(project) => {
                project.placement =
                    is_adding.then(|| Placement { directory_id: directory_id.clone(), placed });
                successful.push(id);
            }
            None => failed.push(id),
        }
    }
    Ok(
        fields! { "SuccessfulProjects": Json::list(successful), "FailedProjects": Json::list(failed) },
    )
}

/// The projects directly in the filter's `OrgIds`, or in `OrgId` when it names none.
fn covered<'a>(
    zone: &'a Zone,
    parameters: &Parameters<'_>,
    filter: &Parameters<'_>,
) -> Result<Vec<&'a Project>, Refusal> {
    let own_id = input::filled(parameters, "OrgId")?;
    let mut ids: Vec<String> = filter.optional("OrgIds")?.unwrap_or_default();
    for id in ids.iter().chain([&own_id]) {
        access::directory(zone, id)?;
    }
    if ids.is_empty() {
        ids.push(own_id);
    }
    let is_covered =
        |project: &&Project| project.directory_id().is_some_and(|id| admits_any(&ids, id));
    Ok(zone.projects.iter().filter(is_covered).collect())
}
