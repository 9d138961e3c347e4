//! Keeps a form that was opened before someone else's change from undoing it.

use model::Problem;

use crate::{
    Error, Result,
    projects::{Member, Project},
    quotas::Quota,
    random::fingerprint,
};

pub trait Marked {
    /// Stands for all that a form can change about it.
    fn mark(&self) -> String;
}

impl Marked for Project {
    fn mark(&self) -> String {
        fingerprint(format!("{}\n{}", self.name, self.description))
    }
}

impl Marked for Quota {
    fn mark(&self) -> String {
        self.limit.map(|limit| limit.to_string()).unwrap_or_default()
    }
}

impl Marked for Member {
    fn mark(&self) -> String {
        let mut policies = self.policies.clone();
        policies.sort();
        fingerprint(policies.join("\n"))
    }
}

pub(crate) fn check_mark(now: &impl Marked, shown: &str) -> Result<()> {
    if now.mark() == shown { Ok(()) } else { Err(Error::Refused(Problem::ChangedMeanwhile)) }
}
