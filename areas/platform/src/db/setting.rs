use anyhow::Context;
use futures::{FutureExt, TryFutureExt, future::BoxFuture};
use serde::{Serialize, de::DeserializeOwned};

use super::{Target, Tx, from_json, sql, to_json};
use crate::Result;

/// A setting of the whole installation.
pub trait Setting: Serialize + DeserializeOwned + 'static {
    const NAME: &'static str;

    /// `None` until it is stored.
    fn stored<'a>(target: impl Into<Target<'a>>) -> BoxFuture<'a, Result<Option<Self>>> {
        let rows = sql!("SELECT value FROM settings WHERE name = ?", Self::NAME).all(target);
        // Falling back on the default would quietly switch approvals off.
        let read = |json| {
            from_json(json).with_context(|| format!("the setting {} is damaged", Self::NAME))
        };
        Box::pin(async move { Ok(rows.await?.pop().map(read).transpose()?) })
    }

    fn load<'a>(target: impl Into<Target<'a>>) -> BoxFuture<'a, Result<Self>>
    where
        Self: Default,
    {
        Self::stored(target).map_ok(Option::unwrap_or_default).boxed()
    }

    fn store<'a>(&self, tx: &'a mut Tx) -> BoxFuture<'a, Result<()>> {
        let upsert = sql!(
            "INSERT INTO settings (name, value) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value",
            Self::NAME,
            to_json(self),
        );
        upsert.run(tx).map_ok(drop).boxed()
    }
}
