use access::prelude::*;
use jiff::civil::Date;
use model::CompanyId;
use platform::form::Form;
use serde::Deserialize;
use usage::bills::TOLERANCE;

use super::{
    Content, Draft, Heading, Invoice, Kind, STANDS_MONTHLY, load_heading, store::NewDocument,
};
use crate::{
    BillingDesk, BillingProblem,
    business::Business,
    companies::{Company, visible_company},
};

pub(super) const MAX_REASON_CHARS: usize = 500;

#[derive(Debug, Clone, Default, Deserialize, Form)]
#[serde(default)]
pub struct TypedIssue {
    /// That of the draft, or of the checklist, which the person reviewed.
    #[form(hidden)]
    pub mark: String,
    /// Blank for today.
    pub issued_on: String,
    /// An approver issues one draft in spite of the doubts about its bills, with a reason.
    #[form(hidden)]
    pub overrules: bool,
    pub reason: String,
}

impl BillingDesk {
    /// Returns the company's invoice for the month, even if it had been issued already.
    pub async fn issue_invoice(
        &self,
        actor: &Actor,
        month: Month,
        company: CompanyId,
        typed: &TypedIssue,
    ) -> Result<Heading> {
        actor.require(if typed.overrules { Permission::Approve } else { Permission::Bill })?;
        let reason = typed.overrules.then(|| input::required_line(&typed.reason, MAX_REASON_CHARS));
        let reason =
            reason.transpose().map_err(|problem| Error::invalid(TypedIssue::REASON, problem))?;

        let mut tx = self.db.write().await?;
        let company = visible_company(actor, company, &mut tx).await?;
        let mut drafts =
            self.drafts(actor, company.id.into(), month, &mut (&mut tx).into()).await?;
        let Some(mut draft) = drafts.open.pop() else {
            let latest = sql!(
                "SELECT number FROM invoices WHERE company_id = ? AND month = ? AND",
                company.id,
                month
            );
            let latest = latest.then(sql!(STANDS_MONTHLY)).then(sql!("ORDER BY serial DESC"));
            let number = latest.optional::<String>(&mut tx).await?;
            return load_heading(
                &number.ok_or(Error::not_found(BillingProblem::NoSuchDraft))?,
                &mut tx,
            )
            .await;
        };
        let reason = reason.filter(|_| draft.can_be_overruled());
        if !draft.is_ready() && reason.is_none() {
            return Err(Error::refused(BillingProblem::DraftBlocked));
        }
        if draft.mark() != typed.mark {
            return Err(Error::refused(BillingProblem::DraftOutdated));
        }
        Business::require_name(&mut tx).await?;
        let day = self.invoice_day(&typed.issued_on, month.last_day())?;
        draft.content = draft.content.map(|content| Content { reason, ..content });
        let issued = self.issue(actor, &company, draft, (month, day), &mut tx).await?;
        self.close_empty_bills(month, &mut tx).await?;
        tx.commit().await.map(|()| issued.heading)
    }

    /// The date that an invoice is to bear: from `earliest` through today.
    pub(crate) fn invoice_day(&self, typed: &str, earliest: Date) -> Result<Date> {
        let day = match input::unless_blank(typed, input::day) {
            Ok(Some(day)) if day > self.today() => Err(BillingProblem::DatedInFuture.into()),
            Ok(Some(day)) if day < earliest => Err(BillingProblem::DatedTooEarly.into()),
            day => day.map(|day| day.unwrap_or(self.today())),
        };
        day.map_err(|problem: Problem| Error::invalid(TypedIssue::ISSUED_ON, problem))
    }

    pub(super) async fn issue(
        &self,
        actor: &Actor,
        company: &Company,
        draft: Draft,
        (month, issued_on): (Month, Date),
        tx: &mut Tx,
    ) -> Result<Invoice> {
        let content = draft.content.as_ref().ok_or(Error::refused(BillingProblem::DraftBlocked))?;
        let new = NewDocument {
            kind: Kind::Invoice,
            company,
            month,
            is_monthly: true,
            issued_on,
            content,
            corrects: None,
            request_key: None,
        };
        let number = Box::pin(self.store_document(actor, new, tx)).await?;
        let rows = draft
            .accounts
            .iter()
            .map(|one| sql!("(?, ?, ?, ?)", number, one.row.connection_id, one.row.uin, month));
        sql!("INSERT INTO invoice_accounts (invoice, connection_id, uin, month) VALUES")
            .for_rows(rows.collect(), tx)
            .await?;
        let close = sql!(
            "INSERT INTO closed_bills (connection_id, month, uin, invoice)
             SELECT connection_id, month, uin, invoice FROM invoice_accounts WHERE invoice = ?
             ON CONFLICT (connection_id, month, uin) DO UPDATE SET invoice = excluded.invoice",
            number,
        );
        close.run(&mut *tx).await?;
        if content.replaces.is_some() {
            let replaced = sql!(
                "DELETE FROM unreplaced_invoices WHERE invoice IN (SELECT number FROM invoices WHERE company_id = ? AND month = ?)",
                company.id,
                month
            );
            replaced.run(&mut *tx).await?;
        }
        note_readings(company, &draft, (month, &number), tx).await?;
        Ok(Invoice {
            heading: self.rebalanced(company, &number, tx).await?,
            content: content.clone(),
        })
    }

    /// So that a line which arrives late is carried forward for these accounts too.
    pub(super) async fn close_empty_bills(&self, month: Month, tx: &mut Tx) -> Result<()> {
        let close = sql!(
            "INSERT INTO closed_bills (connection_id, month, uin, charged_read_at)
             SELECT connection_id, month, uin, read_at FROM customer_bills
             WHERE connection_id IN (SELECT id FROM connections WHERE archived_at IS NULL AND twin_of IS NULL)
                 AND month = ? AND read_at >= ? AND total_before_loss IS NULL
                 AND ABS(COALESCE(difference, 0)) <= ? AND NOT EXISTS (
                 SELECT 1 FROM bill_totals WHERE copy_id = customer_bills.copy_id AND grain = 'whole' AND total <> 0)
             ON CONFLICT DO NOTHING",
            month,
            month.closes_at(),
            TOLERANCE,
        );
        if close.run(&mut *tx).await? == 0 {
            return Ok(());
        }
        // What was kept for an invoice that will now never replace a cancelled one is free again.
        let waiting = sql!(
            "SELECT DISTINCT company_id FROM unreplaced_invoices JOIN invoices ON number = invoice WHERE month = ?",
            month
        );
        for company in waiting.all(&mut *tx).await? {
            self.receivables.rebalance(company, tx).await?;
        }
        Ok(())
    }
}

/// Notes which reading of each bill has now been charged in full, so that only a later one is looked into.
async fn note_readings(
    company: &Company,
    draft: &Draft,
    (month, number): (Month, &str),
    tx: &mut Tx,
) -> Result<()> {
    let reading = sql!(
        "(SELECT read_at FROM customer_bills AS bills WHERE bills.connection_id = closed_bills.connection_id
             AND bills.month = closed_bills.month AND bills.uin = closed_bills.uin)"
    );
    for owned in company.accounts.iter().filter(|one| one.is_in_use) {
        let note = sql!("UPDATE closed_bills SET charged_read_at =")
            .then(reading.clone())
            .then(owned.account.row.only())
            .then(sql!(
                "AND month BETWEEN ? AND ? AND (month < ? OR invoice = ?) AND charged_read_at IS DISTINCT FROM",
                owned.first_month,
                owned.last_month,
                month,
                number
            ))
            .then(reading.clone());
        let withheld =
            draft.withheld.iter().filter(|(account, _)| account.row == owned.account.row);
        let note = withheld.fold(note, |note, (_, month)| note.then(sql!("AND month <> ?", month)));
        note.run(&mut *tx).await?;
    }
    Ok(())
}
