//! A line's way into a row, and out again.

use std::{borrow::Cow, collections::BTreeMap, sync::LazyLock};

use anyhow::Context;
use cloud::tencent::partner::OtherFields;
use jiff::Timestamp;
use model::{Amount, Uin};
use serde::Deserialize;

use super::{BillLine, CustomerLine, LineKey, Payment};
use crate::{
    Result,
    db::{FromRow, Row, Sql, sql, to_json},
    random_token,
};

const DAMAGED: &str = "a stored bill line is damaged";

/// Any fixed one could occur in the vendor's text.
static SEPARATOR: LazyLock<String> = LazyLock::new(|| format!("\u{1f}{}", &random_token()[..15]));

#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

impl AsRef<str> for Text<'_> {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

/// The usual fields go by position, which nearly halves a line.
pub(super) fn pack(fields: &OtherFields) -> String {
    to_json(&(fields.usual(), fields.unusual()))
}

/// Also reads a plain JSON object, as the second schema stored them.
fn unpack(stored: &str) -> Option<OtherFields> {
    if stored.starts_with('{') {
        return serde_json::from_str::<BTreeMap<_, _>>(stored).ok().map(Into::into);
    }
    let (usual, unusual): (Vec<Text<'_>>, _) = serde_json::from_str(stored).ok()?;
    Some(OtherFields::from_parts(&usual, unusual))
}

/// The `SELECT` of a [`CustomerLine`]. It has one column, because the driver's work on twenty took
/// nearly half of an export's time.
pub(super) fn select_line() -> Sql {
    sql!(
        "SELECT concat_ws(?, concat(bills.uin, ' ', ordinal, ' ', settled_at, ' ', list_price, ' ',
             voucher, ' ', total, ' ', currency, ' ',",
        *SEPARATOR
    )
    .then(Payment::of_line())
    .then(sql!(
        "), customers.name, product, region, project, pay_mode, transaction_type, instance_id, other_fields)"
    ))
}

fn read_line(selected: &str) -> Option<CustomerLine> {
    let mut texts = selected.splitn(9, SEPARATOR.as_str());
    let mut figures = texts.next()?.split(' ');
    let mut number = || figures.next()?.parse::<i64>().ok();
    let key = LineKey { uin: Uin::new(number()?).ok()?, ordinal: number()? };
    let settled_at = number().map(Timestamp::from_microsecond).transpose().ok()?;
    let [list_price, voucher, total] = [number()?, number()?, number()?].map(Amount::from_units);
    let currency = figures.next()?.parse().ok()?;
    let payment =
        figures.next().filter(|name| !name.is_empty()).map(str::parse).transpose().ok()?;
    let mut text = || texts.next().map(str::to_owned);
    let customer_name = text()?;
    let line = BillLine {
        settled_at,
        product: text()?,
        region: text()?,
        project: text()?,
        pay_mode: text()?,
        transaction_type: text()?,
        instance_id: text()?,
        currency,
        list_price,
        voucher,
        total,
        other_fields: unpack(texts.next()?)?,
    };
    Some(CustomerLine { key, customer_name, payment, line })
}

impl FromRow for CustomerLine {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(read_line(&String::from_row(row)?).context(DAMAGED)?)
    }
}

impl FromRow for BillLine {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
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
}
