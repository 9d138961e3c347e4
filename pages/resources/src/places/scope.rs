use access::audit::Action;
use platform_pages::prelude::*;
use resources::{
    ResourceProblem,
    projects::{Place, Right},
};
use workflow_pages::changes::ChangeForm;

use super::Tab;

pub type Route = fn(&str, &str) -> String;

/// The project or the directory that an address names.
pub struct Scope {
    pub connection: String,
    pub place: Place,
}

impl Scope {
    pub fn of(visit: &Visit) -> Result<Self> {
        let place = visit.path("project").map(Place::Project);
        let place = place.or_else(|_| visit.path("directory").map(Place::Directory))?;
        Ok(Self { connection: visit.path("connection")?, place })
    }

    pub fn id(&self) -> &str {
        let (Place::Project(id) | Place::Directory(id)) = &self.place;
        id
    }

    pub fn is_project(&self) -> bool {
        matches!(self.place, Place::Project(_))
    }

    pub fn url(&self, route: Route) -> String {
        route(&self.connection, self.id())
    }

    /// For a page that both kinds of place have.
    pub fn either(&self, of_project: Route, of_directory: Route) -> String {
        self.url(if self.is_project() { of_project } else { of_directory })
    }

    pub fn tab_url(&self, tab: Tab) -> String {
        match tab {
            Tab::Projects => self.url(urls::directory),
            Tab::Resources => self.either(urls::project, urls::directory_resources),
            Tab::Members => self.either(urls::project_members, urls::directory_members),
            Tab::Quotas => self.either(urls::project_quotas, urls::directory_quotas),
            Tab::Applications => self.url(urls::project_applications),
        }
    }

    pub async fn rights(&self, visit: &Visit, wanted: &[Right]) -> Result<Vec<Right>> {
        visit.desk.resources.rights(&visit.actor, &self.connection, &self.place, wanted).await
    }

    /// A form with this place's name, that leads back to one of its tabs.
    pub async fn form(&self, visit: &Visit, action: Action, tab: Tab) -> Result<ChangeForm> {
        let name =
            visit.desk.resources.place_name(&visit.actor, &self.connection, &self.place).await?;
        let field = if self.is_project() { "project" } else { "directory" };
        Ok(ChangeForm::new(visit, action, self.tab_url(tab))?.about(&name).hidden(field, self.id()))
    }
}

/// From the hidden field of [`Scope::form`].
pub fn posted_place(project: Option<String>, directory: Option<String>) -> Result<Place> {
    project
        .map(Place::Project)
        .or(directory.map(Place::Directory))
        .ok_or(Error::not_found(ResourceProblem::NoSuchProject))
}
