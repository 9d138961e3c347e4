use serde::{Serialize, de::DeserializeOwned};

use super::{Target, Tx, from_json, sql, to_json};
use crate::Result;

/// A setting of the whole installation, which has its default until it is stored.
pub(crate) trait Setting: Default + Serialize + DeserializeOwned {
    const NAME: &'static str;

    async fn load<'a>(target: impl Into<Target<'a>>) -> Result<Self> {
        let stored = sql!("SELECT value FROM settings WHERE name = ?", Self::NAME);
        let Some(json) = stored.optional(target).await? else { return Ok(Self::default()) };
        // Falling back on the default would quietly switch approvals off.
        Ok(from_json(json)
            .ok_or_else(|| anyhow::anyhow!("the setting {} is damaged", Self::NAME))?)
    }

    async fn store(&self, tx: &mut Tx) -> Result<()> {
        let upsert = sql!(
            "INSERT INTO settings (name, value) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value",
            Self::NAME,
            to_json(self),
        );
        upsert.run(tx).await.map(drop)
    }
}
