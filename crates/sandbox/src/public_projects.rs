//! Projects on public Tencent Cloud, which the `tag` service and API 2.0 both manage.

use jiff::{SignedDuration, Timestamp};

use crate::keys::Role;

const FIRST_ID: i64 = 1_000_001;
/// The vendor's document says 100 in one place and 500 in its table of errors.
const MAX_PROJECTS: usize = 500;

const SEED: &[(Role, &str, &str, bool)] = &[
    (Role::Partner, "Marketing", "Campaign sites", false),
    (Role::Partner, "Internal", "Tools for the staff", false),
    (Role::Partner, "Migration2024", "The move from the old data centre", true),
    (Role::Customer, "Production", "Live services", false),
    (Role::Customer, "Staging", "Rehearsals for releases", false),
];

pub struct PublicProject {
    owner: Role,
    pub id: i64,
    pub name: String,
    pub description: String,
    pub disabled: bool,
    pub created_at: Timestamp,
}

/// Oldest first. A project can be disabled, but never deleted.
pub struct PublicProjects(Vec<PublicProject>);

/// Each API has its own code for these.
pub enum Obstacle {
    NoName,
    NameTaken,
    TooMany,
    NoSuchProject,
}

/// What is `None` stays as it is.
#[derive(Default)]
pub struct Edit {
    pub name: Option<String>,
    pub description: Option<String>,
    pub disabled: Option<bool>,
}

impl PublicProjects {
    pub fn seeded(now: Timestamp) -> Self {
        let created_at = now - SignedDuration::from_hours(24 * 200);
        let projects = SEED.iter().zip(FIRST_ID..).map(|(&(owner, name, about, disabled), id)| {
            let (name, description) = (name.to_owned(), about.to_owned());
            PublicProject { owner, id, name, description, disabled, created_at }
        });
        Self(projects.collect())
    }

    pub fn list(&self, owner: Role, disabled_too: bool) -> Vec<&PublicProject> {
        let owned = self.0.iter().filter(|project| project.owner == owner);
        owned.filter(|project| disabled_too || !project.disabled).collect()
    }

    pub fn add(
        &mut self,
        owner: Role,
        name: String,
        description: String,
        now: Timestamp,
    ) -> Result<i64, Obstacle> {
        let id = self.0.last().map_or(FIRST_ID, |latest| latest.id + 1);
        self.check_name(owner, id, &name)?;
        if self.list(owner, true).len() >= MAX_PROJECTS {
            return Err(Obstacle::TooMany);
        }
        self.0.push(PublicProject {
            owner,
            id,
            name,
            description,
            disabled: false,
            created_at: now,
        });
        Ok(id)
    }

    pub fn edit(&mut self, owner: Role, id: i64, edit: Edit) -> Result<(), Obstacle> {
        let position = self.0.iter().position(|project| project.owner == owner && project.id == id);
        let position = position.ok_or(Obstacle::NoSuchProject)?;
        if let Some(name) = edit.name {
            self.check_name(owner, id, &name)?;
            self.0[position].name = name;
        }
        let project = &mut self.0[position];
        if let Some(description) = edit.description {
            project.description = description;
        }
        project.disabled = edit.disabled.unwrap_or(project.disabled);
        Ok(())
    }

    fn check_name(&self, owner: Role, id: i64, name: &str) -> Result<(), Obstacle> {
        if name.trim().is_empty() {
            Err(Obstacle::NoName)
        } else if self.list(owner, true).iter().any(|other| other.id != id && other.name == name) {
            Err(Obstacle::NameTaken)
        } else {
            Ok(())
        }
    }
}

impl Obstacle {
    pub fn message(&self) -> String {
        match self {
            Self::NoName => "A project needs a name.".into(),
            Self::NameTaken => "Another project has this name.".into(),
            Self::TooMany => format!("An account holds at most {MAX_PROJECTS} projects."),
            Self::NoSuchProject => "This account has no such project.".into(),
        }
    }
}
