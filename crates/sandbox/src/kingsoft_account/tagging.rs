//! The account's tags, and the resources that carry them.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::Region;

/// Every list is oldest first.
#[derive(Default)]
pub struct Tagging {
    pub tags: Vec<Tag>,
    pub resources: Vec<Resource>,
    /// Counted apart from the list, so that a deleted id is never given out again.
    tags_made: i64,
}

pub struct Tag {
    pub id: i64,
    pub key: String,
    pub value: String,
    pub is_for_bills: bool,
    pub created_at: Timestamp,
}

pub struct Resource {
    pub id: &'static str,
    pub kind: &'static str,
    pub project_id: i64,
    pub region: &'static Region,
    /// No two of these tags have the same key.
    pub tag_ids: BTreeSet<i64>,
}

impl Tagging {
    pub fn add_tag(&mut self, key: &str, value: &str, created_at: Timestamp) -> &mut Tag {
        self.tags_made += 1;
        let (position, key, value) = (self.tags.len(), key.to_owned(), value.to_owned());
        self.tags.push(Tag { id: self.tags_made, key, value, is_for_bills: false, created_at });
        &mut self.tags[position]
    }

    pub fn tag(&self, key: &str, value: &str) -> Option<&Tag> {
        self.tags.iter().find(|tag| tag.key == key && tag.value == value)
    }

    /// In alphabetical order.
    pub fn keys(&self) -> BTreeSet<&str> {
        self.tags.iter().map(|tag| tag.key.as_str()).collect()
    }

    pub fn tags_on<'a>(&'a self, resource: &'a Resource) -> impl Iterator<Item = &'a Tag> {
        self.tags.iter().filter(|tag| resource.tag_ids.contains(&tag.id))
    }

    pub fn is_attached(&self, tag: &Tag) -> bool {
        self.resources.iter().any(|resource| resource.tag_ids.contains(&tag.id))
    }

    /// In place of a tag with the same key. `None` unless the resource and the tag both exist.
    pub fn attach(&mut self, resource_id: &str, key: &str, value: &str) -> Option<()> {
        let id = self.tag(key, value)?.id;
        let resource = self.resources.iter_mut().find(|resource| resource.id == resource_id)?;
        for rival in self.tags.iter().filter(|tag| tag.key == key) {
            resource.tag_ids.remove(&rival.id);
        }
        resource.tag_ids.insert(id);
        Some(())
    }
}
