//! A line's way into a row, and out again.

use std::borrow::Cow;

use access::prelude::*;
use anyhow::Context;
use cloud::tencent::partner::OtherFields;
use platform::db::{Db, to_json};
use serde::Deserialize;

use super::{BillLine, CustomerLine, LineKey, Payment};

const DAMAGED: &str = "a stored bill line is damaged";

#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

impl AsRef<str> for Text<'_> {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

/// The usual fields go by position, which nearly halves a line.
pub(crate) fn pack(fields: &OtherFields) -> String {
    to_json(&(fields.usual(), fields.unusual()))
}

fn unpack(stored: &str) -> Option<OtherFields> {
    let (usual, unusual): (Vec<Text<'_>>, _) = serde_json::from_str(stored).ok()?;
    Some(OtherFields::from_parts(&usual, unusual))
}

/// The `SELECT` of a [`CustomerLine`].
pub(super) fn select_line() -> Sql {
    sql!(
        "SELECT bills.uin, ordinal, customers.name, settled_at, product, region, project, pay_mode,
             transaction_type, instance_id, currency, list_price, voucher, total, other_fields,"
    )
    .then(Payment::of_line())
    .then(sql!("AS payment"))
}

impl FromRow for CustomerLine {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            key: LineKey { uin: row.get("uin")?, ordinal: row.get("ordinal")? },
            customer_name: row.get("name")?,
            payment: row.get("payment")?,
            line: line_in(row)?,
        })
    }
}

pub(super) fn line_in(row: &Row) -> Result<BillLine> {
    Ok(BillLine {
        settled_at: row.get("settled_at")?,
        product: row.get("product")?,
        region: row.get("region")?,
        project: row.get("project")?,
        pay_mode: row.get("pay_mode")?,
        transaction_type: row.get("transaction_type")?,
        instance_id: row.get("instance_id")?,
        currency: row.get("currency")?,
        list_price: row.get("list_price")?,
        voucher: row.get("voucher")?,
        total: row.get("total")?,
        other_fields: unpack(&row.get::<String>("other_fields")?).context(DAMAGED)?,
    })
}

#[derive(FromRow)]
pub(super) struct StoredLine {
    #[row(with = "line_in")]
    pub(super) line: BillLine,
}

/// `select` gives whole rows of `bill_lines`.
pub(super) async fn stored_lines(select: Sql, db: &Db) -> Result<Vec<BillLine>> {
    Ok(select.all(db).await?.into_iter().map(|StoredLine { line }| line).collect())
}
