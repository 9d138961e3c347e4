//! Which lines a view is about, and the smallest table that can answer for them.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use customers::revisions::Revisions;
use model::vendor_time;

use super::{Grain, Payment};
use crate::UsageDesk;

/// More would not make a usable list to pick from.
const MAX_CHOICES: usize = 500;

/// Lines with the columns of `bill_totals`. The day is as [`super::mirror`] stores it.
pub(super) const LINES: &str = "(SELECT bill_lines.*, CAST(1 AS BIGINT) AS line_count,
    COALESCE(settled_at - (settled_at + 28800000000) % 86400000000, 0) AS day FROM bill_lines)";

#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
    strum::IntoStaticStr,
)]
#[strum(serialize_all = "snake_case")]
pub enum Dimension {
    #[default]
    Customer,
    Product,
    Region,
    Project,
    PayMode,
    TransactionType,
    Instance,
    Payment,
    Day,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LineFilter {
    pub customer: Option<Uin>,
    /// The names of the groups that a line must be in.
    pub groups: BTreeMap<Dimension, String>,
}

impl From<Option<Uin>> for LineFilter {
    fn from(customer: Option<Uin>) -> Self {
        Self { customer, groups: BTreeMap::new() }
    }
}

impl Dimension {
    /// A group's key as text, in a query on [`LineFilter::rows`].
    pub(super) fn key(self) -> Sql {
        match self {
            Self::Customer => sql!("CAST(bills.uin AS TEXT)"),
            Self::Product => sql!("product"),
            Self::Region => sql!("region"),
            Self::Project => sql!("project"),
            Self::PayMode => sql!("pay_mode"),
            Self::TransactionType => sql!("transaction_type"),
            Self::Instance => sql!("instance_id"),
            Self::Payment => sql!("COALESCE(").then(Payment::of_line()).then(sql!(", '')")),
            Self::Day => sql!("CAST(day AS TEXT)"),
        }
    }

    pub(super) fn name_of(self, key: String) -> String {
        if self != Self::Day {
            return key;
        }
        let start = key.parse().ok().filter(|&micros| micros != 0);
        let start = start.and_then(|micros| Timestamp::from_microsecond(micros).ok());
        start.map(|start| vendor_time::day(start).to_string()).unwrap_or_default()
    }

    fn is(self, name: &str) -> Sql {
        match self {
            Self::Day if name.is_empty() => sql!("AND day = 0"),
            Self::Day => sql!("AND day = ?", name.parse().ok().and_then(vendor_time::start_of)),
            _ => sql!("AND").then(self.key()).then(sql!("= ?", name)),
        }
    }

    fn grain(self) -> Grain {
        match self {
            Self::Customer | Self::Payment => Grain::Whole,
            Self::Day => Grain::Day,
            Self::Instance => Grain::Instance,
            _ => Grain::Kind,
        }
    }
}

impl LineFilter {
    pub fn and(mut self, dimension: Dimension, name: &str) -> Self {
        self.groups.insert(dimension, name.to_owned());
        self
    }

    /// Whether grouping by `by` would have to add up the lines of every customer.
    pub fn is_slow_by(&self, by: Dimension) -> bool {
        self.customer.is_none() && self.grain(&[by]).is_none()
    }

    /// `None` when no kept total has all that is asked for.
    fn grain(&self, by: &[Dimension]) -> Option<Grain> {
        let mut needed = self.groups.keys().chain(by).map(|dimension| dimension.grain());
        needed.try_fold(Grain::Whole, Grain::combined_with)
    }

    /// `FROM` and `WHERE` for sums that can be grouped by `by`, from `first` to `last`.
    pub(super) fn rows(&self, connection_id: i64, months: (Month, Month), by: &[Dimension]) -> Sql {
        self.rows_at(self.grain(by), connection_id, months)
    }

    /// From the lines themselves if there is no `grain`.
    pub(super) fn rows_at(
        &self,
        grain: Option<Grain>,
        connection_id: i64,
        (first, last): (Month, Month),
    ) -> Sql {
        let source = match grain {
            Some(grain) => sql!("bill_totals AS sums ON grain = ? AND", grain),
            None => sql!(LINES).then(sql!("AS sums ON")),
        };
        sql!("FROM customer_bills AS bills JOIN")
            .then(source)
            .then(sql!(
                "sums.copy_id = bills.copy_id WHERE bills.connection_id = ? AND month BETWEEN ? AND ?",
                connection_id,
                first,
                last
            ))
            .then(self.conditions())
    }

    pub(super) fn conditions(&self) -> Sql {
        let whose = self.customer.map_or(sql!(""), |uin| sql!("AND bills.uin = ?", uin));
        self.groups.iter().map(|(dimension, name)| dimension.is(name)).fold(whose, Sql::then)
    }
}

impl UsageDesk {
    /// The names that a filter on `by` can take in this month, in order.
    pub async fn bill_filter_choices(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        customer: Option<Uin>,
        by: Dimension,
    ) -> Result<Vec<String>> {
        let groups = self.bill_summary(actor, connection, month, customer, by).await?.groups;
        let names = BTreeSet::from_iter(groups.into_iter().map(|group| group.name));
        Ok(names.into_iter().take(MAX_CHOICES).collect())
    }

    /// Authorises reading these bills, and returns their connection's revisions.
    pub(super) async fn billed_connection(
        &self,
        actor: &Actor,
        connection: &str,
        filter: &LineFilter,
    ) -> Result<Revisions<'_>> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let Some(uin) = filter.customer else {
            return Revisions::read(connection_id, &self.db).await;
        };
        self.customers.mirrored_customer(connection_id, uin).await?;
        Ok(Revisions::unread(connection_id, &self.db))
    }
}
