use access::prelude::*;
use connections::ConnectionProblem;
use platform::{Marked, form::Form};
use serde::Deserialize;
use workflow::changes::{Change, Report};

use super::{Project, list::Projects};
use crate::{ResourceDesk, ResourceProblem, quotas::read_quotas_soon};

/// The vendor states neither. The first is its limit for a directory's name.
const MAX_NAME_CHARS: usize = 64;
const MAX_DESCRIPTION_CHARS: usize = 200;

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedProject {
    /// `None` for a new one.
    #[form(hidden)]
    pub id: Option<String>,
    pub name: String,
    pub description: String,
}

/// All that its form can change.
pub fn marked_project(project: &Project) -> impl Marked + use<> {
    format!("{:?}", [&project.name, &project.description])
}

impl ResourceDesk {
    /// What would be wrong with this name for a new project.
    pub async fn project_name_problem(
        &self,
        actor: &Actor,
        connection: &str,
        typed: &str,
    ) -> Result<Option<Problem>> {
        let (_, projects) = self.projects_of(actor, connection).await?;
        Ok(free_name(&projects, typed, None).await?.err())
    }

    pub async fn save_project(
        &self,
        actor: &Actor,
        connection: &str,
        typed: TypedProject,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let what = format!("project {}", typed.id.as_ref().unwrap_or(&typed.name));
        self.workflow.in_turn(connection, &what, self.send_project(actor, connection, typed)).await
    }

    async fn send_project(
        &self,
        actor: &Actor,
        connection: &str,
        typed: TypedProject,
    ) -> Result<Report> {
        let (connection, projects) = self.projects_of(actor, connection).await?;
        let old = match &typed.id {
            Some(id) => Some(projects.find(id).await?),
            None => None,
        };
        old.iter().try_for_each(|old| actor.require_unchanged(&marked_project(old)))?;
        let mut checks = Checks::default();
        let name = free_name(&projects, &typed.name, old.as_ref().map(|old| &*old.name)).await?;
        let name = checks.field(TypedProject::NAME, name);
        let about = checks.field(
            TypedProject::DESCRIPTION,
            input::line(&typed.description, MAX_DESCRIPTION_CHARS),
        );
        let (name, about) = name.zip(about).ok_or_else(|| checks.into_error())?;

        let change = match old {
            None => Change::new(actor, &connection, Action::CreateProject, &name),
            Some(old) => Change::new(actor, &connection, Action::EditProject, &name)
                .followed_by(read_quotas_soon)
                .before(described(&old.name, &old.description)),
        };
        let change = change.after(described(&name, &about));
        self.workflow
            .send_change(
                change,
                async move { projects.save(typed.id.as_deref(), &name, &about).await },
            )
            .await
    }

    pub async fn set_project_disabled(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        is_disabled: bool,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let (connection, projects) = self.projects_of(actor, connection).await?;
        let project = projects.find(id).await?;
        let Projects::Public(public) = projects else {
            return Err(Error::refused(ConnectionProblem::WrongKind));
        };
        let action = if is_disabled { Action::DisableProject } else { Action::EnableProject };
        let change = Change::new(actor, &connection, action, &project.name);
        self.workflow
            .send_change(change, async move { public.set_disabled(&project.id, is_disabled).await })
            .await
    }
}

async fn free_name(
    projects: &Projects,
    typed: &str,
    own: Option<&str>,
) -> Result<std::result::Result<String, Problem>> {
    let is_strict = matches!(projects, Projects::Public(public) if !public.allows_marks_in_names());
    Ok(match input::required_line(typed, MAX_NAME_CHARS) {
        Ok(name) if Some(&*name) == own => Ok(name),
        Ok(name) if is_strict && !name.chars().all(input::is_letter_or_digit) => {
            Err(ResourceProblem::ProjectNameCharacters.into())
        }
        Ok(name) if projects.has_name(&name).await? => Err(Problem::NameTaken),
        checked => checked,
    })
}

fn described(name: &str, description: &str) -> String {
    if description.is_empty() { name.to_owned() } else { format!("{name} ({description})") }
}
