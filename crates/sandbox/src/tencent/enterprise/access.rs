//! Finds what a request names, and decides whether its caller may change that.
//!
//! Anyone may read everything. A project to change comes as its position in the zone's list, so
//! that a handler can still consult the rest of the zone.

use super::input::filled;
use crate::{
    keys::Role,
    tencent::{
        action::{Context, Refusal},
        parameters::Parameters,
    },
    zone::{
        ADMINISTRATOR, Directory, Project, RESTRICTED_PERSON, RESTRICTED_PROJECT_ID, Stamp, Zone,
    },
};

pub fn stamp(context: &Context<'_>) -> Stamp {
    let by = if context.role == Role::Partner { ADMINISTRATOR } else { RESTRICTED_PERSON };
    Stamp { by, at: context.now }
}

pub fn may_change(context: &Context<'_>, project: &Project) -> bool {
    context.role == Role::Partner || project.id == RESTRICTED_PROJECT_ID
}

pub fn require_administrator(context: &Context<'_>) -> Result<(), Refusal> {
    if context.role == Role::Partner { Ok(()) } else { Err(unauthorised()) }
}

pub fn project<'a>(zone: &'a Zone, parameters: &Parameters<'_>) -> Result<&'a Project, Refusal> {
    Ok(&zone.projects[project_position(zone, &filled(parameters, "ProjectId")?)?])
}

pub fn project_to_change(
    context: &Context<'_>,
    parameters: &Parameters<'_>,
) -> Result<usize, Refusal> {
    changeable_project(context, &filled(parameters, "ProjectId")?)
}

pub fn changeable_project(context: &Context<'_>, id: &str) -> Result<usize, Refusal> {
    let position = project_position(context.zone, id)?;
    if may_change(context, &context.zone.projects[position]) {
        Ok(position)
    } else {
        Err(unauthorised())
    }
}

pub fn directory<'a>(zone: &'a Zone, id: &str) -> Result<&'a Directory, Refusal> {
    zone.directory(id).ok_or_else(|| no_directory(id))
}

pub fn directory_to_change<'a>(
    context: &'a mut Context<'_>,
    parameters: &Parameters<'_>,
) -> Result<&'a mut Directory, Refusal> {
    let id = filled(parameters, "OrgId")?;
    require_administrator(context)?;
    let found = context.zone.directories.iter_mut().find(|directory| directory.id == id);
    found.ok_or_else(|| no_directory(&id))
}

pub fn no_directory(id: &str) -> Refusal {
    Refusal::new("ResourceNotFound", format!("There is no directory {id}."))
}

fn project_position(zone: &Zone, id: &str) -> Result<usize, Refusal> {
    zone.projects.iter().position(|project| project.id == id).ok_or_else(|| {
        Refusal::new("ResourceNotFound.ProjectNotFoundError", format!("There is no project {id}."))
    })
}

fn unauthorised() -> Refusal {
    Refusal::new("UnauthorizedOperation.AuthFailedError", "This user may not make that change.")
}
