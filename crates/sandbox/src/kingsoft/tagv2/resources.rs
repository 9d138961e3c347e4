//! The tags on resources. A call that names several resources changes all of them, or none.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::{comma_list, done, page};
use crate::{
    form::whole_number,
    json::{Fields, Json, fields},
    kingsoft::{
        action::{Action, Context, Takes},
        parameters::Parameters,
    },
    kingsoft_account::{RESOURCE_TYPES, Resource, Tag, Tagging},
    refusal::{Outcome, Refusal},
    text::admits_any,
};

const MAX_RESOURCES_PER_CALL: usize = 50;
const MAX_TAGS_PER_RESOURCE: usize = 50;
const MAX_TAG_FILTERS: usize = 20;

pub const ACTIONS: &[Action] = &[
    Action::new(
        "ListResources",
        Takes::FormOrJson,
        &[
            "ResourceType",
            "ProjectIds",
            "RegionCodes",
            "ResourceUuids",
            "TagFilters",
            "Page",
            "PageSize",
        ],
        list,
    ),
    Action::new(
        "ListTagsByResourceIds",
        Takes::Form,
        &["ResourceType", "ResourceUuids"],
        list_tags,
    ),
    Action::new(
        "ReplaceResourcesTags",
        Takes::FormOrJson,
        &["ResourceType", "ReplaceTags"],
        replace,
    ),
    Action::new(
        "DetachResourceTags",
        Takes::Form,
        &["ResourceType", "ResourceUuid", "TagIds"],
        detach,
    ),
];

/// Without values it matches any tag with its key.
#[derive(Deserialize)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
struct TagFilter {
    key: String,
    #[serde(default)]
    value: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
struct Replacement {
    resource_uuids: String,
    tag_ids: String,
}

fn list(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let (tagging, kind) = (&*context.tagging, kind(parameters)?);
    let projects = numbers(parameters, parameters.filled("ProjectIds")?)?;
    let regions = comma_list(parameters.text("RegionCodes")?);
    let ids = comma_list(parameters.text("ResourceUuids")?);
    let filters: Vec<TagFilter> = parameters.list("TagFilters")?;
    if filters.len() > MAX_TAG_FILTERS {
        return Err(Refusal::new(
            "TagSearchCountLimitExceed",
            format!("Filter by at most {MAX_TAG_FILTERS} keys."),
        ));
    }
    let resources = tagging.resources.iter().filter(|resource| {
        let is_met = |filter: &TagFilter| {
            tagging
                .tags_on(resource)
                .any(|tag| tag.key == filter.key && admits_any(&filter.value, &tag.value))
        };
        resource.kind == kind
            && projects.contains(&resource.project_id)
            && admits_any(&regions, resource.region.id)
            && admits_any(&ids, resource.id)
            && filters.iter().all(is_met)
    });
    page(context, parameters, "Resources", resources.map(|resource| row(tagging, resource)))
}

fn list_tags(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let ids = comma_list(parameters.filled("ResourceUuids")?);
    check_count(ids.len())?;
    let mut rows = Vec::new();
    for id in ids {
        let resource = &context.tagging.resources[locate(context.tagging, parameters, id)?];
        rows.extend(context.tagging.tags_on(resource).map(|tag| {
            fields! {
                "ResourceUuid": resource.id,
                "TagId": tag.id,
                "TagKey": tag.key.clone(),
                "TagValue": tag.value.clone(),
            }
        }));
    }
    Ok(fields! { "Tags": Json::objects(rows) })
}

/// Each resource ends with the listed tags and no others.
fn replace(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let replacements: Vec<Replacement> = parameters.filled_list("ReplaceTags")?;
    check_count(replacements.iter().map(|one| one.resource_uuids.split(',').count()).sum())?;
    let mut changes = Vec::new();
    for Replacement { resource_uuids, tag_ids } in &replacements {
        let tags = existing_tags(context.tagging, parameters, tag_ids)?;
        check_fit_together(&tags)?;
        for id in resource_uuids.split(',') {
            let position = locate(context.tagging, parameters, id)?;
            changes.push((position, tags.iter().map(|tag| tag.id).collect()));
        }
    }
    for (position, tag_ids) in changes {
        context.tagging.resources[position].tag_ids = tag_ids;
    }
    done()
}

/// A tag that the resource does not carry is passed over.
fn detach(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let position = locate(context.tagging, parameters, parameters.filled("ResourceUuid")?)?;
    let tags = existing_tags(context.tagging, parameters, parameters.filled("TagIds")?)?;
    let ids: Vec<i64> = tags.iter().map(|tag| tag.id).collect();
    context.tagging.resources[position].tag_ids.retain(|id| !ids.contains(id));
    done()
}

fn kind(parameters: &Parameters) -> Result<&str, Refusal> {
    let kind = parameters.filled("ResourceType")?;
    if !RESOURCE_TYPES.contains(&kind) {
        return Err(Refusal::new(
            "ResourceTypeInvalid",
            format!("No type of resource is named {kind}."),
        ));
    }
    Ok(kind)
}

fn locate(tagging: &Tagging, parameters: &Parameters, id: &str) -> Result<usize, Refusal> {
    let kind = kind(parameters)?;
    let position =
        tagging.resources.iter().position(|resource| resource.kind == kind && resource.id == id);
    position.ok_or_else(|| Refusal::new("ResourceNotExists", format!("There is no {kind} {id}.")))
}

fn numbers(parameters: &Parameters, ids: &str) -> Result<BTreeSet<i64>, Refusal> {
    let number = |id| {
        whole_number(id).ok_or_else(|| parameters.invalid(format!("The id {id} is no number.")))
    };
    comma_list(ids).into_iter().map(number).collect()
}

fn existing_tags<'a>(
    tagging: &'a Tagging,
    parameters: &Parameters,
    ids: &str,
) -> Result<Vec<&'a Tag>, Refusal> {
    let find = |id| {
        let tag = tagging.tags.iter().find(|tag| tag.id == id);
        tag.ok_or_else(|| Refusal::new("TagNotExists", format!("No tag has the id {id}.")))
    };
    numbers(parameters, ids)?.into_iter().map(find).collect()
}

fn check_count(resources: usize) -> Result<(), Refusal> {
    if resources > MAX_RESOURCES_PER_CALL {
        return Err(Refusal::new(
            "ResourceDealCountLimitExceed",
            format!("A call names at most {MAX_RESOURCES_PER_CALL} resources."),
        ));
    }
    Ok(())
}

fn check_fit_together(tags: &[&Tag]) -> Result<(), Refusal> {
    if tags.len() > MAX_TAGS_PER_RESOURCE {
        return Err(Refusal::new(
            "ResourceBindTagCountLimitExceed",
            format!("A resource carries at most {MAX_TAGS_PER_RESOURCE} tags."),
        ));
    }
    if tags.iter().map(|tag| &tag.key).collect::<BTreeSet<_>>().len() < tags.len() {
        return Err(Refusal::new("CannotAttachSameKeyTag", "Two of the tags have the same key."));
    }
    Ok(())
}

/// In this list alone, a tag's fields start in lower case.
fn row(tagging: &Tagging, resource: &Resource) -> Fields {
    let tag_row = |tag: &Tag| {
        fields! { "resourceUuid": resource.id, "tagId": tag.id, "tagKey": tag.key.clone(), "tagValue": tag.value.clone() }
    };
    fields! {
        "ResourceUuid": resource.id,
        "Tags": Json::objects(tagging.tags_on(resource).map(tag_row)),
        "RegionCode": resource.region.id,
        "RegionName": resource.region.chinese,
    }
}
