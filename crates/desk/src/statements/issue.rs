use model::{Month, Permission, Problem, Uin};

use super::{
    Content, Draft, Heading, Hindrance, Kind, Whose, load_heading, statement::standing_statement,
    store::NewStatement,
};
use crate::{
    Desk, Error, Missing, Result,
    access::Actor,
    bills::TOLERANCE,
    connections::Connection,
    customers::mirror::CustomerRow,
    db::{Tx, sql},
    input,
    jobs::uninterrupted,
};

pub(super) const MAX_REASON_CHARS: usize = 500;
/// Keeps each transaction short, since no other change can be made meanwhile.
const STATEMENTS_PER_TRANSACTION: usize = 50;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Closed {
    /// By this call.
    pub issued: Vec<Heading>,
    /// What keeps the rest from being issued.
    pub hindrances: Vec<Hindrance>,
    /// The customers whose statement has still to be issued.
    pub left: Vec<Draft>,
    /// As in the checklist.
    pub unreadable: Vec<String>,
}

impl Desk {
    /// Issues every draft that nothing stands in the way of. `mark` is that of the checklist that a
    /// person reviewed, if one did.
    pub async fn close_month(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        mark: Option<&str>,
    ) -> Result<Closed> {
        actor.require(Permission::Bill)?;
        let on = self.connection(actor, connection).await?;
        if month.is_open(self.now()) {
            return Err(Error::Refused(Problem::MonthStillOpen));
        }
        let checklist = self.checklist(actor, connection, month).await?;
        let ready = Vec::from_iter(checklist.ready().cloned());
        if !ready.is_empty() && mark.is_some_and(|mark| mark != checklist.mark()) {
            return Err(Error::Refused(Problem::DraftOutdated));
        }
        let (desk, issuer) = (self.clone(), actor.clone());
        let issued =
            uninterrupted(async move { desk.issue_all(&issuer, &on, month, &ready).await });
        let issued = issued.await?;
        let after = self.checklist(actor, connection, month).await?;
        Ok(Closed {
            issued,
            hindrances: after.hindrances,
            left: after.drafts,
            unreadable: after.unreadable,
        })
    }

    /// Returns the customer's statement for the month, even if it had been issued already. With a
    /// reason, an approver overrules the doubts about their bill.
    pub async fn issue_statement(
        &self,
        actor: &Actor,
        connection: &str,
        (month, uin): (Month, Uin),
        mark: &str,
        reason: Option<&str>,
    ) -> Result<Heading> {
        actor.require(if reason.is_some() { Permission::Approve } else { Permission::Bill })?;
        let connection = self.connection(actor, connection).await?;
        let customer = CustomerRow { connection_id: connection.id, uin };
        let reason = reason.map(|typed| input::required_line(typed, MAX_REASON_CHARS)).transpose();
        let reason = reason.map_err(|problem| Error::invalid("reason", problem))?;

        let mut tx = self.db.write().await?;
        if let Some(number) = standing_statement(customer, month, &mut tx).await? {
            return load_heading(connection.id, &number, &mut tx).await;
        }
        let mut drafts =
            self.drafts(&connection, customer.into(), month, &mut (&mut tx).into()).await?;
        let draft = drafts.open.pop().ok_or(Error::NotFound(Missing::Draft))?;
        let (is_reviewed, reason) =
            (draft.mark() == mark, reason.filter(|_| draft.can_be_overruled()));
        let may_issue = draft.is_ready() || reason.is_some();
        let content =
            draft.content.filter(|_| may_issue).ok_or(Error::Refused(Problem::DraftBlocked))?;
        if !is_reviewed {
            return Err(Error::Refused(Problem::DraftOutdated));
        }
        let issued =
            self.issue(actor, customer, month, Content { reason, ..content }, &mut tx).await?;
        close_empty_bills(connection.id, month, &mut tx).await?;
        tx.commit().await.map(|()| issued)
    }

    /// Each is worked out again under the lock, and is left if it has changed or been issued since.
    async fn issue_all(
        &self,
        actor: &Actor,
        connection: &Connection,
        month: Month,
        reviewed: &[Draft],
    ) -> Result<Vec<Heading>> {
        let (connection_id, mut issued) = (connection.id, Vec::new());
        for some in reviewed.chunks(STATEMENTS_PER_TRANSACTION) {
            let [first, last] = [0, some.len() - 1].map(|index| some[index].uin.number());
            let mut tx = self.db.write_bulk().await?;
            let whose = Whose { connection_id, first, last };
            let drafts = self.drafts(connection, whose, month, &mut (&mut tx).into()).await?;
            for draft in drafts.open.into_iter().filter(|draft| some.contains(draft)) {
                let Draft { uin, content: Some(content), .. } = draft else { continue };
                let customer = CustomerRow { connection_id, uin };
                issued.push(self.issue(actor, customer, month, content, &mut tx).await?);
            }
            tx.commit().await?;
        }
        let mut tx = self.db.write().await?;
        close_empty_bills(connection_id, month, &mut tx).await?;
        tx.commit().await.map(|()| issued)
    }

    async fn issue(
        &self,
        actor: &Actor,
        customer: CustomerRow,
        month: Month,
        content: Content,
        tx: &mut Tx,
    ) -> Result<Heading> {
        let new = NewStatement { kind: Kind::Statement, customer, month, content, corrects: None };
        let issued = Box::pin(self.store_statement(actor, new, tx)).await?;
        let close = sql!(
            "INSERT INTO closed_bills (connection_id, month, uin, statement) VALUES (?, ?, ?, ?)
             ON CONFLICT (connection_id, month, uin) DO UPDATE SET statement = excluded.statement",
            customer.connection_id,
            month,
            customer.uin,
            issued.number,
        );
        close.run(&mut *tx).await?;
        let note_readings = sql!(
            "UPDATE closed_bills SET charged_read_at = (SELECT read_at FROM customer_bills AS bills
                 WHERE bills.connection_id = closed_bills.connection_id
                     AND bills.month = closed_bills.month AND bills.uin = closed_bills.uin)"
        );
        note_readings.then(customer.only()).then(sql!("AND month <= ?", month)).run(tx).await?;
        Ok(issued)
    }
}

/// So that a line which arrives late is carried forward for these customers too.
async fn close_empty_bills(connection_id: i64, month: Month, tx: &mut Tx) -> Result<()> {
    let close = sql!(
        "INSERT INTO closed_bills (connection_id, month, uin, charged_read_at)
         SELECT connection_id, month, uin, read_at FROM customer_bills
         WHERE connection_id = ? AND month = ? AND read_at >= ? AND ABS(COALESCE(difference, 0)) <= ? AND NOT EXISTS (
             SELECT 1 FROM bill_totals WHERE copy_id = customer_bills.copy_id AND grain = 'whole' AND total <> 0)
         ON CONFLICT DO NOTHING",
        connection_id,
        month,
        month.closes_at(),
        TOLERANCE,
    );
    close.run(tx).await.map(drop)
}
