//! Adds to each issued statement what an invoice's content has besides. Nothing that it held is changed.

use access::prelude::*;
use anyhow::Context;
use model::CompanyId;
use platform::text::{folded, sort_key};
use serde::Deserialize;
use serde_json::{Value, json};

use super::companies::OldDetails;
use crate::{
    calendar::day_of,
    companies::{Account, Owned},
    invoices::{Period, Title},
    pricing::Holder,
};

const ROWS_PER_READ: i64 = 500;

#[derive(FromRow)]
struct Statement {
    number: String,
    company_id: CompanyId,
    recipient: String,
    month: Month,
    issued_at: Timestamp,
    content: String,
}

pub(super) async fn complete_documents(tx: &mut Tx) -> Result<()> {
    loop {
        let some = sql!(
            "SELECT number, company_id, recipient, month, issued_at, content FROM invoices WHERE issued_on = '' LIMIT ?",
            ROWS_PER_READ
        );
        let some: Vec<Statement> = some.all(&mut *tx).await?;
        if some.is_empty() {
            return Ok(());
        }
        for statement in some {
            let owned = Owned::all().then(sql!("WHERE company_id = ?", statement.company_id));
            let account = owned.one::<Owned>(&mut *tx).await?.account;
            let content = statement.completed(&account);
            let content = content.with_context(|| format!("cannot read {}", statement.number))?;
            // With its date it becomes unchangeable again.
            let (day, number) = (day_of(statement.issued_at), statement.number);
            sql!(
                "UPDATE invoices SET content = ?, issued_on = ?, folded_recipient = ?, sort_recipient = ?
                 WHERE number = ?",
                content,
                day,
                folded(&statement.recipient),
                sort_key(&statement.recipient),
                number
            )
            .run(&mut *tx)
            .await?;
        }
    }
}

impl Statement {
    fn completed(&self, account: &Account) -> Option<String> {
        let mut content: Value = serde_json::from_str(&self.content).ok()?;
        let terms = OldDetails::deserialize(content.get("recipient")?).ok()?.terms()?;
        content["recipient"]["terms"] = json!(terms);
        content["title"] = json!(Title::Statement);
        content["accounts"] = json!([account]);
        content["supply"] = json!(Period::from(self.month));
        for price in content.get_mut("prices")?.as_array_mut()? {
            let is_own = !price.get("customer")?.is_null();
            price["holder"] =
                json!(if is_own { Holder::Company(self.company_id) } else { Holder::Everyone });
        }
        let figures = content.get_mut("figures")?;
        let (percent, base, amount) =
            (figures.get("tax_percent")?, figures.get("subtotal")?, figures.get("tax")?);
        figures["taxes"] = json!([{ "code": "", "label": "", "note": "", "percent": percent, "base": base, "amount": amount }]);
        for line in figures.get_mut("lines")?.as_array_mut()? {
            if line.get("customer_price").is_some() {
                line["account"] = json!(account.row);
            }
        }
        Some(content.to_string())
    }
}
