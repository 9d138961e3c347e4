use access::{audit::Outcome, prelude::*};
use cloud::Receipt;
use connections::Connection;
use model::VendorFailure;
use platform::jobs::uninterrupted;

use super::{Failure, Report, Why, listed, report::Item};
use crate::WorkflowDesk;

/// One write, as the audit log and its report will describe it.
pub struct Change {
    entry: Entry,
    items: Vec<Item>,
    sequel: Option<fn(i64, Timestamp) -> Sql>,
}

impl Change {
    pub fn new(actor: &Actor, on: &Connection, action: Action, subject: &str) -> Self {
        let entry = Entry { connection_id: Some(on.id), ..Entry::by(actor, action, subject) };
        Self {
            entry,
            items: vec![Item { id: String::new(), name: subject.to_owned(), parts: Vec::new() }],
            sequel: None,
        }
    }

    /// Each is the id by which the vendor could reject it, and its name.
    pub fn of_items(mut self, items: impl IntoIterator<Item = (String, String)>) -> Self {
        self.items =
            items.into_iter().map(|(id, name)| Item { id, name, parts: Vec::new() }).collect();
        self.entry.note = Some(listed(self.items.iter().map(|item| &item.name)));
        self
    }

    /// Each item is given each of these, and can fail at any one.
    pub fn in_parts(mut self, parts: &[String]) -> Self {
        self.items.iter_mut().for_each(|item| item.parts = parts.to_vec());
        self
    }

    pub fn about(mut self, uin: Uin) -> Self {
        self.entry.uin = Some(uin);
        self
    }

    pub fn before(mut self, old_value: impl ToString) -> Self {
        self.entry.old_value = Some(old_value.to_string());
        self
    }

    pub fn after(mut self, new_value: impl ToString) -> Self {
        self.entry.new_value = Some(new_value.to_string());
        self
    }

    /// A statement about its connection, for the transaction that records the answer.
    pub fn followed_by(self, statement: fn(i64, Timestamp) -> Sql) -> Self {
        Self { sequel: Some(statement), ..self }
    }

    pub fn noting(mut self, note: &str) -> Self {
        self.entry.note = Some(note.to_owned());
        self
    }
}

impl WorkflowDesk {
    /// Commits `requested`, and only then sends. The transaction is for recording the answer.
    pub async fn send_on_record<T>(
        &self,
        requested: Entry,
        write: impl Future<Output = T>,
    ) -> Result<(T, platform::db::Tx)> {
        let mut tx = self.db.write().await?;
        self.access.audit(&mut tx, requested).await?;
        tx.commit().await?;
        Ok((write.await, self.db.write().await?))
    }

    /// As [`Self::send_change`], for a write that succeeds or fails whole. Returns the receipt's id.
    pub async fn send_single(
        &self,
        change: Change,
        write: impl Future<Output = std::result::Result<Receipt, VendorFailure>> + Send + 'static,
    ) -> Result<String> {
        let Report { new_id, mut failures, .. } = self.send_change(change, write).await?;
        match failures.pop() {
            Some(Failure { why: Why::Call(failure), .. }) => Err(failure.into()),
            _ => Ok(new_id),
        }
    }

    /// Records the change, sends it once, and records the answer even if the caller has gone.
    pub async fn send_change(
        &self,
        Change { entry, items, sequel }: Change,
        write: impl Future<Output = std::result::Result<Receipt, VendorFailure>> + Send + 'static,
    ) -> Result<Report> {
        let desk = self.clone();
        uninterrupted(async move {
            let requested = Entry { outcome: Some(Outcome::Requested), ..entry.clone() };
            let (answer, mut tx) = desk.send_on_record(requested, write).await?;

            let (request_id, code) = match &answer {
                Ok(receipt) => (receipt.request_id.clone(), None),
                Err(failure) => (failure.request_id.clone(), failure.code.clone()),
            };
            let report = Report::of(items, answer);
            let outcome = report.outcome();
            let missed = (outcome != Outcome::Done && !report.done.is_empty())
                .then(|| format!("✗ {}", listed(report.failures.iter().map(|one| &one.item))));
            let notes = [entry.note.clone(), missed, code].into_iter().flatten();
            let note = notes.reduce(|all, note| format!("{all} · {note}"));
            if let Some((sequel, connection_id)) = sequel.zip(entry.connection_id) {
                sequel(connection_id, desk.now()).run(&mut tx).await?;
            }
            desk.access
                .audit(&mut tx, Entry { outcome: Some(outcome), request_id, note, ..entry })
                .await?;
            tx.commit().await.map(|()| report)
        })
        .await
    }
}
