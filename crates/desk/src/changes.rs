//! The one way in which projects, directories, quotas and tags are changed at the vendor.
//!
//! Such an operation returns `Err` only if it sent no write. Whatever became of a write, even a
//! refusal, is in its [`Report`], item by item.

use cloud::{Receipt, Rejected};
use model::{Problem, Remedy, VendorFailure};

use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::{Action, Entry, Outcome},
    connections::Connection,
    jobs::uninterrupted,
};

/// More than a page of any list shows.
const MAX_CHOSEN: usize = 200;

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
    /// A read that had to come first failed, so it was not sent.
    Unread(VendorFailure),
    Unsent(Problem),
}

impl Why {
    pub fn is_uncertain(&self) -> bool {
        matches!(self, Self::Call(failure) if failure.remedy() == Remedy::FindOut)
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

    pub(crate) fn fail(&mut self, item: String, why: Why) {
        self.failures.push(Failure { item, why });
    }

    pub(crate) fn add(&mut self, more: Self) {
        self.done.extend(more.done);
        self.failures.extend(more.failures);
    }

    fn of(items: Vec<Item>, answer: std::result::Result<Receipt, VendorFailure>) -> Self {
        let mut report = Self::default();
        for Item { id, name } in items {
            let rejected = match &answer {
                Ok(receipt) => receipt.rejected.iter().filter(|one| one.item == id),
                Err(failure) => {
                    report.fail(name, Why::Call(failure.clone()));
                    continue;
                }
            };
            let rejected: Vec<&Rejected> = rejected.collect();
            for Rejected { part, reason, .. } in &rejected {
                let item = if part.is_empty() { name.clone() } else { format!("{name} ({part})") };
                report.fail(item, Why::Rejected(reason.clone()));
            }
            report.done.extend(rejected.is_empty().then_some(name));
        }
        Self { new_id: answer.map(|receipt| receipt.new_id).unwrap_or_default(), ..report }
    }
}

struct Item {
    id: String,
    name: String,
}

/// One write, as the audit log and its report will describe it.
pub(crate) struct Change {
    entry: Entry,
    items: Vec<Item>,
}

impl Change {
    pub(crate) fn new(actor: &Actor, on: &Connection, action: Action, subject: &str) -> Self {
        let entry = Entry { connection_id: Some(on.id), ..Entry::by(actor, action, subject) };
        Self { entry, items: vec![Item { id: String::new(), name: subject.to_owned() }] }
    }

    /// Each is the id by which the vendor could reject it, and its name.
    pub(crate) fn of_items(mut self, items: impl IntoIterator<Item = (String, String)>) -> Self {
        self.items = items.into_iter().map(|(id, name)| Item { id, name }).collect();
        self.entry.note = Some(listed(self.items.iter().map(|item| &item.name)));
        self
    }

    pub(crate) fn before(mut self, old_value: impl ToString) -> Self {
        self.entry.old_value = Some(old_value.to_string());
        self
    }

    pub(crate) fn after(mut self, new_value: impl ToString) -> Self {
        self.entry.new_value = Some(new_value.to_string());
        self
    }

    pub(crate) fn noting(mut self, note: &str) -> Self {
        self.entry.note = Some(note.to_owned());
        self
    }
}

impl Desk {
    /// Records the change, sends it once, and records the answer even if the caller has gone.
    pub(crate) async fn send_change(
        &self,
        Change { entry, items }: Change,
        write: impl Future<Output = std::result::Result<Receipt, VendorFailure>> + Send + 'static,
    ) -> Result<Report> {
        let desk = self.clone();
        uninterrupted(async move {
            let mut tx = desk.db.write().await?;
            desk.audit(&mut tx, Entry { outcome: Some(Outcome::Requested), ..entry.clone() })
                .await?;
            tx.commit().await?;

            let answer = write.await;

            let (request_id, code) = match &answer {
                Ok(receipt) => (receipt.request_id.clone(), None),
                Err(failure) => (failure.request_id.clone(), failure.code.clone()),
            };
            let report = Report::of(items, answer);
            let outcome = report.outcome();
            let missed = (outcome == Outcome::PartlyDone)
                .then(|| format!("✗ {}", listed(report.failures.iter().map(|one| &one.item))));
            let notes = [entry.note.clone(), missed, code].into_iter().flatten();
            let note = notes.reduce(|all, note| format!("{all} · {note}"));
            let mut tx = desk.db.write().await?;
            if let Some(id) = entry.connection_id.filter(|_| moves_quotas(entry.action)) {
                desk.read_quotas_soon(id, &mut tx).await?;
            }
            desk.audit(&mut tx, Entry { outcome: Some(outcome), request_id, note, ..entry })
                .await?;
            tx.commit().await.map(|()| report)
        })
        .await
    }
}

fn moves_quotas(action: Action) -> bool {
    use Action::*;
    matches!(
        action,
        MoveResources | AddQuota | SetQuota | DeleteQuotas | ImportQuotas | EditProject
    )
}

pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    Vec::from_iter(names.into_iter().map(String::as_str)).join(", ")
}

/// Those of `all` that were chosen. It is an error if one is no longer among them, so that what is
/// acted on is exactly what was reviewed.
pub(crate) fn chosen<T>(
    field: &'static str,
    ids: &[String],
    mut all: Vec<T>,
    id_of: impl Fn(&T) -> String,
) -> Result<Vec<T>> {
    check_count(field, ids.len())?;
    let known: Vec<String> = all.iter().map(&id_of).collect();
    if !ids.iter().all(|id| known.contains(id)) {
        return Err(Error::invalid(field, Problem::NoLongerThere));
    }
    all.retain(|one| ids.contains(&id_of(one)));
    Ok(all)
}

pub(crate) fn check_count(field: &'static str, count: usize) -> Result<()> {
    match count {
        0 => Err(Error::invalid(field, Problem::NothingChosen)),
        1..=MAX_CHOSEN => Ok(()),
        _ => Err(Error::invalid(field, Problem::TooManyChosen { limit: MAX_CHOSEN })),
    }
}
