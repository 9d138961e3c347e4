use access::prelude::*;
use cloud::tags::ResourceFilter;
use connections::Feature;

use super::{Tag, TaggedResource};
use crate::{ResourceDesk, ResourceProblem};

/// Every account has it.
pub const DEFAULT_PROJECT: &str = "0";

/// As the value to look for, it finds the tags that have none. No real value can hold a star.
pub const NO_VALUE: &str = "*none*";

/// The vendor's short names for its products. It has no call that lists those which take tags.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "lowercase")]
pub enum ResourceKind {
    Kec,
    Ebs,
    Eip,
    Slb,
    Vpc,
    Nat,
    Krds,
    Kcs,
    Epc,
    Ks3,
    Kce,
    Bws,
}

/// A blank region, key or value means any.
#[derive(Debug, Clone, Default)]
pub struct TypedResourceFilter {
    pub kind: String,
    /// Numbers, parted by commas or spaces. Blank for the default project.
    pub projects: String,
    pub region_id: String,
    pub key: String,
    pub value: String,
}

impl ResourceDesk {
    pub async fn tagged_resources(
        &self,
        actor: &Actor,
        connection: &str,
        typed: &TypedResourceFilter,
    ) -> Result<Vec<TaggedResource>> {
        let (_, account) = self.kingsoft(actor, connection, Feature::Tags).await?;
        let TypedResourceFilter { kind, projects, region_id, key, value } = typed.clone();
        let ids = projects.split([',', '，', ' ']).filter(|id| !id.is_empty());
        let mut project_ids: Vec<String> = ids.map(str::to_owned).collect();
        if !project_ids.concat().bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::invalid("projects", ResourceProblem::ProjectIds));
        }
        if project_ids.is_empty() {
            project_ids.push(DEFAULT_PROJECT.to_owned());
        }
        let wanted = Some(value).filter(|value| !value.is_empty() && !key.is_empty());
        // The vendor takes a blank value for any.
        let tag_value = wanted.clone().filter(|value| value != NO_VALUE);
        let filter = ResourceFilter { kind, project_ids, region_id, tag_key: key, tag_value };
        let mut found = account.resources(&filter).await?;
        if wanted.as_deref() == Some(NO_VALUE) {
            let is_bare = |tag: &Tag| tag.key == filter.tag_key && tag.value.is_empty();
            found.retain(|resource| resource.tags.iter().any(is_bare));
        }
        Ok(found)
    }
}
