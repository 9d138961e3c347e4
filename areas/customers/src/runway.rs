//! How long a customer's credit will last.

use access::prelude::*;
use futures::stream::BoxStream;
use model::Credit;

use crate::{Customer, Standing, credit_in, customer::customers_of};

/// A whole week, so that weekends do not sway the rate.
pub const RATE_DAYS: usize = 7;

/// As much of a customer as tells whether they are running out.
pub struct Runway {
    pub uin: Uin,
    pub name: String,
    pub standing: Standing,
    pub credit: Option<Credit>,
    pub daily_spend: Option<Amount>,
}

/// Of every current customer. One by one, since an idle server asks every few seconds.
pub fn runways<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> BoxStream<'a, Result<Runway>> {
    sql!("SELECT uin, name, standing, credit_total, credit_available, daily_spend FROM (")
        .then(customers_of(connection_id))
        .then(sql!("AND left_at IS NULL) AS present ORDER BY uin"))
        .stream(target)
}

impl FromRow for Runway {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            uin: row.get("uin")?,
            name: row.get("name")?,
            standing: row.get("standing")?,
            credit: credit_in(row)?,
            daily_spend: row.get("daily_spend")?,
        })
    }
}

impl Runway {
    pub fn days_left(&self) -> Option<i64> {
        self.credit?.days_left(self.daily_spend?)
    }
}

impl Customer {
    /// `None` when they spend nothing, or when that is not known.
    pub fn days_left(&self) -> Option<i64> {
        self.credit?.days_left(self.daily_spend?)
    }
}
