//! Asks the vendor for a higher limit, or for an entitlement.

use std::time::Duration;

use access::prelude::*;
use connections::Feature;
use platform::form::Form;
use serde::Deserialize;
use workflow::changes::{Change, Report};

use super::{
    Application, ApplicationFilter, Quota, Status,
    of_projects::{limit_of, quota_of},
};
use crate::{ResourceDesk, ResourceProblem};

/// Kingsoft's limit. Tencent states none.
const MAX_REASON_CHARS: usize = 600;
/// For so long, an application in a state that is unknown to us is taken to be waiting.
const JUST_SENT: Duration = Duration::from_hours(24);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum QuotaId {
    OfProject {
        project: String,
        key: String,
    },
    /// The region is blank for a quota that has none.
    OfProduct {
        product_code: String,
        key: String,
        region_id: String,
    },
}

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedApplication {
    /// Not read for an entitlement.
    #[serde(default)]
    pub wanted: String,
    pub reason: String,
}

pub fn can_apply_for(quota: &Quota) -> bool {
    quota.is_adjustable && !(quota.is_entitlement && quota.limit == Some(1))
}

impl ResourceDesk {
    pub async fn quota(&self, actor: &Actor, connection: &str, id: &QuotaId) -> Result<Quota> {
        match id {
            QuotaId::OfProject { project, key } => {
                let found = self.locate_project(actor, connection, project).await?;
                Ok(Quota { project_name: found.name.clone(), ..quota_of(&found, key).await? })
            }
            QuotaId::OfProduct { product_code, key, region_id } => {
                let (_, account) = self.kingsoft(actor, connection, Feature::ProductQuotas).await?;
                let mut all = account.quota_by_region(product_code, key).await?.into_iter();
                all.find(|quota| quota.region_id == *region_id)
                    .ok_or(Error::not_found(ResourceProblem::NoSuchQuota))
            }
        }
    }

    pub async fn apply_for_quota(
        &self,
        actor: &Actor,
        connection: &str,
        id: &QuotaId,
        typed: &TypedApplication,
    ) -> Result<Report> {
        actor.require(Permission::ManageProjects)?;
        let quota = self.quota(actor, connection, id).await?;
        let (wanted, reason) = typed.check(&quota)?;
        let change = |on, subject: &str| {
            let change = Change::new(actor, on, Action::ApplyForQuota, subject).noting(&reason);
            if quota.is_entitlement {
                change
            } else {
                change.before(limit_of(&quota)).after(wanted)
            }
        };
        match id {
            QuotaId::OfProject { project, .. } => {
                let (on, zone) = self.zone(actor, connection).await?;
                self.refuse_repeat(&zone.applications(project).await?, &quota, wanted)?;
                let change = change(&on, &format!("{} · {}", quota.name, quota.project_name));
                self.workflow
                    .send_change(change, async move { zone.apply(&quota, wanted, &reason).await })
                    .await
            }
            QuotaId::OfProduct { product_code, key, region_id } => {
                let (on, account) =
                    self.kingsoft(actor, connection, Feature::ProductQuotas).await?;
                let waiting = ApplicationFilter {
                    product_code: product_code.clone(),
                    quota_key: key.clone(),
                    region_id: region_id.clone(),
                    status: Some(Status::Pending),
                };
                self.refuse_repeat(&account.applications(&waiting).await?, &quota, wanted)?;
                let subject =
                    [&quota.name, &quota.product_name.english, &quota.region_name.english];
                let subject =
                    subject.into_iter().map(String::as_str).filter(|part| !part.is_empty());
                let change = change(&on, &Vec::from_iter(subject).join(" · "));
                let wanted = (!quota.is_entitlement).then_some(wanted);
                self.workflow
                    .send_change(
                        change,
                        async move { account.apply(&quota, wanted, &reason).await },
                    )
                    .await
            }
        }
    }

    /// As when a form is sent twice, or sent again after its answer was lost.
    fn refuse_repeat(&self, earlier: &[Application], quota: &Quota, wanted: i64) -> Result<()> {
        let is_waiting = |one: &Application| match one.status {
            Some(status) => status == Status::Pending,
            None => one.applied_at.is_some_and(|at| self.now() < at + JUST_SENT),
        };
        let is_same = |one: &Application| {
            one.quota_key == quota.key && (quota.is_entitlement || one.wanted == Some(wanted))
        };
        let is_repeat = earlier.iter().any(|one| is_same(one) && is_waiting(one));
        if is_repeat { Err(Error::refused(ResourceProblem::AlreadyApplied)) } else { Ok(()) }
    }
}

impl TypedApplication {
    fn check(&self, quota: &Quota) -> Result<(i64, String)> {
        if !can_apply_for(quota) {
            return Err(Error::refused(ResourceProblem::NotAdjustable));
        }
        let wanted = match (input::whole_number(&self.wanted), quota.highest) {
            _ if quota.is_entitlement => Ok(1),
            (Ok(wanted), _) if Some(wanted) <= quota.limit => {
                Err(ResourceProblem::NotAboveLimit.into())
            }
            (Ok(wanted), Some(highest)) if wanted > highest => {
                Err(ResourceProblem::AboveHighest { limit: highest.try_into().unwrap_or_default() }
                    .into())
            }
            (read, _) => read,
        };
        let mut checks = Checks::default();
        let wanted = checks.field(TypedApplication::WANTED, wanted);
        let reason = checks
            .field(TypedApplication::REASON, input::required_line(&self.reason, MAX_REASON_CHARS));
        wanted.zip(reason).ok_or_else(|| checks.into_error())
    }
}
