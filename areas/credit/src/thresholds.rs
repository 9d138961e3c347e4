//! Below what an amount of credit counts as low.

use std::collections::HashMap;

use access::prelude::*;
use platform::{
    Marked,
    db::{stored_as_json, to_json},
    form::Form,
};
use serde::{Deserialize, Serialize};

use crate::CreditDesk;

const MAX_DAYS: u16 = 365;

/// Available credit is low when it is below any of these.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Thresholds {
    pub amount: Option<Amount>,
    /// Of total credit.
    pub percent: Option<u16>,
    pub days: Option<u16>,
}
stored_as_json!(Thresholds);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Threshold {
    Amount(Amount),
    Percent(u16),
    Days(u16),
}

/// A blank switches that measure off.
#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedThresholds {
    pub amount: String,
    pub percent: String,
    pub days: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub enum Scope {
    /// The partner's own credit.
    Pool,
    /// The partner's own account with the vendor.
    Balance,
    /// Every customer who has no thresholds of their own.
    Customers,
    #[strum(to_string = "{0}")]
    Customer(Uin),
}

impl std::str::FromStr for Scope {
    type Err = model::Problem;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        match text {
            "pool" => Ok(Self::Pool),
            "balance" => Ok(Self::Balance),
            "customers" => Ok(Self::Customers),
            uin => uin.parse().map(Self::Customer),
        }
    }
}

impl Thresholds {
    pub fn each(self) -> impl Iterator<Item = Threshold> {
        [
            self.amount.map(Threshold::Amount),
            self.percent.map(Threshold::Percent),
            self.days.map(Threshold::Days),
        ]
        .into_iter()
        .flatten()
    }
}

/// All that is set for one connection.
pub struct StoredThresholds(HashMap<String, Thresholds>);

impl StoredThresholds {
    pub async fn load<'a>(connection_id: i64, target: impl Into<Target<'a>>) -> Result<Self> {
        let all = sql!(
            "SELECT scope, thresholds FROM alert_thresholds WHERE connection_id = ?",
            connection_id
        );
        Ok(Self(all.all(target).await?.into_iter().collect()))
    }

    fn own(&self, scope: Scope) -> Option<Thresholds> {
        self.0.get(&scope.to_string()).copied()
    }

    pub fn of(&self, scope: Scope) -> Thresholds {
        self.own(scope).unwrap_or_else(|| match scope {
            Scope::Pool => Thresholds { amount: None, percent: Some(10), days: None },
            Scope::Balance | Scope::Customers => {
                Thresholds { amount: None, percent: Some(10), days: Some(7) }
            }
            Scope::Customer(_) => self.of(Scope::Customers),
        })
    }
}

impl Marked for Thresholds {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl CreditDesk {
    /// Those that apply, and whether they were set for this very scope.
    pub async fn thresholds(
        &self,
        actor: &Actor,
        connection: &str,
        scope: Scope,
    ) -> Result<(Thresholds, bool)> {
        let stored = StoredThresholds::load(
            self.connections.connection(actor, connection).await?.id,
            &self.db,
        )
        .await?;
        Ok((stored.of(scope), stored.own(scope).is_some()))
    }

    /// `None` goes back to the default.
    pub async fn set_thresholds(
        &self,
        actor: &Actor,
        connection: &str,
        scope: Scope,
        typed: Option<&TypedThresholds>,
    ) -> Result<()> {
        actor.require(Permission::EditCustomers)?;
        let connection = self.connections.connection(actor, connection).await?;
        let mut entry = match scope {
            Scope::Customer(uin) => self
                .customers
                .mirrored_customer(connection.id, uin)
                .await?
                .entry(actor, Action::ThresholdsChanged),
            _ => Entry {
                connection_id: Some(connection.id),
                ..Entry::by(actor, Action::ThresholdsChanged, &scope.to_string())
            },
        };
        let new = typed.map(TypedThresholds::check).transpose()?;

        let mut tx = self.db.write().await?;
        let before = StoredThresholds::load(connection.id, &mut tx).await?;
        if before.own(scope) == new {
            return Ok(());
        }
        actor.require_unchanged(&before.of(scope))?;
        let key = scope.to_string();
        sql!(
            "DELETE FROM alert_thresholds WHERE connection_id = ? AND scope = ?",
            connection.id,
            key
        )
        .run(&mut tx)
        .await?;
        if let Some(new) = new {
            sql!(
                "INSERT INTO alert_thresholds (connection_id, scope, thresholds) VALUES (?, ?, ?)",
                connection.id,
                key,
                new
            )
            .run(&mut tx)
            .await?;
        }
        let after = StoredThresholds::load(connection.id, &mut tx).await?;
        (entry.old_value, entry.new_value) =
            (Some(to_json(&before.of(scope))), Some(to_json(&after.of(scope))));
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}

impl TypedThresholds {
    fn check(&self) -> Result<Thresholds> {
        let mut checks = Checks::default();
        let count =
            |typed: &str, limit| input::unless_blank(typed, |typed| input::count(typed, limit));
        let amount =
            checks.field(TypedThresholds::AMOUNT, input::unless_blank(&self.amount, input::limit));
        let percent = checks.field(
            TypedThresholds::PERCENT,
            count(self.percent.trim().trim_end_matches(['%', '％']), 100),
        );
        let days = checks.field(TypedThresholds::DAYS, count(&self.days, MAX_DAYS));
        match (amount, percent, days) {
            (Some(amount), Some(percent), Some(days)) => Ok(Thresholds { amount, percent, days }),
            _ => Err(checks.into_error()),
        }
    }
}
