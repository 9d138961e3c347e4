//! A project's resources. A transfer moves all that it lists, or none.

use std::collections::BTreeSet;

use crate::{
    json::{Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{access, input, rows},
        parameters::Parameters,
    },
    text::{admits, mentions},
    zone::{ADMINISTRATOR, Product, ProductPath, Project, REGIONS, Region, Resource, Zone},
};

const FILTERS: &[&str] =
    &["ResourceId", "RegionId", "ProductCode", "ResourceType", "Keyword", "Product", "ServiceType"];
const TRANSFER_FIELDS: &[&str] = &["ProductCode", "RegionId", "ResourceId", "Uin", "Region"];

pub const ACTIONS: &[Action] = &[
    Action::open("DescribeResourceRegions", &[], list_regions),
    Action::open(
        "DescribeProjectResources",
        &["ProjectId", "PageNumber", "PageSize", "Filter"],
        list,
    ),
    Action::open("AddProjectResource", &["ProjectId", "ResourceList"], move_in),
    Action::open("DeleteProjectResource", &["ProjectId", "ResourceList"], move_out),
    Action::open(
        "MoveProjectResource",
        &["OldProjectId", "NewProjectId", "ResourceList"],
        move_between,
    ),
];

fn list_regions(_: &mut Context<'_>, _: &Parameters<'_>) -> Outcome {
    let row = |region: &Region| fields! { "RegionId": region.id, "RegionName": region.name };
    Ok(fields! { "RegionSet": Json::objects(REGIONS.iter().map(row)) })
}

fn list(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let project = access::project(context.zone, parameters)?;
    let filter = input::filter(parameters, FILTERS)?;
    // The vendor takes this one, but says that it does not filter by it.
    filter.text("ResourceType")?;
    let (id, keyword) = (filter.text("ResourceId")?, filter.text("Keyword")?);
    let (region_id, service) = (filter.unsigned("RegionId")?, filter.text("ServiceType")?);
    let codes = [filter.text("ProductCode")?, filter.text("Product")?];
    let resources = context.zone.resources_of(project).filter(|resource| {
        admits(&id, &resource.id)
            && mentions(&keyword, &[&resource.id, resource.name()])
            && region_id.is_none_or(|id| id == resource.region.id)
            && admits(&service, resource.product.service())
            && codes.iter().all(|code| admits(code, resource.product.code))
    });
    let row = |resource: &Resource| {
        let mut row = rows::resource(project, resource);
        row.extend(fields! { "Product": resource.product.service(), "Uin": ADMINISTRATOR.uin });
        row
    };
    input::page(context, parameters, "ResourceSet", resources.map(row))
}

fn move_in(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let to = access::project_to_change(context, parameters)?;
    transfer(context.zone, parameters, None, Some(to))
}

fn move_out(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let from = access::project_to_change(context, parameters)?;
    transfer(context.zone, parameters, Some(from), None)
}

fn move_between(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let from = access::changeable_project(context, &input::filled(parameters, "OldProjectId")?)?;
    let to = access::changeable_project(context, &input::filled(parameters, "NewProjectId")?)?;
    if from == to {
        return Err(input::invalid("The two projects are the same."));
    }
    transfer(context.zone, parameters, Some(from), Some(to))
}

/// `from` and `to` are positions of projects. `None` is the tenant, outside every project.
fn transfer(
    zone: &mut Zone,
    parameters: &Parameters<'_>,
    from: Option<usize>,
    to: Option<usize>,
) -> Outcome {
    let listed =
        input::not_empty("ResourceList", parameters.objects("ResourceList", TRANSFER_FIELDS)?)?;
    let source = from.map(|position| &zone.projects[position]);
    let moving: BTreeSet<usize> =
        listed.iter().map(|item| locate(zone, item, source)).collect::<Result<_, _>>()?;
    let target = to.map(|position| &zone.projects[position]);
    if let Some(target) = target {
        check_room(zone, target, &moving)?;
    }
    let target_id = target.map(|project| project.id.clone());
    for position in moving {
        zone.resources[position].project_id.clone_from(&target_id);
    }
    Ok(Vec::new())
}

fn locate(zone: &Zone, item: &Parameters<'_>, source: Option<&Project>) -> Result<usize, Refusal> {
    item.text("Uin").and(item.text("Region"))?;
    let (id, region_id) = (input::filled(item, "ResourceId")?, input::filled(item, "RegionId")?);
    let product = Product::first_level(&input::filled(item, "ProductCode")?).ok_or_else(|| {
        Refusal::new(
            "InvalidParameter.UnsupportedProductCodeError",
            format!("The product of {id} is unknown."),
        )
    })?;
    let position = zone.resources.iter().position(|resource| {
        resource.id == id
            && resource.product == product
            && resource.region.id.to_string() == region_id
            && source.is_none_or(|project| resource.is_in(project))
    });
    let position = position.ok_or_else(|| {
        Refusal::new(
            "ResourceNotFound.ProjectResourceNotFound",
            format!("{id} was not found there."),
        )
    })?;
    if source.is_none() && zone.resources[position].project_id.is_some() {
        return Err(Refusal::new(
            "FailedOperation.ProjectCountError",
            format!("{id} is in a project already."),
        ));
    }
    Ok(position)
}

fn check_room(zone: &Zone, target: &Project, moving: &BTreeSet<usize>) -> Result<(), Refusal> {
    let products = || moving.iter().map(|&position| zone.resources[position].product);
    for product in products() {
        let path = ProductPath::of(product);
        let arriving: i64 = products().map(|other| i64::from(other == product)).sum();
        if target
            .quota(&path)
            .is_some_and(|quota| zone.used(target, &path) + arriving > quota.limit)
        {
            let message = format!("{} has too little quota for {}.", target.name, product.name);
            return Err(Refusal::new("LimitExceeded", message));
        }
    }
    Ok(())
}
