//! The one way in which a change that must run once moves from state to state.
//!
//! A step that its table does not list is refused, and its `UPDATE` names the state that it leaves.
//! So of two nodes that would send the same thing, one finds nothing to claim.

use std::fmt::Debug;

use access::prelude::*;
use anyhow::anyhow;
use platform::db::ToValue;

pub trait Lifecycle: Copy + Eq + Debug + ToValue + Send + Sync + 'static {
    const COLUMN: &'static str;

    /// The transition table.
    fn may_become(self) -> &'static [Self];
}

#[must_use]
pub struct Step<S> {
    table: &'static str,
    from: S,
    to: S,
    columns: Vec<Sql>,
}

impl<S: Lifecycle> Step<S> {
    pub fn new(table: &'static str, from: S, to: S) -> Self {
        Self { table, from, to, columns: vec![sql!(S::COLUMN).then(sql!("= ?", to))] }
    }

    /// Other columns that change with the state, as they would follow `SET`.
    pub fn setting(mut self, columns: Sql) -> Self {
        self.columns.push(columns);
        self
    }

    /// For a row that this transaction has read in the state that is left.
    pub async fn take(self, id: &str, tx: &mut Tx) -> Result<()> {
        let from = self.from;
        match self.take_where(sql!("id = ?", id), tx).await? {
            1 => Ok(()),
            _ => Err(anyhow!("{id} is no longer {from:?}").into()),
        }
    }

    /// Returns how many of these rows were in the state that is left.
    pub async fn take_where(self, which: Sql, tx: &mut Tx) -> Result<u64> {
        let Self { table, from, to, columns } = self;
        if !from.may_become().contains(&to) {
            return Err(anyhow!("a row of {table} cannot go from {from:?} to {to:?}").into());
        }
        let leaving = sql!("WHERE").then(sql!(S::COLUMN)).then(sql!("= ? AND", from));
        let update = sql!("UPDATE").then(sql!(table)).then(sql!("SET")).then_list(columns);
        update.then(leaving).then(which).run(tx).await
    }
}
