//! The one place where a statement or a credit note gets its number and is frozen.

use access::prelude::*;
use customers::CustomerRow;
use jiff::ToSpan;
use platform::db::Setting;

use super::{Books, Content, Heading, Kind, LineKind, load_heading};
use crate::{BillingDesk, calendar::day_of, pricing::Usage};

pub(super) struct NewStatement {
    pub(super) kind: Kind,
    pub(super) customer: CustomerRow,
    pub(super) month: Month,
    pub(super) content: Content,
    /// The number of a credit note's statement.
    pub(super) corrects: Option<String>,
}

impl BillingDesk {
    /// The number is counted from the rows themselves, under the write lock. A database's sequence
    /// would lose one with every transaction that rolls back.
    pub(super) async fn store_statement(
        &self,
        actor: &Actor,
        NewStatement { kind, customer, month, content, corrects }: NewStatement,
        tx: &mut Tx,
    ) -> Result<Heading> {
        super::may_bill::require_may_bill(kind, customer.connection_id, tx).await?;
        let serial = Books::load(&mut *tx).await?.next_serial(kind, &mut *tx).await?;
        let (number, now, figures) = (kind.number(serial), self.now(), &content.figures);
        let due_on = day_of(now).saturating_add(i64::from(content.recipient.payment_days).days());
        let is_for_a_part = figures.lines.iter().any(|line| line.kind == LineKind::Credit);
        let insert = sql!(
            "INSERT INTO statements (number, kind, serial, connection_id, uin, month, recipient, currency, subtotal,
                 tax, total, credit_used, issued_at, issued_by, due_on, corrects, cancels, content)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            number,
            kind,
            serial,
            customer.connection_id,
            customer.uin,
            month,
            content.recipient.legal_name,
            figures.total.currency,
            figures.subtotal.minor_units,
            figures.tax.minor_units,
            figures.total.minor_units,
            content.credit_used.map_or(0, |used| used.minor_units),
            now,
            actor.name(),
            (kind == Kind::Statement).then_some(due_on),
            corrects,
            kind == Kind::CreditNote && !is_for_a_part,
            content,
        );
        insert.run(&mut *tx).await?;
        note_usage(&number, customer, &content, tx).await?;
        self.receivables.rebalance(customer, tx).await?;

        let action = match kind {
            Kind::Statement => Action::StatementIssued,
            Kind::CreditNote => Action::CreditNoteIssued,
        };
        let entry = Entry {
            new_value: Some(format!("{number} · {month} · {}", figures.total)),
            note: content.reason.clone(),
            ..customer.entry(actor, action, tx).await?
        };
        self.access.audit(tx, entry).await?;
        load_heading(customer.connection_id, &number, tx).await
    }
}

async fn note_usage(
    number: &str,
    customer: CustomerRow,
    content: &Content,
    tx: &mut Tx,
) -> Result<()> {
    let taken = Vec::from_iter(content.figures.lines.iter().filter_map(|line| line.kind.usage()));
    let rows = taken.iter().map(|priced| {
        let Usage { month, product_code, product, currency, list_price, customer_price } =
            &priced.usage;
        sql!(
            "(?, ?, ?, ?, ?, ?, ?, ?, ?)",
            number,
            customer.connection_id,
            customer.uin,
            month,
            product_code,
            product,
            currency,
            list_price,
            customer_price
        )
    });
    let insert = sql!(
        "INSERT INTO billed_usage (statement, connection_id, uin, month, product_code, product, currency,
             list_price, customer_price) VALUES"
    );
    insert.for_rows(rows.collect(), tx).await
}
