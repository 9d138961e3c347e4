//! The tree in which an enterprise zone's projects stand. A project is in one directory at most.

use access::prelude::*;
pub use cloud::projects::{Directory, flattened};
use workflow::changes::{Change, Report, chosen, listed};

use crate::{
    ResourceDesk, ResourceProblem,
    projects::{Located, Place, Project},
};

const MAX_NAME_CHARS: usize = 64;

/// From the top down to the directory itself. Empty if there is none with this id.
pub fn path_to<'a>(tree: &'a [Directory], id: &str) -> Vec<&'a Directory> {
    let through = |node: &'a Directory| {
        let below = path_to(&node.children, id);
        (node.id == id || !below.is_empty()).then(|| [vec![node], below].concat())
    };
    tree.iter().find_map(through).unwrap_or_default()
}

impl ResourceDesk {
    pub async fn directories(&self, actor: &Actor, connection: &str) -> Result<Vec<Directory>> {
        Ok(self.zone(actor, connection).await?.1.directories().await?)
    }

    /// Those in it, and in any directory under it.
    pub async fn directory_projects(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Vec<Project>> {
        Ok(self.zone(actor, connection).await?.1.directory_projects(id).await?)
    }

    /// The projects that are in no directory.
    pub async fn unfiled_projects(&self, actor: &Actor, connection: &str) -> Result<Vec<Project>> {
        let mut projects = self.zone(actor, connection).await?.1.projects("").await?;
        projects.retain(|project| project.directory_id.is_empty());
        Ok(projects)
    }

    /// Those of `projects` that stand in this very directory.
    pub async fn chosen_directory_projects(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        projects: &[String],
    ) -> Result<Vec<Project>> {
        let mut all = self.directory_projects(actor, connection, id).await?;
        all.retain(|project| project.directory_id == id);
        chosen("ids", projects, all, |project| project.id.clone())
    }

    pub async fn add_directory(
        &self,
        actor: &Actor,
        connection: &str,
        parent: Option<String>,
        name: &str,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let name = checked_name(name)?;
        let (on, zone) = self.zone(actor, connection).await?;
        let mut change = Change::new(actor, &on, Action::AddDirectory, &name);
        if let Some(id) = &parent {
            let parent = self.directory_to_change(actor, connection, id).await?;
            change = change.after(format!("{} / {name}", parent.name));
        }
        self.workflow
            .send_change(change, async move { zone.add_directory(parent.as_deref(), &name).await })
            .await
    }

    pub async fn rename_directory(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        name: &str,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let replace = async {
            let found = self.directory_to_change(actor, connection, id).await?;
            actor.require_unchanged(&found.name)?;
            let (id, name) = (id.to_owned(), checked_name(name)?);
            let change = Change::new(actor, &found.connection, Action::RenameDirectory, &name);
            let change = change.before(&found.name).after(&name);
            self.workflow
                .send_change(change, async move { found.zone.rename_directory(&id, &name).await })
                .await
        };
        self.workflow.in_turn(connection, &format!("directory {id}"), replace).await
    }

    /// With every directory under it.
    pub async fn delete_directory(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Report> {
        let found = self.directory_to_change(actor, connection, id).await?;
        if !found.zone.directory_projects(id).await?.is_empty() {
            return Err(Error::refused(ResourceProblem::DirectoryNotEmpty));
        }
        let tree = found.zone.directories().await?;
        let under =
            path_to(&tree, id).pop().map(|top| flattened(&top.children)).unwrap_or_default();
        let names = listed([&found.name].into_iter().chain(under.iter().map(|one| &one.name)));
        let (change, id) =
            (found.change(actor, Action::DeleteDirectory).noting(&names), id.to_owned());
        self.workflow
            .send_change(change, async move { found.zone.delete_directory(&id).await })
            .await
    }

    pub async fn file_projects(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        projects: &[String],
    ) -> Result<Report> {
        let found = self.directory_to_change(actor, connection, id).await?;
        // Also those filed meanwhile, which the vendor then turns down one by one.
        let projects =
            chosen("projects", projects, found.zone.projects("").await?, |one| one.id.clone())?;
        let (change, ids) = change_of(actor, &found, Action::FileProjects, projects);
        let id = id.to_owned();
        self.workflow
            .send_change(change, async move { found.zone.file_projects(&id, &ids).await })
            .await
    }

    pub async fn unfile_projects(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        projects: &[String],
    ) -> Result<Report> {
        let found = self.directory_to_change(actor, connection, id).await?;
        let projects = self.chosen_directory_projects(actor, connection, id, projects).await?;
        let (change, ids) = change_of(actor, &found, Action::UnfileProjects, projects);
        let id = id.to_owned();
        self.workflow
            .send_change(change, async move { found.zone.unfile_projects(&id, &ids).await })
            .await
    }

    async fn directory_to_change(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Located> {
        actor.require(Permission::ManageProjects)?;
        self.locate(actor, connection, Place::Directory(id.to_owned())).await
    }
}

fn change_of(
    actor: &Actor,
    found: &Located,
    action: Action,
    projects: Vec<Project>,
) -> (Change, Vec<String>) {
    let ids = projects.iter().map(|project| project.id.clone()).collect();
    let items = projects.into_iter().map(|project| (project.id, project.name));
    (found.change(actor, action).of_items(items), ids)
}

fn checked_name(typed: &str) -> Result<String> {
    input::required_line(typed, MAX_NAME_CHARS).map_err(|problem| Error::invalid("name", problem))
}
