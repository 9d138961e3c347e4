use access::prelude::*;
use cloud::{Listed, projects::Group, tencent::enterprise::Enterprise};
use workflow::changes::{Report, check_count, chosen};

use super::{Located, Place, Project, Resource};
use crate::{ResourceDesk, quotas::read_quotas_soon};

const MAX_ID_CHARS: usize = 128;

/// Resources that are in no project. The vendor does not list those, so their ids are typed.
#[derive(Debug, Clone, Default)]
pub struct LooseResources {
    pub product_code: String,
    pub region_id: String,
    /// Parted by spaces, commas or lines.
    pub ids: String,
}

#[derive(Debug, Clone)]
pub enum Move {
    In(LooseResources),
    /// Each is a [`resource_key`]. Without `to` they will be in no project.
    Out {
        keys: Vec<String>,
        to: Option<String>,
    },
}

/// A move as it would be sent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Movement {
    pub resources: Vec<Resource>,
    /// The names of the projects. `None` stands for no project.
    pub from: Option<String>,
    pub to: Option<String>,
}

/// An id alone may repeat in another product or region.
pub fn resource_key(resource: &Resource) -> String {
    format!("{}/{}/{}", resource.product_code, resource.region_id, resource.id)
}

impl ResourceDesk {
    /// A blank product or region means any.
    pub async fn resources(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
        product_code: &str,
        region_id: &str,
    ) -> Result<Vec<Resource>> {
        let (_, zone) = self.zone(actor, connection).await?;
        Ok(zone.resources(place.group(), product_code, region_id).await?)
    }

    /// The products, then the regions.
    pub async fn resource_choices(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<(Vec<Listed>, Vec<Listed>)> {
        let (_, zone) = self.zone(actor, connection).await?;
        Ok(tokio::try_join!(zone.product_choices(&[]), zone.regions())?)
    }

    /// Those that the key may move resources into or out of.
    pub async fn movable_projects(&self, actor: &Actor, connection: &str) -> Result<Vec<Project>> {
        Ok(self.zone(actor, connection).await?.1.movable_projects().await?)
    }

    pub async fn review_move(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        wanted: &Move,
    ) -> Result<Movement> {
        actor.require(Permission::ManageProjects)?;
        movement(&self.locate_project(actor, connection, project).await?, project, wanted).await
    }

    pub async fn move_resources(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        wanted: Move,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let found = self.locate_project(actor, connection, project).await?;
        let Movement { resources, from, to } = movement(&found, project, &wanted).await?;
        let change = found
            .change(actor, Action::MoveResources)
            .followed_by(read_quotas_soon)
            .of_items(resources.iter().map(|one| (one.id.clone(), one.id.clone())))
            .before(from.unwrap_or_default())
            .after(to.unwrap_or_default());
        let (from, to) = match wanted {
            Move::In(_) => (None, Some(project.to_owned())),
            Move::Out { to, .. } => (Some(project.to_owned()), to),
        };
        let write = async move {
            found.zone.move_resources(from.as_deref(), to.as_deref(), &resources).await
        };
        self.workflow.send_change(change, write).await
    }
}

async fn movement(
    Located { zone, name, .. }: &Located,
    project: &str,
    wanted: &Move,
) -> Result<Movement> {
    let here = Some(name.clone());
    let (keys, to) = match wanted {
        Move::In(loose) => {
            return Ok(Movement { resources: identify(zone, loose).await?, from: None, to: here });
        }
        Move::Out { keys, to } => (keys, to),
    };
    let all = zone.resources(Group::Project(project), "", "").await?;
    let resources = chosen("ids", keys, all, resource_key)?;
    let Some(id) = to else { return Ok(Movement { resources, from: here, to: None }) };
    let target =
        zone.movable_projects().await?.into_iter().find(|one| one.id == *id && id != project);
    let target = target.ok_or(Error::invalid("to", Problem::NotAChoice))?;
    Ok(Movement { resources, from: here, to: Some(target.name) })
}

async fn identify(zone: &Enterprise, loose: &LooseResources) -> Result<Vec<Resource>> {
    let mut ids: Vec<&str> =
        loose.ids.split(|c: char| c.is_whitespace() || ",;，；、".contains(c)).collect();
    ids.retain(|id| !id.is_empty());
    ids.sort_unstable();
    ids.dedup();
    if ids.is_empty() {
        return Err(Error::invalid("ids", Problem::Required));
    }
    check_count("ids", ids.len())?;
    for id in &ids {
        platform::input::line(id, MAX_ID_CHARS)
            .map_err(|problem| Error::invalid("ids", problem))?;
    }
    let (products, regions) = tokio::try_join!(zone.product_choices(&[]), zone.regions())?;
    let pick = |field, all: Vec<Listed>, code: &str| {
        all.into_iter()
            .find(|one| one.code == code)
            .ok_or(Error::invalid(field, Problem::NotAChoice))
    };
    let product = pick("product", products, &loose.product_code)?;
    let region = pick("region", regions, &loose.region_id)?;
    let resource = |id: &str| Resource {
        id: id.to_owned(),
        product_code: product.code.clone(),
        product_name: product.name.english.clone(),
        region_id: region.code.clone(),
        region_name: region.name.clone(),
        ..Resource::default()
    };
    Ok(ids.into_iter().map(resource).collect())
}
