use access::audit::Outcome;
use cloud::{Receipt, Rejected};
use model::{Problem, Remedy, VendorFailure};

use super::listed;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Report {
    /// The names of the items that were changed.
    pub done: Vec<String>,
    pub failures: Vec<Failure>,
    /// The id of what was created, if anything was.
    pub new_id: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    pub item: String,
    pub why: Why,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Why {
    /// The write failed as a whole, and may or may not have run.
    Call(VendorFailure),
    /// The vendor turned down this item, in these words or in none.
    Rejected(String),
    /// The vendor answered, and left this item in doubt.
    Unconfirmed,
    /// A read that had to come first failed, so it was not sent.
    Unread(VendorFailure),
    Unsent(Problem),
}

impl Why {
    pub fn is_uncertain(&self) -> bool {
        match self {
            Self::Call(failure) => failure.remedy() == Remedy::FindOut,
            other => *other == Self::Unconfirmed,
        }
    }
}

impl Report {
    pub fn outcome(&self) -> Outcome {
        match (self.done.is_empty(), self.failures.is_empty()) {
            _ if self.failures.iter().any(|failure| failure.why.is_uncertain()) => {
                Outcome::Uncertain
            }
            (_, true) => Outcome::Done,
            (true, false) => Outcome::Failed,
            (false, false) => Outcome::PartlyDone,
        }
    }

    pub fn of_failure(item: String, why: Why) -> Self {
        Self { failures: vec![Failure { item, why }], ..Self::default() }
    }

    pub(super) fn fail(&mut self, item: String, why: Why) {
        self.failures.push(Failure { item, why });
    }

    pub(super) fn add(&mut self, more: Self) {
        self.done.extend(more.done);
        self.failures.extend(more.failures);
    }

    pub(super) fn of(items: Vec<Item>, answer: Result<Receipt, VendorFailure>) -> Self {
        let mut report = Self::default();
        for item in items {
            match &answer {
                Ok(receipt) => report.take(item, &receipt.rejected),
                Err(failure) => report.fail(item.name, Why::Call(failure.clone())),
            }
        }
        Self { new_id: answer.map(|receipt| receipt.new_id).unwrap_or_default(), ..report }
    }

    fn take(&mut self, Item { id, name, mut parts }: Item, rejected: &[Rejected]) {
        let named =
            |part: &str| if part.is_empty() { name.clone() } else { format!("{name} ({part})") };
        let failures_before = self.failures.len();
        for Rejected { part, reason, .. } in rejected.iter().filter(|one| one.item == id) {
            parts.retain(|other| !part.is_empty() && other != part);
            self.fail(named(part), reason.clone().map_or(Why::Unconfirmed, Why::Rejected));
        }
        if self.failures.len() == failures_before {
            self.done.push(name);
        } else if !parts.is_empty() {
            self.done.push(named(&listed(&parts)));
        }
    }
}

pub(super) struct Item {
    /// By which the vendor could reject it.
    pub(super) id: String,
    pub(super) name: String,
    /// Each succeeds or fails by itself, as a person's policies do.
    pub(super) parts: Vec<String>,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(rejected: &[(&str, Option<&str>)]) -> (Outcome, Vec<String>, Vec<String>) {
        let parts = vec!["Read".into(), "Write".into()];
        let items = vec![Item { id: "7".into(), name: "ops".into(), parts }];
        let rejected = rejected.iter().map(|&(part, reason)| Rejected {
            item: "7".into(),
            part: part.into(),
            reason: reason.map(String::from),
        });
        let receipt = Receipt { rejected: rejected.collect(), ..Receipt::default() };
        let report = Report::of(items, Ok(receipt));
        (report.outcome(), report.done, report.failures.into_iter().map(|one| one.item).collect())
    }

    #[test]
    fn a_person_who_got_one_of_two_policies_is_not_reported_as_unchanged() {
        let (read, write) = (vec!["ops (Read)".to_owned()], vec!["ops (Write)".to_owned()]);
        assert_eq!(report(&[]), (Outcome::Done, vec!["ops".into()], vec![]));
        assert_eq!(
            report(&[("Write", Some("No"))]),
            (Outcome::PartlyDone, read.clone(), write.clone())
        );
        assert_eq!(report(&[("Write", None)]), (Outcome::Uncertain, read, write));
        assert_eq!(report(&[("Read", Some("")), ("Write", Some(""))]).0, Outcome::Failed);
        assert_eq!(report(&[("", Some(""))]).0, Outcome::Failed);
    }
}
