//! An invoice for services, which has nothing to do with any bill or with the month's close.

use access::prelude::*;
use jiff::civil::Date;
use model::{Cash, CompanyId};
use platform::{db::to_json, fingerprint};

use super::{
    Content, Heading, Invoice, Kind, Obstacle, TypedOneOff, formalities::Formalities,
    invoice::with_content, store::NewDocument, typed_one_off::CheckedOneOff, visible_heading,
};
use crate::{
    BillingDesk, BillingProblem,
    business::Business,
    companies::{Company, visible_company},
    pricing::rates_of,
};

/// What a one-off invoice would say.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OneOff {
    pub content: Content,
    pub issued_on: Date,
    /// Whose exchange rate values it: its own month, or that of its date if it is issued in advance.
    pub rate_month: Month,
    pub obstacles: Vec<Obstacle>,
}

impl OneOff {
    /// To hand back when issuing it. It changes with anything that the invoice would say.
    pub fn mark(&self) -> String {
        fingerprint(to_json(&(self.issued_on, &self.content)))
    }

    fn is_what_made(&self, Invoice { content, .. }: &Invoice) -> bool {
        let typed = |it: &Content| (it.supply, it.figures.clone(), it.recipient.po_number.clone());
        typed(&self.content) == typed(content)
    }
}

impl BillingDesk {
    /// Changes nothing.
    pub async fn preview_one_off(
        &self,
        actor: &Actor,
        company: CompanyId,
        typed: &TypedOneOff,
    ) -> Result<OneOff> {
        actor.require(Permission::Bill)?;
        let company = visible_company(actor, company, &self.db).await?;
        Box::pin(self.one_off(&company, typed, &mut (&self.db).into())).await
    }

    /// The same `key` again gives the first invoice. With a `mark`, it is refused unless that preview still holds.
    pub async fn issue_one_off(
        &self,
        actor: &Actor,
        company: CompanyId,
        key: &str,
        typed: &TypedOneOff,
        mark: Option<&str>,
    ) -> Result<Heading> {
        actor.require(Permission::Bill)?;
        let (key, mut tx) = (fingerprint(key), self.db.write().await?);
        let company = visible_company(actor, company, &mut tx).await?;
        let one_off = Box::pin(self.one_off(&company, typed, &mut (&mut tx).into())).await?;
        let first = sql!("SELECT number FROM invoices WHERE request_key = ?", key);
        if let Some(number) = first.optional::<String>(&mut tx).await? {
            let first = visible_heading(actor, &number, &mut tx).await?;
            let first = with_content(first, &mut tx).await?;
            // A blank date is today's, which may have changed since the first click.
            let is_same = first.heading.company_id == company.id
                && (typed.issued_on.trim().is_empty()
                    || first.heading.issued_on == one_off.issued_on)
                && one_off.is_what_made(&first);
            let refusal = Error::refused(BillingProblem::FormSentBefore);
            return is_same.then_some(first.heading).ok_or(refusal);
        }
        if !one_off.obstacles.is_empty() {
            return Err(Error::refused(BillingProblem::DraftBlocked));
        }
        if mark.is_some_and(|mark| mark != one_off.mark()) {
            return Err(Error::refused(BillingProblem::DraftOutdated));
        }
        Business::require_name(&mut tx).await?;
        let new = NewDocument {
            kind: Kind::Invoice,
            company: &company,
            month: Month::of(one_off.content.supply.last),
            is_monthly: false,
            issued_on: one_off.issued_on,
            content: &one_off.content,
            corrects: None,
            request_key: Some(&key),
        };
        let number = Box::pin(self.store_document(actor, new, &mut tx)).await?;
        let heading = self.rebalanced(&company, &number, &mut tx).await?;
        tx.commit().await.map(|()| heading)
    }

    async fn one_off(
        &self,
        company: &Company,
        typed: &TypedOneOff,
        target: &mut Target<'_>,
    ) -> Result<OneOff> {
        let formalities = Formalities::load(target).await?;
        let CheckedOneOff { supply, issued_on, po_number, figures } =
            typed.check(self.today(), &formalities.codes, &formalities.tax_code(company))?;
        let rate_month = Month::of(supply.last.min(issued_on));
        let rates = rates_of(rate_month, &mut *target).await?;
        let mut content = formalities.content(company, supply, figures, &rates)?;
        content.recipient.po_number = po_number;
        content.credit_used = self.spare_credit(company.id, content.figures.total, target).await?;
        let mut obstacles = formalities.lacks(company, Some(&content));
        let missing = self.missing_scripts(vec![content.free_text()]).await?;
        obstacles.extend(missing.into_iter().flatten().map(|script| Obstacle::NoFont { script }));
        Ok(OneOff { content, issued_on, rate_month, obstacles })
    }

    /// What was paid on a cancelled monthly invoice waits for its replacement, so none is claimed meanwhile.
    async fn spare_credit(
        &self,
        company: CompanyId,
        total: Cash,
        target: &mut Target<'_>,
    ) -> Result<Option<Cash>> {
        let waiting = sql!(
            "SELECT serial FROM unreplaced_invoices JOIN invoices ON number = invoice
             WHERE company_id = ? AND currency = ?",
            company,
            total.currency
        );
        if waiting.exists(&mut *target).await? {
            return Ok(None);
        }
        // A month without invoices, since this one has no claim on what was paid for any month.
        let credits = self.receivables.credits(company.into(), Month::LAST, target).await?;
        Ok(credits.used_by(company, total))
    }
}
