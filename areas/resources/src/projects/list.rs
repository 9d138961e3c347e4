use access::prelude::*;
use cloud::{
    Priority, Receipt,
    tencent::{enterprise::Enterprise, public_projects::PublicProjects},
};
use connections::{Connection, Feature};
use model::VendorFailure;
use platform::text::{has_every_word, sort_key};

use super::Project;
use crate::{ResourceDesk, ResourceProblem};

type Answer<T> = std::result::Result<T, VendorFailure>;

/// What both sorts of project have in common.
pub(super) enum Projects {
    Zone(Box<Enterprise>),
    Public(Box<PublicProjects>),
}

impl Projects {
    pub(super) async fn matching(&self, search: &str) -> Answer<Vec<Project>> {
        let mut projects = match self {
            Self::Zone(zone) => zone.projects("").await?,
            Self::Public(public) => public.projects().await?,
        };
        projects.retain(|one| has_every_word(search, &format!("{} {}", one.name, one.id)));
        Ok(projects)
    }

    pub(super) async fn find(&self, id: &str) -> Result<Project> {
        let found = self.matching(id).await?.into_iter().find(|project| project.id == id);
        found.ok_or(Error::not_found(ResourceProblem::NoSuchProject))
    }

    pub(super) async fn has_name(&self, name: &str) -> Answer<bool> {
        match self {
            Self::Zone(zone) => zone.is_name_taken(name).await,
            Self::Public(public) => Ok(public.projects().await?.iter().any(|one| one.name == name)),
        }
    }

    /// Without `id` it is a new one.
    pub(super) async fn save(&self, id: Option<&str>, name: &str, about: &str) -> Answer<Receipt> {
        match (self, id) {
            (Self::Zone(zone), None) => zone.create_project(name, about).await,
            (Self::Zone(zone), Some(id)) => zone.edit_project(id, name, about).await,
            (Self::Public(public), None) => public.create_project(name, about).await,
            (Self::Public(public), Some(id)) => public.edit_project(id, name, about).await,
        }
    }
}

impl ResourceDesk {
    /// By name, with the disabled ones last. `search` is part of a name or an id.
    pub async fn projects(
        &self,
        actor: &Actor,
        connection: &str,
        search: &str,
    ) -> Result<Vec<Project>> {
        let mut projects = self.projects_of(actor, connection).await?.1.matching(search).await?;
        projects.sort_by_cached_key(|project| (project.is_disabled, sort_key(&project.name)));
        Ok(projects)
    }

    pub async fn project(&self, actor: &Actor, connection: &str, id: &str) -> Result<Project> {
        self.projects_of(actor, connection).await?.1.find(id).await
    }

    pub(super) async fn projects_of(
        &self,
        actor: &Actor,
        name: &str,
    ) -> Result<(Connection, Projects)> {
        let connection = self.connections.connection_for(actor, name, Feature::Projects).await?;
        let access = self.connections.access(connection.id, Priority::Person).await?;
        let projects = if connection.kind.supports(Feature::Zone) {
            Projects::Zone(Enterprise::new(access).into())
        } else if connection.kind.supports(Feature::Legacy) {
            Projects::Public(PublicProjects::legacy(access).into())
        } else {
            Projects::Public(PublicProjects::new(access).into())
        };
        Ok((connection, projects))
    }
}
