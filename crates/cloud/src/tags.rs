//! Tags and the resources that carry them.

use jiff::Timestamp;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tag {
    pub id: String,
    pub key: String,
    pub value: String,
    pub created_at: Option<Timestamp>,
    /// Only the list of all tags says.
    pub can_delete: Option<bool>,
    pub is_for_bills: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct TaggedResource {
    pub id: String,
    pub region_id: String,
    pub region_name: String,
    pub tags: Vec<Tag>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ResourceFilter {
    /// The vendor's short name for a type of resource. It is required.
    pub kind: String,
    /// The vendor cannot list across all projects, so none means the default project.
    pub project_ids: Vec<String>,
    /// Empty for any.
    pub region_id: String,
    /// Empty for any.
    pub tag_key: String,
    /// None for any, because a value may itself be empty.
    pub tag_value: Option<String>,
}
