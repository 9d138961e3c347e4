//! The vendor deletes a suspended customer's pay-as-you-go data.

use access::prelude::*;
use jiff::{ToSpan, civil::Date};
use model::vendor_time;
use serde::{Deserialize, Serialize};

/// At most. Some products keep it for less.
pub const DAYS_DATA_IS_KEPT: i32 = 15;
const FIRST_WARNING_DAYS: i32 = 7;
const LAST_WARNING_DAYS: i32 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Deletion {
    pub deleted_by: Date,
    /// It is not known when they were last running, so the data may go, or have gone, much earlier.
    pub was_found_suspended: bool,
}

pub struct DeletionWarning {
    pub uin: Uin,
    pub name: String,
    pub deletion: Deletion,
    pub is_last: bool,
}

struct Suspended(Uin, String, Option<Deletion>);

impl Deletion {
    /// From a customer's row. `None` unless they are suspended.
    pub(crate) fn in_row(row: &Row) -> Result<Option<Self>> {
        let Some(since) = row.get("suspended_at")? else { return Ok(None) };
        Ok(Some(Self {
            deleted_by: vendor_time::day(since).saturating_add(DAYS_DATA_IS_KEPT.days()),
            was_found_suspended: row.get("was_found_suspended")?,
        }))
    }
}

pub async fn deletion_warnings<'a>(
    connection_id: i64,
    now: Timestamp,
    target: impl Into<Target<'a>>,
) -> Result<Vec<DeletionWarning>> {
    // The code is written out, or its partial index would not be used.
    let suspended = sql!(
        "SELECT uin, name, suspended_at, was_found_suspended FROM customers
         WHERE account_status_code = 2 AND left_at IS NULL AND connection_id = ? ORDER BY uin",
        connection_id
    );
    let today = vendor_time::day(now);
    let warning =
        |Suspended(uin, name, deletion)| {
            let deletion = deletion?;
            let is_within = |days: i32| deletion.deleted_by <= today.saturating_add(days.days());
            let is_last = is_within(LAST_WARNING_DAYS);
            (deletion.was_found_suspended || is_within(FIRST_WARNING_DAYS))
                .then_some(DeletionWarning { uin, name, deletion, is_last })
        };
    Ok(suspended.all(target).await?.into_iter().filter_map(warning).collect())
}

impl FromRow for Suspended {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self(row.get("uin")?, row.get("name")?, Deletion::in_row(row)?))
    }
}
