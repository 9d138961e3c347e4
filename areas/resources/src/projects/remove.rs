use access::prelude::*;
use cloud::{projects::Group, tencent::enterprise::Enterprise};
use workflow::changes::Report;

use crate::{ResourceDesk, ResourceProblem};

/// The vendor deletes a project only once it has none of these.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Blockers {
    pub resources: usize,
    pub quotas: usize,
}

impl ResourceDesk {
    pub async fn project_blockers(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Blockers> {
        blockers(&self.zone(actor, connection).await?.1, id).await
    }

    pub async fn delete_project(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let found = self.locate_project(actor, connection, id).await?;
        if blockers(&found.zone, id).await? != Blockers::default() {
            return Err(Error::refused(ResourceProblem::ProjectNotEmpty));
        }
        let (change, id) = (found.change(actor, Action::DeleteProject), id.to_owned());
        self.workflow.send_change(change, async move { found.zone.delete_project(&id).await }).await
    }
}

async fn blockers(zone: &Enterprise, id: &str) -> Result<Blockers> {
    let group = Group::Project(id);
    let (resources, quotas) = tokio::try_join!(zone.resources(group, "", ""), zone.quotas(group))?;
    Ok(Blockers { resources: resources.len(), quotas: quotas.len() })
}
