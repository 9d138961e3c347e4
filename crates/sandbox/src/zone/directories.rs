//! The tree that projects are filed in. The API calls a directory an organization.

use std::iter::successors;

use super::{Members, Project, Stamp, Zone};

pub struct Directory {
    pub number: i64,
    pub id: String,
    pub name: String,
    pub parent_id: Option<String>,
    pub created: Stamp,
    pub members: Members,
}

/// A project is in one directory at most.
pub struct Placement {
    pub directory_id: String,
    pub placed: Stamp,
}

impl Project {
    pub fn directory_id(&self) -> Option<&str> {
        self.placement.as_ref().map(|placement| placement.directory_id.as_str())
    }
}

impl Zone {
    pub fn add_directory(
        &mut self,
        name: String,
        parent_id: Option<String>,
        created: Stamp,
    ) -> String {
        self.directories_made += 1;
        let (number, members) = (self.directories_made, Members::default());
        let id = format!("org-{number}");
        self.directories.push(Directory {
            number,
            id: id.clone(),
            name,
            parent_id,
            created,
            members,
        });
        id
    }

    pub fn directory(&self, id: &str) -> Option<&Directory> {
        self.directories.iter().find(|directory| directory.id == id)
    }

    /// With no parent, the top level.
    pub fn children(&self, parent_id: Option<&str>) -> Vec<&Directory> {
        self.directories.iter().filter(|child| child.parent_id.as_deref() == parent_id).collect()
    }

    /// 1 at the top.
    pub fn level(&self, directory: &Directory) -> usize {
        successors(Some(directory), |child| self.directory(child.parent_id.as_deref()?)).count()
    }

    /// The ids of a directory and of everything below it.
    pub fn branch(&self, id: &str) -> Vec<String> {
        let below = self.children(Some(id)).into_iter().flat_map(|child| self.branch(&child.id));
        below.chain([id.to_owned()]).collect()
    }
}
