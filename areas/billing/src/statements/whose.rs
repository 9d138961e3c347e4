use std::collections::BTreeMap;

use access::prelude::*;
use customers::CustomerRow;

/// A run of a connection's customers, by UIN, so that the same few queries serve one, some or all.
#[derive(Debug, Clone, Copy)]
pub struct Whose {
    pub(crate) connection_id: i64,
    pub(crate) first: i64,
    pub(crate) last: i64,
}

impl Whose {
    pub fn all(connection_id: i64) -> Self {
        Self { connection_id, first: 0, last: i64::MAX }
    }

    pub fn of(connection_id: i64, only: Option<Uin>) -> Self {
        only.map_or(Self::all(connection_id), |uin| CustomerRow { connection_id, uin }.into())
    }

    /// The `WHERE` clause that finds their rows in any table.
    pub fn only(self) -> Sql {
        sql!(
            "WHERE connection_id = ? AND uin BETWEEN ? AND ?",
            self.connection_id,
            self.first,
            self.last
        )
    }
}

impl From<CustomerRow> for Whose {
    fn from(CustomerRow { connection_id, uin }: CustomerRow) -> Self {
        Self { connection_id, first: uin.number(), last: uin.number() }
    }
}

/// Former ones too.
pub(crate) async fn customer_names<'a>(
    whose: Whose,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<Uin, String>> {
    let names = sql!("SELECT uin, name FROM customers").then(whose.only());
    Ok(names.all::<(Uin, String)>(target).await?.into_iter().collect())
}
