use access::prelude::*;
use customers::credit_in;
use model::{Credit, Page, Paging};

use crate::{
    CreditDesk,
    allocations::{Allocation, allocations},
};

const IN_ORDER: &str = "ORDER BY batch_row";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BatchRow {
    pub allocation: Allocation,
    /// The customer's credit as mirrored now.
    pub credit: Option<Credit>,
}

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum RowFilter {
    #[default]
    All,
    /// Those that ended without moving credit, and so are safe to upload again.
    Failed,
    Open,
}

impl CreditDesk {
    pub async fn batch_rows(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        filter: RowFilter,
        paging: Paging,
    ) -> Result<Page<BatchRow>> {
        rows(&self.batch(actor, connection, id).await?.id, filter)
            .page(sql!(IN_ORDER), paging, &self.db)
            .await
    }

    pub async fn all_batch_rows(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        filter: RowFilter,
    ) -> Result<Vec<BatchRow>> {
        rows(&self.batch(actor, connection, id).await?.id, filter)
            .then(sql!(IN_ORDER))
            .all(&self.db)
            .await
    }
}

fn rows(batch_id: &str, filter: RowFilter) -> Sql {
    let condition = match filter {
        RowFilter::All => "",
        RowFilter::Failed => "AND ended_at IS NOT NULL AND state <> 'applied'",
        RowFilter::Open => "AND ended_at IS NULL",
    };
    sql!("SELECT found.*, credit_total, credit_available FROM (")
        .then(allocations())
        .then(sql!("WHERE batch_id = ?", batch_id))
        .then(sql!(condition))
        .then(sql!(") AS found JOIN customers USING (connection_id, uin)"))
}

impl FromRow for BatchRow {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self { allocation: Allocation::from_row(row)?, credit: credit_in(row)? })
    }
}
