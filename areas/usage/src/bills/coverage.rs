use access::prelude::*;
use connections::runs::Part;
use customers::revisions::Revisions;

use super::{BillStatus, status::expected_bills};
use crate::UsageDesk;

/// How much of a month's bills the mirror holds, and how much of that the vendor has confirmed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Coverage {
    /// How many customers could have a bill.
    pub expected: usize,
    /// How many of their bills were never read, or may have changed since they last were.
    pub missing: usize,
    /// How many left before the month closed and their bill was final. The vendor no longer
    /// answers for them. One whose bill was never read also counts as missing.
    pub departed: usize,
    pub matched: usize,
    pub differing: usize,
    /// When the stalest of the bills was read.
    pub read_at: Option<Timestamp>,
    pub(super) knows_all_customers: bool,
}

impl Coverage {
    pub fn is_complete(&self) -> bool {
        self.knows_all_customers && self.missing == 0
    }

    pub fn count(&self, status: BillStatus) -> usize {
        match status {
            BillStatus::Differs => self.differing,
            BillStatus::Incomplete => self.missing,
            BillStatus::Unchecked => self.expected - self.missing - self.matched - self.differing,
            BillStatus::Matched => self.matched,
        }
    }
}

impl UsageDesk {
    /// One for each month.
    pub(super) async fn coverage(
        &self,
        revisions: &Revisions<'_>,
        months: &[Month],
        only: Option<Uin>,
    ) -> Result<Vec<Coverage>> {
        let connection_id = revisions.connection_id;
        let knows_all_customers = only.is_some()
            || self.connections.run_of(connection_id, Part::Customers).await?.read_at.is_some();
        let mut all = Vec::new();
        for &month in months {
            let counts = counts(month).then(expected_bills(connection_id, month, only, self.now()));
            let counts = revisions.answer::<Coverage>(counts, &[month]).await?;
            all.extend(counts.iter().map(|&counts| Coverage { knows_all_customers, ..counts }));
        }
        Ok(all)
    }
}

fn counts(month: Month) -> Sql {
    sql!(
        "SELECT COUNT(*) AS expected,
                 COALESCE(MIN(CASE WHEN left_at IS NULL THEN read_at END), MIN(read_at)) AS read_at,
                 COUNT(CASE WHEN status = 'incomplete' THEN 1 END) AS missing,
                 COUNT(CASE WHEN status = 'matched' THEN 1 END) AS matched,
                 COUNT(CASE WHEN status = 'differs' THEN 1 END) AS differing,
                 COUNT(CASE WHEN read_at IS NULL OR read_at < ? THEN left_at END) AS departed
             FROM",
        month.closes_at(),
    )
}

impl FromRow for Coverage {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            expected: row.get("expected")?,
            missing: row.get("missing")?,
            departed: row.get("departed")?,
            matched: row.get("matched")?,
            differing: row.get("differing")?,
            read_at: row.get("read_at")?,
            knows_all_customers: false,
        })
    }
}
