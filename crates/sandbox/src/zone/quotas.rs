//! Projects' limits, their use, and the applications to change them.

use jiff::Timestamp;

use super::{ProductPath, Project, Stamp, Zone};

// The vendor's document shows 14 without saying what it means. All three are guesses.
pub const PENDING: i64 = 1;
pub const REJECTED: i64 = 12;
pub const APPROVED: i64 = 14;

pub struct Quota {
    pub path: ProductPath,
    pub limit: i64,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

pub struct Application {
    pub project_id: String,
    pub path: ProductPath,
    pub limit_then: i64,
    /// The new limit, and not the amount to add.
    pub asked: i64,
    pub filed: Stamp,
    pub status: i64,
}

impl Project {
    pub fn quota(&self, path: &ProductPath) -> Option<&Quota> {
        self.quotas.iter().find(|quota| quota.path == *path)
    }

    /// Adds the quota if the project lacks it.
    pub fn set_limit(&mut self, path: ProductPath, limit: i64, now: Timestamp) {
        match self.quotas.iter_mut().find(|quota| quota.path == path) {
            Some(quota) => (quota.limit, quota.updated_at) = (limit, now),
            None => self.quotas.push(Quota { path, limit, created_at: now, updated_at: now }),
        }
    }
}

impl Zone {
    pub fn used(&self, project: &Project, path: &ProductPath) -> i64 {
        if path.depth() > 1 {
            return project.stored_use.get(&path.key()).copied().unwrap_or_default();
        }
        self.resources_of(project)
            .map(|resource| i64::from(resource.product == path.product()))
            .sum()
    }

    /// `None` unless the project has that quota, below the first level.
    pub fn set_stored_use(&mut self, project_id: &str, key: &str, used: i64) -> Option<()> {
        let path = ProductPath::from_key(key).filter(|path| path.depth() > 1)?;
        let project = self.project_mut(project_id)?;
        project.quota(&path)?;
        project.stored_use.insert(path.key(), used);
        Some(())
    }

    /// An approval does not bring back a quota that was deleted meanwhile.
    pub fn decide_applications(&mut self, approve: bool, now: Timestamp) {
        for application in self.applications.iter_mut().filter(|one| one.status == PENDING) {
            application.status = if approve { APPROVED } else { REJECTED };
            let Application { project_id, path, asked, .. } = application;
            let project = self.projects.iter_mut().find(|project| project.id == *project_id);
            if let Some(project) =
                project.filter(|project| approve && project.quota(path).is_some())
            {
                project.set_limit(path.clone(), *asked, now);
            }
        }
    }
}
