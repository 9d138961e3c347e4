use access::prelude::*;
use cloud::{Listed, projects::Group};
use platform::Marked;
use workflow::{
    WorkflowProblem,
    changes::{Report, chosen},
};

use super::{Levels, Quota};
use crate::{
    ResourceDesk, ResourceProblem,
    projects::{Located, Place},
    quotas::read_quotas_soon,
};

/// All that its form can change.
pub fn marked_quota(quota: &Quota) -> impl Marked + use<> {
    format!("{:?}", quota.limit)
}

impl ResourceDesk {
    pub async fn quotas(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
    ) -> Result<Vec<Quota>> {
        Ok(self.zone(actor, connection).await?.1.quotas(place.group()).await?)
    }

    pub async fn chosen_quotas(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        keys: &[String],
    ) -> Result<Vec<Quota>> {
        let all = self.quotas(actor, connection, &Place::Project(project.to_owned())).await?;
        chosen("ids", keys, all, |quota| quota.key.clone())
    }

    /// The levels that `codes` name, from the product down, and the choices under the last of them.
    pub async fn product_path(
        &self,
        actor: &Actor,
        connection: &str,
        codes: &[String],
    ) -> Result<(Vec<Listed>, Vec<Listed>)> {
        let (_, zone) = self.zone(actor, connection).await?;
        let (mut path, mut choices) = (Vec::new(), zone.product_choices(&[]).await?);
        for (depth, code) in codes.iter().enumerate() {
            let level = choices.into_iter().find(|choice| choice.code == *code);
            path.push(level.ok_or(Error::invalid("product", Problem::NotAChoice))?);
            let is_deepest = path.len() == Levels::default().len();
            choices = if is_deepest {
                Vec::new()
            } else {
                zone.product_choices(&codes[..=depth]).await?
            };
        }
        Ok((path, choices))
    }

    pub async fn add_quota(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        codes: &[String],
        limit: &str,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let limit = read_limit(limit)?;
        if codes.is_empty() {
            return Err(Error::invalid("product", WorkflowProblem::NothingChosen));
        }
        let found = self.locate_project(actor, connection, project).await?;
        let (path, _) = self.product_path(actor, connection, codes).await?;
        let codes: Levels =
            std::array::from_fn(|depth| codes.get(depth).cloned().unwrap_or_default());
        let (key, existing) = (codes.join("#"), found.zone.quotas(Group::Project(project)).await?);
        if existing.iter().any(|quota| quota.key == key) {
            return Err(Error::refused(ResourceProblem::QuotaExists));
        }
        let name = Vec::from_iter(path.into_iter().map(|level| level.name.english)).join(" - ");
        let change = found
            .change(actor, Action::AddQuota)
            .followed_by(read_quotas_soon)
            .of_items([(key, name)])
            .after(limit);
        let project = project.to_owned();
        self.workflow
            .send_change(change, async move { found.zone.add_quota(&project, &codes, limit).await })
            .await
    }

    pub async fn set_quota(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        key: &str,
        limit: &str,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let limit = read_limit(limit)?;
        let replace = async {
            let found = self.locate_project(actor, connection, project).await?;
            let quota = quota_of(&found, key).await?;
            actor.require_unchanged(&marked_quota(&quota))?;
            if quota.used.is_some_and(|used| limit < used) {
                return Err(Error::invalid("limit", ResourceProblem::BelowUse));
            }
            let change = found
                .change(actor, Action::SetQuota)
                .followed_by(read_quotas_soon)
                .of_items([item(&quota)]);
            let change = change.before(limit_of(&quota)).after(limit);
            self.workflow
                .send_change(change, async move { found.zone.set_quota(&quota, limit).await })
                .await
        };
        self.workflow.in_turn(connection, &format!("quota {project} {key}"), replace).await
    }

    pub async fn delete_quotas(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        keys: &[String],
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let found = self.locate_project(actor, connection, project).await?;
        let quotas = self.chosen_quotas(actor, connection, project, keys).await?;
        let limits = Vec::from_iter(quotas.iter().map(limit_of)).join(", ");
        let change = found
            .change(actor, Action::DeleteQuotas)
            .followed_by(read_quotas_soon)
            .of_items(quotas.iter().map(item))
            .before(limits);
        let project = project.to_owned();
        self.workflow
            .send_change(change, async move { found.zone.delete_quotas(&project, &quotas).await })
            .await
    }
}

pub(super) async fn quota_of(project: &Located, key: &str) -> Result<Quota> {
    let all = project.zone.quotas(project.place.group()).await?;
    all.into_iter()
        .find(|quota| quota.key == key)
        .ok_or(Error::not_found(ResourceProblem::NoSuchQuota))
}

pub(super) fn limit_of(quota: &Quota) -> String {
    quota.limit.map(|limit| limit.to_string()).unwrap_or_default()
}

fn item(quota: &Quota) -> (String, String) {
    (quota.key.clone(), quota.name.clone())
}

fn read_limit(typed: &str) -> Result<i64> {
    input::whole_number(typed).map_err(|problem| Error::invalid("limit", problem))
}
