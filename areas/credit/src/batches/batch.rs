use access::prelude::*;
use model::{Page, Paging};

use super::run::MAX_ROWS_UNDER_WAY;
use crate::{CreditDesk, CreditProblem};

/// A confirmed upload. How it stands follows from its allocations.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Batch {
    pub id: String,
    connection_id: i64,
    /// Empty for pasted cells.
    pub file_name: String,
    pub added: Amount,
    /// Zero or positive.
    pub reclaimed: Amount,
    pub(super) requester_id: Option<i64>,
    pub requester: String,
    pub confirmed_at: Timestamp,
    pub needed_approval: bool,
    /// Whether an earlier batch had the same amounts for the same customers.
    pub is_repeat: bool,
    pub rows: usize,
    pub applied_rows: usize,
    /// Their sum, with reclaims negative.
    pub applied: Amount,
    /// Those that have not ended.
    pub open_rows: usize,
    pub unknown_rows: usize,
    pub state: BatchState,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum BatchState {
    AwaitingApproval,
    Rejected,
    Running,
    Applied,
    PartlyApplied,
    NotApplied,
}

impl BatchState {
    /// From the counts in `row`, for a batch that needs no further approval.
    pub(crate) fn once_released(row: &Row) -> Result<Self> {
        Ok(match (row.get::<usize>("open_rows")?, row.get::<usize>("applied_rows")?) {
            (0, 0) => Self::NotApplied,
            (0, applied) if applied == row.get::<usize>("all_rows")? => Self::Applied,
            (0, _) => Self::PartlyApplied,
            _ => Self::Running,
        })
    }
}

impl Batch {
    /// Rows that ended without moving credit.
    pub fn failed_rows(&self) -> usize {
        self.rows - self.applied_rows - self.open_rows
    }

    /// Whether nothing more can be sent until some unknown outcomes are settled.
    pub fn is_stalled(&self) -> bool {
        self.open_rows == self.unknown_rows || self.unknown_rows >= MAX_ROWS_UNDER_WAY
    }

    pub(super) fn entry(&self, actor: &Actor, action: Action) -> Result<Entry> {
        Ok(Entry {
            connection_id: Some(self.connection_id),
            allocation_id: Some(self.id.clone()),
            amount: Some(self.added.checked_add(self.reclaimed)?),
            ..Entry::by(actor, action, &self.file_name)
        })
    }
}

impl CreditDesk {
    /// Newest first.
    pub async fn batches(
        &self,
        actor: &Actor,
        connection: &str,
        paging: Paging,
    ) -> Result<Page<Batch>> {
        let connection = self.connections.connection(actor, connection).await?;
        let all = batches().then(sql!("AND connection_id = ?", connection.id));
        all.page(sql!("ORDER BY confirmed_at DESC"), paging, &self.db).await
    }

    pub async fn batch(&self, actor: &Actor, connection: &str, id: &str) -> Result<Batch> {
        load(self.connections.connection(actor, connection).await?.id, id, &self.db).await
    }
}

pub(super) async fn load<'a>(
    connection_id: i64,
    id: &str,
    target: impl Into<Target<'a>>,
) -> Result<Batch> {
    let found = batches().then(sql!("AND connection_id = ? AND id = ?", connection_id, id));
    found.optional(target).await?.ok_or(Error::not_found(CreditProblem::NoSuchBatch))
}

pub fn batches() -> Sql {
    let count = |rest: &'static str| {
        sql!("(SELECT COUNT(*) FROM allocations WHERE batch_id = batches.id").then(sql!(rest))
    };
    sql!("SELECT *, (SELECT COUNT(*) FROM approvals WHERE approvals.id = batches.id) AS needed_approval,
        (SELECT COUNT(*) FROM batches AS earlier WHERE earlier.connection_id = batches.connection_id
            AND earlier.fingerprint = batches.fingerprint AND earlier.confirmed_at < batches.confirmed_at) AS is_repeat,")
        .then_list([
            sql!("(SELECT CAST(COALESCE(SUM(amount), 0) AS BIGINT) FROM allocations WHERE batch_id = batches.id AND state = 'applied') AS applied"),
            count(") AS all_rows"),
            count("AND state = 'applied') AS applied_rows"),
            count("AND state = 'awaiting_approval') AS waiting_rows"),
            count("AND state = 'rejected') AS rejected_rows"),
            count("AND state = 'unknown') AS unknown_rows"),
            count("AND state IN ('awaiting_approval', 'queued', 'sending', 'unknown')) AS open_rows"),
        ])
        .then(sql!("FROM batches WHERE confirmed_at IS NOT NULL"))
}

impl FromRow for Batch {
    fn from_row(row: &Row) -> Result<Self> {
        let (rows, applied_rows, open_rows) =
            (row.get("all_rows")?, row.get("applied_rows")?, row.get("open_rows")?);
        let state = match () {
            () if row.get("waiting_rows")? => BatchState::AwaitingApproval,
            () if row.get("rejected_rows")? => BatchState::Rejected,
            () => BatchState::once_released(row)?,
        };
        Ok(Self {
            id: row.get("id")?,
            connection_id: row.get("connection_id")?,
            file_name: row.get("file_name")?,
            added: row.get("added")?,
            reclaimed: row.get("reclaimed")?,
            requester_id: row.get("requester_id")?,
            requester: row.get("requester")?,
            confirmed_at: row.get("confirmed_at")?,
            needed_approval: row.get("needed_approval")?,
            is_repeat: row.get("is_repeat")?,
            rows,
            applied_rows,
            applied: row.get("applied")?,
            open_rows,
            unknown_rows: row.get("unknown_rows")?,
            state,
        })
    }
}
