//! Which controls to offer.

use access::prelude::*;
use futures::future::join_all;

use super::Place;
use crate::ResourceDesk;

/// Each is named after the vendor's action.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
pub enum Right {
    ModifyProjectName,
    DeleteProject,
    AddProjectResource,
    DeleteProjectResource,
    MoveProjectResource,
    AddProjectMemberPolicy,
    ModifyProjectMemberPolicy,
    RemoveProjectMember,
    AddProjectQuota,
    BatchAddProjectQuota,
    ModifyProjectQuota,
    DeleteProjectQuota,
    ApplyProjectQuota,
}

impl Right {
    pub fn permission(self) -> Permission {
        match self {
            Self::AddProjectMemberPolicy
            | Self::ModifyProjectMemberPolicy
            | Self::RemoveProjectMember => Permission::ManageMembers,
            _ => Permission::ManageProjects,
        }
    }
}

impl ResourceDesk {
    /// Those of `wanted` that the actor's role allows and the vendor does not deny to the key. It
    /// can be asked only about a project, and decides again when the change is sent.
    pub async fn rights(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
        wanted: &[Right],
    ) -> Result<Vec<Right>> {
        let (_, zone) = self.zone(actor, connection).await?;
        let mut rights = wanted.to_vec();
        rights.retain(|right| actor.can(right.permission()));
        let Place::Project(id) = place else { return Ok(rights) };
        let asked: Vec<_> = rights.iter().map(|&right| zone.may(id, right.into())).collect();
        let mut answers = join_all(asked).await.into_iter();
        rights.retain(|_| answers.next() != Some(Ok(false)));
        Ok(rights)
    }
}
