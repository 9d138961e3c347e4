use std::collections::BTreeMap;

use model::{Cause, VendorFailure};
use serde_json::json;

use super::{
    Body, Kingsoft, TAGS,
    tags::{receipt, tag},
};
use crate::{
    Receipt, Result,
    parameters::given,
    record::{Decoded, Record, Unreadable},
    tags::{ResourceFilter, Tag, TaggedResource},
    transport::Action,
};

const RESOURCES: Action = Action::read("ListResources", 5);
const TAGS_OF: Action = Action::read("ListTagsByResourceIds", 5);
const REPLACE: Action = Action::write("ReplaceResourcesTags", 5);
const DETACH: Action = Action::write("DetachResourceTags", 5);
const DEFAULT_PROJECT: &str = "0";
/// The vendor has a limit, and does not say what it is.
const MAX_RESOURCES_PER_CALL: usize = 10;

impl Kingsoft {
    pub async fn resources(&self, filter: &ResourceFilter) -> Result<Vec<TaggedResource>> {
        let ResourceFilter { kind, project_ids, region_id, tag_key, tag_value } = filter;
        let projects = project_ids.join(",");
        let tags = (!tag_key.is_empty())
            .then(|| json!([{ "Key": tag_key, "Value": tag_value.as_slice() }]));
        let parameters = given(json!({
            "ResourceType": kind,
            "ProjectIds": if projects.is_empty() { DEFAULT_PROJECT } else { &projects },
            "RegionCodes": region_id,
            "TagFilters": tags,
        }));
        // The vendor's SDK pages this list, but its document does not.
        let client = self.client(TAGS, Body::JsonOrForm);
        let pages = client.pages(RESOURCES, parameters, "Resources", resource);
        pages.all_distinct(|resource| (resource.region_id.clone(), resource.id.clone())).await
    }

    /// Has an entry for each id. Tags are replaced on the strength of this, so it fails on
    /// any reply that might hide one.
    pub async fn tags_of(
        &self,
        kind: &str,
        resource_ids: &[String],
    ) -> Result<BTreeMap<String, Vec<Tag>>> {
        let mut held: BTreeMap<_, _> =
            resource_ids.iter().map(|id| (id.clone(), Vec::new())).collect();
        let distinct: Vec<String> = held.keys().cloned().collect();
        for batch in distinct.chunks(MAX_RESOURCES_PER_CALL) {
            let parameters =
                json!({ "ResourceType": kind, "ResourceUuids": comma_list(TAGS_OF, batch)? });
            let reply = self.client(TAGS, Body::Form).call(TAGS_OF, &parameters).await?;
            reply.decode(|fields| add_held_tags(fields, &mut held))?;
        }
        Ok(held)
    }

    /// The resource ends with these tags and no others.
    pub async fn replace_tags(
        &self,
        kind: &str,
        resource_id: &str,
        tag_ids: &[String],
    ) -> Result<Receipt> {
        let replacement = json!({
            "ResourceUuids": comma_list(REPLACE, &[resource_id.to_owned()])?,
            "TagIds": comma_list(REPLACE, tag_ids)?,
        });
        let parameters = json!({ "ResourceType": kind, "ReplaceTags": [replacement] });
        receipt(&self.client(TAGS, Body::JsonOrForm).call(REPLACE, &parameters).await?)
    }

    pub async fn detach_tags(
        &self,
        kind: &str,
        resource_id: &str,
        tag_ids: &[String],
    ) -> Result<Receipt> {
        let parameters = json!({
            "ResourceType": kind,
            "ResourceUuid": resource_id,
            "TagIds": comma_list(DETACH, tag_ids)?,
        });
        receipt(&self.client(TAGS, Body::Form).call(DETACH, &parameters).await?)
    }
}

/// An id with a comma would reach other resources or tags than the one that was meant.
fn comma_list(action: Action, ids: &[String]) -> Result<String> {
    if ids.iter().any(|id| id.is_empty() || id.contains(',')) {
        let why = "an id is empty or holds a comma";
        return Err(VendorFailure::new(action.name, Cause::Refused, why));
    }
    Ok(ids.join(","))
}

fn add_held_tags(reply: &Record, held: &mut BTreeMap<String, Vec<Tag>>) -> Decoded<()> {
    if !reply.has("Tags") {
        return Err(Unreadable::field("Tags", "given"));
    }
    for row in reply.list("Tags")? {
        let tag = tag(&row)?;
        if tag.id.is_empty() {
            return Err(Unreadable::field("TagId", "given"));
        }
        held.get_mut(&row.text("ResourceUuid"))
            .ok_or_else(|| Unreadable::field("ResourceUuid", "one that was asked about"))?
            .push(tag);
    }
    Ok(())
}

fn resource(row: &Record) -> Decoded<TaggedResource> {
    Ok(TaggedResource {
        id: row.required_text("ResourceUuid")?,
        region_id: row.text("RegionCode"),
        region_name: row.text("RegionName"),
        tags: row.list("Tags")?.iter().map(tag).collect::<Decoded<_>>()?,
    })
}
