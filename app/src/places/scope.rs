use access::audit::Action;
use platform::{Error, Result};
use resources::{
    ResourceProblem,
    projects::{Place, Right},
};

use crate::{changes::ChangeForm, urls, web::Visit};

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

    /// `rest` is blank, or begins with a slash.
    pub fn url(&self, rest: &str) -> String {
        urls::place(&self.connection, &self.place) + rest
    }

    pub async fn rights(&self, visit: &Visit, wanted: &[Right]) -> Result<Vec<Right>> {
        visit.desk.resources.rights(&visit.actor, &self.connection, &self.place, wanted).await
    }

    /// A form with this place's name, that leads back to its page at `rest`.
    pub async fn form(&self, visit: &Visit, action: Action, rest: &str) -> Result<ChangeForm> {
        let name =
            visit.desk.resources.place_name(&visit.actor, &self.connection, &self.place).await?;
        let field = if self.is_project() { "project" } else { "directory" };
        Ok(ChangeForm::new(visit, action, self.url(rest))?.about(&name).hidden(field, self.id()))
    }
}

/// From the hidden field of [`Scope::form`].
pub fn posted_place(project: Option<String>, directory: Option<String>) -> Result<Place> {
    project
        .map(Place::Project)
        .or(directory.map(Place::Directory))
        .ok_or(Error::not_found(ResourceProblem::NoSuchProject))
}
