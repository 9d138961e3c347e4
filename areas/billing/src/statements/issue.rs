use access::prelude::*;
use customers::CustomerRow;
use usage::bills::{Bill, TOLERANCE};

use super::{
    Content, Heading, Kind, Whose, load_heading, statement::standing_statement, store::NewStatement,
};
use crate::{BillingDesk, BillingProblem, company::Company};

pub(super) const MAX_REASON_CHARS: usize = 500;

impl BillingDesk {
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
        let connection = self.connections.connection(actor, connection).await?;
        let customer = CustomerRow { connection_id: connection.id, uin };
        let reason = reason.map(|typed| input::required_line(typed, MAX_REASON_CHARS)).transpose();
        let reason = reason.map_err(|problem| Error::invalid("reason", problem))?;

        let mut tx = self.db.write().await?;
        if let Some(number) = standing_statement(customer, month, &mut tx).await? {
            return load_heading(connection.id, &number, &mut tx).await;
        }
        let mut drafts =
            self.drafts(&connection, customer.into(), month, &mut (&mut tx).into()).await?;
        let draft = drafts.open.pop().ok_or(Error::not_found(BillingProblem::NoSuchDraft))?;
        let (is_reviewed, reason) =
            (draft.mark() == mark, reason.filter(|_| draft.can_be_overruled()));
        let may_issue = draft.is_ready() || reason.is_some();
        let content = draft
            .content
            .filter(|_| may_issue)
            .ok_or(Error::refused(BillingProblem::DraftBlocked))?;
        if !is_reviewed {
            return Err(Error::refused(BillingProblem::DraftOutdated));
        }
        Company::require_name(&mut tx).await?;
        let (bill, content) = (Bill { customer, month }, Content { reason, ..content });
        let issued = self.issue(actor, bill, content, &draft.withheld, &mut tx).await?;
        self.close_empty_bills(connection.id, month, &mut tx).await?;
        tx.commit().await.map(|()| issued)
    }

    /// `withheld` names the months whose change the statement leaves out.
    pub(super) async fn issue(
        &self,
        actor: &Actor,
        Bill { customer, month }: Bill,
        content: Content,
        withheld: &[Month],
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
        let reading = sql!(
            "(SELECT read_at FROM customer_bills AS bills WHERE bills.connection_id = closed_bills.connection_id
                 AND bills.month = closed_bills.month AND bills.uin = closed_bills.uin)"
        );
        let note_readings = sql!("UPDATE closed_bills SET charged_read_at =")
            .then(reading.clone())
            .then(customer.only())
            .then(sql!("AND month <= ? AND charged_read_at IS DISTINCT FROM", month))
            .then(reading);
        let leave = |sql: Sql, month| sql.then(sql!("AND month <> ?", month));
        withheld.iter().copied().fold(note_readings, leave).run(tx).await?;
        Ok(issued)
    }

    /// So that a line which arrives late is carried forward for these customers too.
    pub(super) async fn close_empty_bills(
        &self,
        connection_id: i64,
        month: Month,
        tx: &mut Tx,
    ) -> Result<()> {
        let close = sql!(
        "INSERT INTO closed_bills (connection_id, month, uin, charged_read_at)
         SELECT connection_id, month, uin, read_at FROM customer_bills
         WHERE connection_id = ? AND month = ? AND read_at >= ? AND total_before_loss IS NULL
             AND ABS(COALESCE(difference, 0)) <= ? AND NOT EXISTS (
             SELECT 1 FROM bill_totals WHERE copy_id = customer_bills.copy_id AND grain = 'whole' AND total <> 0)
         ON CONFLICT DO NOTHING",
        connection_id,
        month,
        month.closes_at(),
        TOLERANCE,
    );
        if close.run(&mut *tx).await? == 0 {
            return Ok(());
        }
        // What was kept for a statement that will now never replace a cancelled one is free again.
        let cancelled = sql!("SELECT DISTINCT uin FROM statements")
            .then(Whose::all(connection_id).only())
            .then(sql!("AND month = ? AND cancels = 1", month));
        for uin in cancelled.all(&mut *tx).await? {
            self.receivables.rebalance(CustomerRow { connection_id, uin }, tx).await?;
        }
        Ok(())
    }
}
