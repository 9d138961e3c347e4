//! The account's limits and use, and its applications to change them.

use jiff::Timestamp;

use super::{Quota, Region};

/// Every list is oldest first.
pub struct Quotas {
    pub(super) allowances: Vec<Allowance>,
    pub applications: Vec<Application>,
}

/// One quota in one region, or in none if it is global.
pub struct Allowance {
    pub quota: &'static Quota,
    pub region: Option<&'static Region>,
    pub limit: i64,
    pub used: i64,
    pub created_at: Timestamp,
}

pub struct Application {
    pub id: String,
    pub quota: &'static Quota,
    pub region: Option<&'static Region>,
    /// The new limit, and not the amount to add.
    pub asked: i64,
    pub reason: String,
    pub filed_at: Timestamp,
    pub status: Status,
    pub decided_at: Option<Timestamp>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Pending,
    Approved,
    Rejected,
    Cancelled,
}

impl Allowance {
    fn is_for(&self, quota_id: &str, region_id: &str) -> bool {
        self.quota.id == quota_id && self.region.map_or("", |region| region.id) == region_id
    }
}

impl Application {
    pub fn region_id(&self) -> &'static str {
        self.region.map_or("", |region| region.id)
    }
}

impl Quotas {
    pub fn allowances_of(&self, quota: &Quota) -> impl Iterator<Item = &Allowance> {
        self.allowances.iter().filter(|allowance| allowance.quota.id == quota.id)
    }

    pub fn allowance(&self, quota_id: &str, region_id: &str) -> Option<&Allowance> {
        self.allowances.iter().find(|allowance| allowance.is_for(quota_id, region_id))
    }

    pub fn allowance_mut(&mut self, quota_id: &str, region_id: &str) -> Option<&mut Allowance> {
        self.allowances.iter_mut().find(|allowance| allowance.is_for(quota_id, region_id))
    }

    pub fn file(
        &mut self,
        quota: &'static Quota,
        region: Option<&'static Region>,
        asked: i64,
        reason: String,
        now: Timestamp,
    ) -> &mut Application {
        let position = self.applications.len();
        self.applications.push(Application {
            id: format!("apply-{}", position + 1),
            quota,
            region,
            asked,
            reason,
            filed_at: now,
            status: Status::Pending,
            decided_at: None,
        });
        &mut self.applications[position]
    }

    pub fn decide_applications(&mut self, approve: bool, now: Timestamp) {
        for application in self.applications.iter_mut().filter(|one| one.status == Status::Pending)
        {
            application.status = if approve { Status::Approved } else { Status::Rejected };
            application.decided_at = Some(now);
            let (quota_id, region_id) = (application.quota.id, application.region_id());
            let allowance = self.allowances.iter_mut().find(|one| one.is_for(quota_id, region_id));
            if let Some(allowance) = allowance.filter(|_| approve) {
                allowance.limit = application.asked;
            }
        }
    }
}
