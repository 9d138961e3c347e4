//! Exchange rates, which staff enter for each month.

use model::{Currency, Exchange, Month, Permission, Problem};

use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::{Action, Entry},
    db::{FromRow, Row, Target, sql},
};

impl Desk {
    pub async fn exchange_rates(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Vec<Exchange>> {
        rates_of(self.connection(actor, connection).await?.id, month, &self.db).await
    }

    /// For the month's statements that have yet to be issued.
    pub async fn set_exchange_rate(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        (from, to): (Currency, Currency),
        typed: &str,
    ) -> Result<Exchange> {
        actor.require(Permission::Bill)?;
        let connection_id = self.connection(actor, connection).await?.id;
        let rate = if from == to { Err(Problem::NotAChoice) } else { typed.parse() };
        let rate = rate.map_err(|problem| Error::invalid("rate", problem))?;
        let new = Exchange { from, to, rate };

        let mut tx = self.db.write().await?;
        let rates = rates_of(connection_id, month, &mut tx).await?;
        let old = Exchange::find(&rates, from, to);
        if old == Some(new) {
            return Ok(new);
        }
        let upsert = sql!(
            "INSERT INTO exchange_rates (connection_id, month, from_currency, to_currency, rate) VALUES (?, ?, ?, ?, ?)
             ON CONFLICT (connection_id, month, from_currency, to_currency) DO UPDATE SET rate = excluded.rate",
            connection_id,
            month,
            from,
            to,
            rate
        );
        upsert.run(&mut tx).await?;
        let entry = Entry {
            connection_id: Some(connection_id),
            old_value: old.map(|old| old.to_string()),
            new_value: Some(new.to_string()),
            ..Entry::by(actor, Action::RateSet, &month.to_string())
        };
        self.audit(&mut tx, entry).await?;
        tx.commit().await.map(|()| new)
    }
}

pub(crate) async fn rates_of<'a>(
    connection_id: i64,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Exchange>> {
    let rates = sql!(
        "SELECT * FROM exchange_rates WHERE connection_id = ? AND month = ? ORDER BY to_currency, from_currency",
        connection_id,
        month
    );
    rates.all(target).await
}

impl FromRow for Exchange {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            from: row.get("from_currency")?,
            to: row.get("to_currency")?,
            rate: row.get("rate")?,
        })
    }
}
