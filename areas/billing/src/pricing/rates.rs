//! Exchange rates, which staff enter for each month and for the whole business.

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
    pub async fn exchange_rates(&self, actor: &Actor, month: Month) -> Result<Vec<Exchange>> {
        actor.require(Permission::Read)?;
        rates_of(month, &self.db).await
    }

    /// What there is to ask about a typed rate. Changes nothing.
    pub async fn question_rate(
        &self,
        actor: &Actor,
        month: Month,
        (from, to): (Currency, Currency),
        typed: &str,
    ) -> Result<RateQuestion> {
        actor.require(Permission::Bill)?;
        actor.require_unlimited()?;
        let readings = if from == to { Err(Problem::NotAChoice) } else { Rate::readings(typed) };
        let readings = readings.map_err(|problem| Error::invalid(TypedRate::RATE, problem))?;
        let all = sql!(
            "SELECT * FROM exchange_rates WHERE from_currency = ? AND to_currency = ?
             ORDER BY month, rate",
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

    /// For the month's invoices that have yet to be issued.
    pub async fn set_exchange_rate(
        &self,
        actor: &Actor,
        month: Month,
        (from, to): (Currency, Currency),
        typed: &TypedRate,
    ) -> Result<RateOutcome> {
        let question = self.question_rate(actor, month, (from, to), &typed.rate).await?;
        let Some(new) = question.answer(&typed.meant) else {
            return Ok(RateOutcome::Unsure(question));
        };
        let mut tx = self.db.write().await?;
        let rates = rates_of(month, &mut tx).await?;
        let old = Exchange::find(&rates, from, to);
        if old == Some(new) {
            return Ok(RateOutcome::Saved(new));
        }
        actor.require_unchanged(&old)?;
        sql!(
            "DELETE FROM exchange_rates WHERE month = ? AND from_currency = ? AND to_currency = ?",
            month,
            from,
            to
        )
        .run(&mut tx)
        .await?;
        sql!("INSERT INTO exchange_rates (month, from_currency, to_currency, rate) VALUES (?, ?, ?, ?)", month, from, to, new.rate)
            .run(&mut tx)
            .await?;
        let entry = Entry {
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

/// A pair for which two connections had different rates, before there was one for the whole business, has none.
pub(crate) async fn rates_of<'a>(
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Exchange>> {
    let rates = sql!(
        "SELECT month, from_currency, to_currency, MAX(rate) AS rate FROM exchange_rates WHERE month = ?
         GROUP BY month, from_currency, to_currency HAVING COUNT(*) = 1 ORDER BY to_currency, from_currency",
        month
    );
    Ok(rates.all(target).await?.into_iter().map(|OfMonth(_, rate)| rate).collect())
}

/// For estimates: the month's own first, and then those of each month before it.
pub(crate) async fn latest_rates<'a>(
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Exchange>> {
    let rates =
        sql!("SELECT * FROM exchange_rates WHERE month <= ? ORDER BY month DESC, rate", month);
    let mut latest = Vec::new();
    for OfMonth(_, rate) in rates.all(target).await? {
        if Exchange::find(&latest, rate.from, rate.to).is_none() {
            latest.push(rate);
        }
    }
    Ok(latest)
}

impl FromRow for OfMonth {
    fn from_row(row: &Row) -> Result<Self> {
        let (from, to) = (row.get("from_currency")?, row.get("to_currency")?);
        Ok(Self(row.get("month")?, Exchange { from, to, rate: row.get("rate")? }))
    }
}
