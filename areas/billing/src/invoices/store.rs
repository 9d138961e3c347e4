//! The one place where an invoice or a credit note gets its number and is frozen.

use access::prelude::*;
use jiff::civil::Date;
use platform::text::{folded, sort_key};

use super::{
    BilledExtra, Content, Heading, Kind, LineKind, load_heading, may_bill::require_no_hold,
};
use crate::{BillingDesk, business::Numbering, companies::Company, pricing::Usage};

pub(crate) struct NewDocument<'a> {
    pub(crate) kind: Kind,
    pub(crate) company: &'a Company,
    pub(crate) month: Month,
    pub(crate) is_monthly: bool,
    pub(crate) issued_on: Date,
    pub(crate) content: &'a Content,
    /// The number of a credit note's invoice.
    pub(crate) corrects: Option<&'a str>,
    pub(crate) request_key: Option<&'a str>,
}

impl BillingDesk {
    /// The caller rebalances the company, once all else that it changes is in place.
    pub(crate) async fn store_document(
        &self,
        actor: &Actor,
        new: NewDocument<'_>,
        tx: &mut Tx,
    ) -> Result<String> {
        require_no_hold(tx).await?;
        let NewDocument { kind, company, month, issued_on, content, .. } = new;
        let (serial, number) = Numbering::take(kind, issued_on, tx).await?;
        let figures = &content.figures;
        let is_for_a_part = figures.lines.iter().any(|line| line.kind == LineKind::Credit);
        let insert = sql!(
            "INSERT INTO invoices (number, kind, serial, company_id, account_id, month, is_monthly, recipient, currency,
                 subtotal, tax, total, home_rate, credit_used, issued_at, issued_on, issued_by, due_on, corrects,
                 cancels, request_key, content, folded_recipient, sort_recipient)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            number,
            kind,
            serial,
            company.id,
            content.accounts.first().map(|account| &account.id),
            month,
            new.is_monthly,
            content.recipient.legal_name,
            figures.total.currency,
            figures.subtotal.minor_units,
            figures.tax.minor_units,
            figures.total.minor_units,
            content.home.map(|home| home.rate.rate),
            content.credit_used.map_or(0, |used| used.minor_units),
            self.now(),
            issued_on,
            actor.name(),
            (kind == Kind::Invoice).then(|| content.recipient.terms.due_on(issued_on)),
            new.corrects,
            kind == Kind::CreditNote && !is_for_a_part,
            new.request_key,
            content,
            folded(&content.recipient.legal_name),
            sort_key(&content.recipient.legal_name),
        );
        insert.run(&mut *tx).await?;
        note_usage(&number, content, tx).await?;
        note_extras(&number, &content.extras, tx).await?;

        let action =
            if kind == Kind::CreditNote { Action::CreditNoteIssued } else { Action::InvoiceIssued };
        let entry = Entry {
            new_value: Some(format!("{number} · {month} · {}", figures.total)),
            note: content.reason.clone(),
            ..company.entry(actor, action)
        };
        self.access.audit(tx, entry).await.map(|()| number)
    }

    /// The document as it stands once the company's balances have taken it in.
    pub(crate) async fn rebalanced(
        &self,
        company: &Company,
        number: &str,
        tx: &mut Tx,
    ) -> Result<Heading> {
        self.receivables.rebalance(company.id, tx).await?;
        load_heading(number, tx).await
    }
}

async fn note_usage(number: &str, content: &Content, tx: &mut Tx) -> Result<()> {
    let taken = Vec::from_iter(content.figures.lines.iter().filter_map(|line| line.kind.usage()));
    let rows = taken.iter().map(|priced| {
        let Usage { account, month, product_code, product, currency, list_price, customer_price } =
            &priced.usage;
        sql!(
            "(?, ?, ?, ?, ?, ?, ?, ?, ?)",
            number,
            account.connection_id,
            account.uin,
            month,
            product_code,
            product,
            currency,
            list_price,
            customer_price
        )
    });
    let insert = sql!(
        "INSERT INTO billed_usage (invoice, connection_id, uin, month, product_code, product, currency,
             list_price, customer_price) VALUES"
    );
    insert.for_rows(rows.collect(), tx).await
}

async fn note_extras(number: &str, extras: &[BilledExtra], tx: &mut Tx) -> Result<()> {
    let rows = extras.iter().map(|BilledExtra { account, month, purpose, currency, amount }| {
        let amount = amount.to_string();
        sql!(
            "(?, ?, ?, ?, ?, ?, ?)",
            number,
            account.connection_id,
            account.uin,
            month,
            purpose,
            currency,
            amount
        )
    });
    let insert = sql!(
        "INSERT INTO billed_extras (invoice, connection_id, uin, month, purpose, currency, amount) VALUES"
    );
    insert.for_rows(rows.collect(), tx).await
}
