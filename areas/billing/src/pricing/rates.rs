//! Exchange rates, which staff enter for each month.

use access::prelude::*;
use model::{Currency, Exchange, Rate};
use platform::form::Form;
use serde::Deserialize;

use crate::BillingDesk;

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedRate {
    pub rate: String,
    /// The reading that the person chose when they were asked.
    #[serde(default)]
    #[form(hidden)]
    pub meant: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum RateOutcome {
    Saved(Exchange),
    Unsure(RateQuestion),
}

/// For a rate that can be read in two ways, is the pair's first, or is far from its last.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RateQuestion {
    pub readings: Vec<Exchange>,
    pub last: Option<(Month, Exchange)>,
}

struct OfMonth(Month, Exchange);

impl BillingDesk {
    pub async fn exchange_rates(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Vec<Exchange>> {
        rates_of(self.connections.connection(actor, connection).await?.id, month, &self.db).await
    }

    /// What there is to ask about a typed rate. Changes nothing.
    pub async fn question_rate(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        (from, to): (Currency, Currency),
        typed: &str,
    ) -> Result<RateQuestion> {
        actor.require(Permission::Bill)?;
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let readings = if from == to { Err(Problem::NotAChoice) } else { Rate::readings(typed) };
        let readings = readings.map_err(|problem| Error::invalid(TypedRate::RATE, problem))?;
        let all = sql!(
            "SELECT * FROM exchange_rates WHERE connection_id = ? AND from_currency = ? AND to_currency = ?
             ORDER BY month",
            connection_id,
            from,
            to
        );
        let all: Vec<OfMonth> = all.all(&self.db).await?;
        let last = all.iter().rfind(|OfMonth(its, _)| *its <= month).or(all.first());
        Ok(RateQuestion {
            readings: readings.into_iter().map(|rate| Exchange { from, to, rate }).collect(),
            last: last.map(|&OfMonth(month, rate)| (month, rate)),
        })
    }

    /// For the month's statements that have yet to be issued.
    pub async fn set_exchange_rate(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        (from, to): (Currency, Currency),
        typed: &TypedRate,
    ) -> Result<RateOutcome> {
        let question =
            self.question_rate(actor, connection, month, (from, to), &typed.rate).await?;
        let Some(new) = question.answer(&typed.meant) else {
            return Ok(RateOutcome::Unsure(question));
        };
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let mut tx = self.db.write().await?;
        let rates = rates_of(connection_id, month, &mut tx).await?;
        let old = Exchange::find(&rates, from, to);
        if old == Some(new) {
            return Ok(RateOutcome::Saved(new));
        }
        actor.require_unchanged(&old)?;
        let upsert = sql!(
            "INSERT INTO exchange_rates (connection_id, month, from_currency, to_currency, rate) VALUES (?, ?, ?, ?, ?)
             ON CONFLICT (connection_id, month, from_currency, to_currency) DO UPDATE SET rate = excluded.rate",
            connection_id,
            month,
            from,
            to,
            new.rate
        );
        upsert.run(&mut tx).await?;
        let entry = Entry {
            connection_id: Some(connection_id),
            old_value: old.map(|old| old.to_string()),
            new_value: Some(new.to_string()),
            ..Entry::by(actor, Action::RateSet, &month.to_string())
        };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await.map(|()| RateOutcome::Saved(new))
    }
}

impl RateQuestion {
    fn answer(&self, meant: &str) -> Option<Exchange> {
        match (self.readings.as_slice(), self.last) {
            (&[only], Some((_, last))) if only.rate.is_near(last.rate) => Some(only),
            (readings, _) => readings.iter().copied().find(|one| meant.parse() == Ok(one.rate)),
        }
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
    Ok(rates.all(target).await?.into_iter().map(|OfMonth(_, rate)| rate).collect())
}

impl FromRow for OfMonth {
    fn from_row(row: &Row) -> Result<Self> {
        let (from, to) = (row.get("from_currency")?, row.get("to_currency")?);
        Ok(Self(row.get("month")?, Exchange { from, to, rate: row.get("rate")? }))
    }
}
