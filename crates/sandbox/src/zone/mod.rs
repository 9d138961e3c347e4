//! One tenant of a Tencent enterprise zone: its projects, directories, resources and quotas.

mod directories;
mod people;
mod products;
mod quotas;
mod seeding;

use std::collections::BTreeMap;

use jiff::Timestamp;

pub use self::{
    directories::{Directory, Placement},
    people::{
        ADMINISTRATOR, DIRECTORY_POLICIES, Member, Members, PEOPLE, PROJECT_POLICIES, Person,
        Policy, RESTRICTED_PERSON,
    },
    products::{LEVELS, PRODUCTS, Product, ProductPath},
    quotas::{Application, PENDING, Quota},
};

/// The only project that the customer key may change.
pub const RESTRICTED_PROJECT_ID: &str = "pr-1";

pub struct Region {
    pub id: i64,
    pub name: &'static str,
}

pub const REGIONS: &[Region] = &[
    Region { id: 1, name: "Singapore" },
    Region { id: 2, name: "Hong Kong" },
    Region { id: 3, name: "Frankfurt" },
];

/// Every list is oldest first.
#[derive(Default)]
pub struct Zone {
    pub projects: Vec<Project>,
    pub directories: Vec<Directory>,
    pub resources: Vec<Resource>,
    pub applications: Vec<Application>,
    /// Counted apart from the lists, so that a deleted id is never given out again.
    projects_made: i64,
    directories_made: i64,
}

/// Who did something, and when.
#[derive(Clone, Copy)]
pub struct Stamp {
    pub by: &'static Person,
    pub at: Timestamp,
}

pub struct Project {
    pub id: String,
    pub name: String,
    pub description: String,
    pub created: Stamp,
    pub placement: Option<Placement>,
    pub members: Members,
    pub quotas: Vec<Quota>,
    /// By quota key. It outlives its quota, as the use of a real product would.
    stored_use: BTreeMap<String, i64>,
}

pub struct Resource {
    pub id: String,
    pub product: &'static Product,
    pub region: &'static Region,
    pub project_id: Option<String>,
}

impl Resource {
    pub fn name(&self) -> &str {
        self.id.split_once('-').map_or(&self.id, |(_, name)| name)
    }

    pub fn is_in(&self, project: &Project) -> bool {
        self.project_id.as_ref() == Some(&project.id)
    }
}

impl Zone {
    pub fn add_project(
        &mut self,
        name: String,
        description: String,
        created: Stamp,
    ) -> &mut Project {
        self.projects_made += 1;
        let position = self.projects.len();
        self.projects.push(Project {
            id: format!("pr-{}", self.projects_made),
            name,
            description,
            created,
            placement: None,
            members: Members::default(),
            quotas: Vec::new(),
            stored_use: BTreeMap::new(),
        });
        &mut self.projects[position]
    }

    pub fn resources_of<'a>(&'a self, project: &'a Project) -> impl Iterator<Item = &'a Resource> {
        self.resources.iter().filter(|resource| resource.is_in(project))
    }

    fn project_mut(&mut self, id: &str) -> Option<&mut Project> {
        self.projects.iter_mut().find(|project| project.id == id)
    }
}
