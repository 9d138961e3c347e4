//! Changes the tags of several resources.
//!
//! The vendor's only way to add a tag replaces all of a resource's. So each resource's tags are
//! read just before its write, and it loses only those that the review showed it losing.

use std::{sync::Arc, time::Duration};

use access::prelude::*;
use cloud::kingsoft::Kingsoft;
use connections::{Connection, Feature};
use workflow::changes::{Change, Report, Why, check_count, one_by_one};

use super::{Tag, label};
use crate::{ResourceDesk, ResourceProblem};

/// Beyond the pacing, retries and timeouts of one read and one write.
const LONGEST_RETAG: Duration = Duration::from_mins(3);

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Mode {
    /// A resource has one value for a key, so this takes the place of a tag with the same key.
    Attach,
    Replace,
    Detach,
}

#[derive(Debug, Clone)]
pub struct Retag {
    pub kind: String,
    pub resources: Vec<String>,
    pub mode: Mode,
    /// Their ids.
    pub tags: Vec<String>,
}

/// What would become of one resource's tags.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Retagging {
    pub resource: String,
    pub kept: Vec<Tag>,
    pub added: Vec<Tag>,
    pub dropped: Vec<Tag>,
}

impl Retagging {
    fn of(resource: &str, held: Vec<Tag>, mode: Mode, chosen: &[Tag]) -> Self {
        let is_among = |tags: &[Tag], tag: &Tag| tags.iter().any(|one| one.id == tag.id);
        let added = chosen.iter().filter(|tag| mode != Mode::Detach && !is_among(&held, tag));
        let added = added.cloned().collect();
        let (kept, dropped) = held.into_iter().partition(|tag| match mode {
            Mode::Attach => chosen.iter().all(|one| one.id == tag.id || one.key != tag.key),
            Mode::Replace => is_among(chosen, tag),
            Mode::Detach => !is_among(chosen, tag),
        });
        Self { resource: resource.to_owned(), kept, added, dropped }
    }

    pub fn changes_nothing(&self) -> bool {
        self.added.is_empty() && self.dropped.is_empty()
    }

    /// Names each tag that would be dropped, for [`ResourceDesk::retag`].
    pub fn losses(&self) -> impl Iterator<Item = String> {
        self.dropped.iter().map(|tag| format!("{}/{}", self.resource, tag.id))
    }
}

impl ResourceDesk {
    pub async fn review_retag(
        &self,
        actor: &Actor,
        connection: &str,
        wanted: &Retag,
    ) -> Result<Vec<Retagging>> {
        let (_, account, tags) = self.begin_retag(actor, connection, wanted).await?;
        let held = account.tags_of(&wanted.kind, &wanted.resources).await?;
        let each = held.into_iter().map(|(id, held)| Retagging::of(&id, held, wanted.mode, &tags));
        Ok(each.collect())
    }

    /// A resource that would lose a tag which is not among `reviewed_losses` is left as it is.
    pub async fn retag(
        &self,
        actor: &Actor,
        connection: &str,
        wanted: &Retag,
        reviewed_losses: &[String],
    ) -> Result<Report> {
        let (on, account, tags) = self.begin_retag(actor, connection, wanted).await?;
        let batch = Arc::new(Batch {
            desk: self.clone(),
            actor: actor.clone(),
            on,
            account,
            wanted: wanted.clone(),
            tags,
            reviewed_losses: reviewed_losses.to_vec(),
        });
        let resources = wanted.resources.iter().map(|id| (id.clone(), id.clone()));
        one_by_one(resources.collect(), move |id| batch.clone().retag_alone(id)).await
    }

    async fn begin_retag(
        &self,
        actor: &Actor,
        connection: &str,
        wanted: &Retag,
    ) -> Result<(Connection, Kingsoft, Vec<Tag>)> {
        actor.require(Permission::ManageProjects)?;
        let (on, account) = self.kingsoft(actor, connection, Feature::Tags).await?;
        check_count("ids", wanted.resources.len())?;
        // The vendor would read one id with a comma as two, whose tags nobody has looked at.
        if wanted.resources.iter().any(|id| id.contains(',') || id.trim() != id || id.is_empty()) {
            return Err(Error::invalid("ids", Problem::NotAChoice));
        }
        let tags = self.chosen_tags(actor, connection, &wanted.tags).await?;
        if wanted.mode != Mode::Detach && tags.windows(2).any(|pair| pair[0].key == pair[1].key) {
            return Err(Error::invalid("tags", ResourceProblem::TagKeyTwice));
        }
        Ok((on, account, tags))
    }
}

struct Batch {
    desk: ResourceDesk,
    actor: Actor,
    on: Connection,
    account: Kingsoft,
    wanted: Retag,
    tags: Vec<Tag>,
    reviewed_losses: Vec<String>,
}

impl Batch {
    /// Two who read the same tags at once would each replace them without the other's.
    async fn retag_alone(self: Arc<Self>, id: String) -> Result<Report> {
        let name = format!("tags {} {} {id}", self.on.id, self.wanted.kind);
        let Some(lease) = self.desk.wait_for_lease(&name, LONGEST_RETAG).await? else {
            return Ok(Report::of_failure(id, Why::Unsent(ResourceProblem::TagsBusy.into())));
        };
        let report = self.retag(id).await;
        self.desk.end_lease(lease).await.and(report)
    }

    pub async fn retag(&self, id: String) -> Result<Report> {
        let Self { desk, actor, on, account, wanted, tags, reviewed_losses } = self;
        let held = match account.tags_of(&wanted.kind, std::slice::from_ref(&id)).await {
            Ok(mut held) => held.remove(&id).unwrap_or_default(),
            Err(failure) => return Ok(Report::of_failure(id, Why::Unread(failure))),
        };
        let plan = Retagging::of(&id, held, wanted.mode, tags);
        if plan.losses().any(|loss| !reviewed_losses.contains(&loss)) {
            return Ok(Report::of_failure(id, Why::Unsent(ResourceProblem::TagsChanged.into())));
        }
        if plan.changes_nothing() {
            return Ok(Report { done: vec![id], ..Report::default() });
        }
        let labels =
            |more: &[Tag]| Vec::from_iter(plan.kept.iter().chain(more).map(label)).join(", ");
        let change = Change::new(actor, on, Action::ChangeTags, &id);
        let change = change.before(labels(&plan.dropped)).after(labels(&plan.added));
        desk.workflow.send_change(change, write(account.clone(), wanted.kind.clone(), plan)).await
    }
}

/// Where nothing is added it only detaches, which cannot touch any other tag.
async fn write(
    account: Kingsoft,
    kind: String,
    plan: Retagging,
) -> std::result::Result<cloud::Receipt, model::VendorFailure> {
    let ids = |tags: Vec<Tag>| Vec::from_iter(tags.into_iter().map(|tag| tag.id));
    let Retagging { resource, kept, added, dropped } = plan;
    if added.is_empty() {
        account.detach_tags(&kind, &resource, &ids(dropped)).await
    } else {
        account.replace_tags(&kind, &resource, &ids([kept, added].concat())).await
    }
}
