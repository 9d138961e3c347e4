//! Projects and the directories that hold them, in the same terms for every service.

use jiff::Timestamp;
use model::Uin;

use crate::Words;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Project {
    pub id: String,
    pub name: String,
    pub description: String,
    /// A name, or a UIN where the vendor gives no name.
    pub creator: String,
    pub created_at: Option<Timestamp>,
    pub directory_id: String,
    pub directory_name: String,
    pub is_disabled: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Resource {
    pub id: String,
    pub name: String,
    pub product_code: String,
    pub product_name: String,
    pub region_id: String,
    pub region_name: Words,
    pub project_id: String,
    pub project_name: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Member {
    pub uin: Uin,
    pub name: String,
    pub policies: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Policy {
    pub name: String,
    pub description: String,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Directory {
    pub id: String,
    pub name: String,
    pub creator: String,
    pub created_at: Option<Timestamp>,
    pub children: Vec<Directory>,
}

/// The id of something that has members, resources and quotas.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group<'a> {
    Project(&'a str),
    Directory(&'a str),
}

/// Each directory before those in it.
pub fn flattened(tree: &[Directory]) -> Vec<&Directory> {
    tree.iter().flat_map(|top| std::iter::once(top).chain(flattened(&top.children))).collect()
}
