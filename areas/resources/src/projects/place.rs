use access::prelude::*;
use cloud::{Priority, projects::Group, tencent::enterprise::Enterprise};
use connections::{Connection, Feature};
use workflow::changes::Change;

use super::list::Projects;
use crate::{ResourceDesk, ResourceProblem, directories::path_to};

/// Either has resources, members and quotas. A directory's resources and quotas are those of all
/// the projects under it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    Project(String),
    Directory(String),
}

impl Place {
    pub(crate) fn group(&self) -> Group<'_> {
        match self {
            Self::Project(id) => Group::Project(id),
            Self::Directory(id) => Group::Directory(id),
        }
    }
}

/// A place that exists, and the way to change it.
pub(crate) struct Located {
    pub(crate) connection: Connection,
    pub(crate) zone: Enterprise,
    pub(crate) place: Place,
    pub(crate) name: String,
}

impl Located {
    pub(crate) fn change(&self, actor: &Actor, action: Action) -> Change {
        Change::new(actor, &self.connection, action, &self.name)
    }
}

impl ResourceDesk {
    pub async fn place_name(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
    ) -> Result<String> {
        Ok(self.locate(actor, connection, place.clone()).await?.name)
    }

    pub(crate) async fn zone(&self, actor: &Actor, name: &str) -> Result<(Connection, Enterprise)> {
        let connection = self.connections.connection_for(actor, name, Feature::Zone).await?;
        let access = self.connections.access(connection.id, Priority::Person).await?;
        Ok((connection, Enterprise::new(access)))
    }

    pub(crate) async fn locate(
        &self,
        actor: &Actor,
        connection: &str,
        place: Place,
    ) -> Result<Located> {
        let (connection, zone) = self.zone(actor, connection).await?;
        let name = match &place {
            Place::Project(id) => Projects::Zone(zone.clone().into()).find(id).await?.name,
            Place::Directory(id) => {
                let tree = zone.directories().await?;
                path_to(&tree, id)
                    .pop()
                    .ok_or(Error::not_found(ResourceProblem::NoSuchDirectory))?
                    .name
                    .clone()
            }
        };
        Ok(Located { connection, zone, place, name })
    }

    pub(crate) async fn locate_project(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Located> {
        self.locate(actor, connection, Place::Project(id.to_owned())).await
    }
}
