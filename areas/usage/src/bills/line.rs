//! A customer's line, and how one is found.

use std::{fmt, str::FromStr};

use access::prelude::*;
use platform::db::stored_as_text;

use super::{BillLine, LineFilter, filter::LINES, stored_line::select_line};
use crate::{UsageDesk, UsageProblem};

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

/// Where something was used. Each part is blank if the vendor does not say.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub project: String,
    pub resource_id: String,
    pub region: String,
}

impl CustomerLine {
    pub fn place(&self) -> Place {
        let BillLine { project, instance_id, region, .. } = &self.line;
        let [project, resource_id, region] =
            [project, instance_id, region].map(|text| given(text).unwrap_or_default().to_owned());
        Place { project, resource_id, region }
    }

    pub fn resource_name(&self) -> Option<&str> {
        given(self.line.other_fields.get("InstanceName")?)
    }
}

/// The vendor writes a dash for nothing.
pub(super) fn given(text: &str) -> Option<&str> {
    Some(text).filter(|text| !matches!(text.trim(), "" | "-"))
}

impl Payment {
    pub(super) fn of_line() -> Sql {
        sql!("CASE WHEN bills.payment = 'partly' THEN line_payment ELSE bills.payment END")
    }
}

impl LineFilter {
    /// Selects one customer's lines as [`CustomerLine`]s. More conditions may follow.
    pub(super) fn lines_of(&self, connection_id: i64, month: Month, uin: Uin) -> Sql {
        select_line()
            .then(sql!(
                "FROM customer_bills AS bills JOIN customers USING (connection_id, uin) JOIN"
            ))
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

impl UsageDesk {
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
        line.ok_or(Error::not_found(UsageProblem::NoSuchBillLine))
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
