//! A line as the mirror stores it.

use std::{collections::BTreeMap, fmt, str::FromStr};

use model::{Month, Problem, Uin};

use super::{BillLine, LineFilter, filter::LINES};
use crate::{
    Desk, Error, Missing, Result,
    access::Actor,
    db::{FromRow, Row, Sql, from_json, sql, stored_as_text, to_json},
};

/// The vendor's usual fields are stored by position, which nearly halves a line. Append only.
const PACKED_FIELDS: [&str; 26] = [
    "Id",
    "PayerAccountId",
    "OwnerAccountId",
    "OperatorAccountId",
    "SubProductName",
    "BusinessCode",
    "ProductCode",
    "ComponentCode",
    "ItemCode",
    "AvailabilityZone",
    "InstanceName",
    "TransactionId",
    "UsageStartTime",
    "UsageEndTime",
    "ComponentType",
    "ComponentName",
    "ComponentListPrice",
    "ComponentPriceMeasurementUnit",
    "ComponentUsage",
    "ComponentUsageUnit",
    "UsageDuration",
    "DurationUnit",
    "DiscountRate",
    "CustomerDiscountRate",
    "TotalAmountAfterDiscount",
    "TransactionTime",
];

/// Whether a payment was confirmed in the vendor's console.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum Payment {
    Paid,
    Unpaid,
    /// Of a bill, never of a line.
    Partly,
}
stored_as_text!(Payment);

/// A line's place in a month. It holds until that customer's bill is next read whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineKey {
    pub uin: Uin,
    pub ordinal: i64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CustomerLine {
    pub key: LineKey,
    pub customer_name: String,
    /// `None` until the vendor has been asked.
    pub payment: Option<Payment>,
    pub line: BillLine,
}

impl Payment {
    pub(super) fn of_line() -> Sql {
        sql!("CASE WHEN bills.payment = 'partly' THEN line_payment ELSE bills.payment END")
    }
}

impl LineFilter {
    /// Selects one customer's lines as [`CustomerLine`]s. More conditions may follow.
    pub(super) fn lines_of(&self, connection_id: i64, month: Month, uin: Uin) -> Sql {
        sql!("SELECT line.*, bills.uin, customers.name AS customer_name,")
            .then(Payment::of_line())
            .then(sql!("AS payment FROM customer_bills AS bills JOIN customers USING (connection_id, uin) JOIN"))
            .then(sql!(LINES))
            // As a subquery, so that both databases walk the copy's lines in their stored order.
            .then(sql!(
                "AS line ON line.copy_id = (SELECT copy_id FROM customer_bills
                     WHERE connection_id = ? AND month = ? AND uin = ?)
                 WHERE bills.connection_id = ? AND month = ? AND bills.uin = ?",
                connection_id,
                month,
                uin,
                connection_id,
                month,
                uin
            ))
            .then(self.conditions())
    }
}

impl Desk {
    pub async fn bill_line(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        key: LineKey,
    ) -> Result<CustomerLine> {
        let filter = LineFilter::from(Some(key.uin));
        let connection_id = self.billed_connection(actor, connection, &filter).await?.connection_id;
        let line = filter.lines_of(connection_id, month, key.uin);
        let line = line.then(sql!("AND ordinal = ?", key.ordinal)).optional(&self.db).await?;
        line.ok_or(Error::NotFound(Missing::BillLine))
    }
}

pub(super) fn pack(fields: &BTreeMap<String, String>) -> String {
    let usual = PACKED_FIELDS.map(|name| fields.get(name).map_or("", String::as_str));
    let unusual = fields.iter().filter(|(name, _)| !PACKED_FIELDS.contains(&name.as_str()));
    to_json(&(usual, BTreeMap::from_iter(unusual)))
}

/// Also reads a plain JSON object, as the second schema stored them.
fn unpack(stored: String) -> Option<BTreeMap<String, String>> {
    if stored.starts_with('{') {
        return from_json(stored);
    }
    let (usual, unusual): (Vec<String>, BTreeMap<String, String>) = from_json(stored)?;
    let usual = PACKED_FIELDS.into_iter().zip(usual).filter(|(_, value)| !value.is_empty());
    Some(usual.map(|(name, value)| (name.to_owned(), value)).chain(unusual).collect())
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
            other_fields: unpack(row.get("other_fields")?)
                .ok_or_else(|| anyhow::anyhow!("a stored bill line is damaged"))?,
        })
    }
}

impl FromRow for CustomerLine {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            key: LineKey { uin: row.get("uin")?, ordinal: row.get("ordinal")? },
            customer_name: row.get("customer_name")?,
            payment: row.get("payment")?,
            line: BillLine::from_row(row)?,
        })
    }
}

impl fmt::Display for LineKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{}", self.uin, self.ordinal)
    }
}

impl FromStr for LineKey {
    type Err = Problem;

    fn from_str(text: &str) -> std::result::Result<Self, Problem> {
        let (uin, ordinal) = text.split_once('.').ok_or(Problem::NotAChoice)?;
        Ok(Self { uin: uin.parse()?, ordinal: ordinal.parse().map_err(|_| Problem::NotAChoice)? })
    }
}
