use cloud::Receipt;
use model::{Uin, VendorFailure};

use super::{Failure, Report, Why, listed, report::Item};
use crate::{
    Desk, Result,
    access::Actor,
    audit::{Action, Entry, Outcome},
    connections::Connection,
    jobs::uninterrupted,
};

/// One write, as the audit log and its report will describe it.
pub(crate) struct Change {
    entry: Entry,
    items: Vec<Item>,
}

impl Change {
    pub(crate) fn new(actor: &Actor, on: &Connection, action: Action, subject: &str) -> Self {
        let entry = Entry { connection_id: Some(on.id), ..Entry::by(actor, action, subject) };
        Self {
            entry,
            items: vec![Item { id: String::new(), name: subject.to_owned(), parts: Vec::new() }],
        }
    }

    /// Each is the id by which the vendor could reject it, and its name.
    pub(crate) fn of_items(mut self, items: impl IntoIterator<Item = (String, String)>) -> Self {
        self.items =
            items.into_iter().map(|(id, name)| Item { id, name, parts: Vec::new() }).collect();
        self.entry.note = Some(listed(self.items.iter().map(|item| &item.name)));
        self
    }

    /// Each item is given each of these, and can fail at any one.
    pub(crate) fn in_parts(mut self, parts: &[String]) -> Self {
        self.items.iter_mut().for_each(|item| item.parts = parts.to_vec());
        self
    }

    pub(crate) fn about(mut self, uin: Uin) -> Self {
        self.entry.uin = Some(uin);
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
    /// Commits `requested`, and only then sends. The transaction is for recording the answer.
    pub(crate) async fn send_on_record<T>(
        &self,
        requested: Entry,
        write: impl Future<Output = T>,
    ) -> Result<(T, crate::db::Tx)> {
        let mut tx = self.db.write().await?;
        self.audit(&mut tx, requested).await?;
        tx.commit().await?;
        Ok((write.await, self.db.write().await?))
    }

    /// As [`Self::send_change`], for a write that succeeds or fails whole. Returns the receipt's id.
    pub(crate) async fn send_single(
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
    pub(crate) async fn send_change(
        &self,
        Change { entry, items }: Change,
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
