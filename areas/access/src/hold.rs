//! After a restore that could not learn what happened since its backup, whatever that may have
//! turned back waits for an admin: numbers, tokens, and everyone else's way in.

use model::Permission;
use platform::{db::Setting, prelude::*};
use serde::{Deserialize, Serialize};

use crate::{AccessDesk, Actor};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hold {
    /// That of the backup. Whatever came later is unknown.
    pub taken_at: Timestamp,
    /// Those up to these ids come from the backup.
    pub(crate) last_user_id: i64,
    pub(crate) last_token_id: i64,
}

impl Setting for Hold {
    const NAME: &'static str = "restore_hold";
}

impl Hold {
    /// On all that the database holds now.
    pub async fn begin(taken_at: Timestamp, tx: &mut Tx) -> Result<()> {
        // A backup that was taken during a hold is in doubt from that one's time.
        let taken_at = Self::stored(&mut *tx).await?.map_or(taken_at, |earlier| earlier.taken_at);
        let last_ids = sql!(
            "SELECT (SELECT COALESCE(MAX(id), 0) FROM users), (SELECT COALESCE(MAX(id), 0) FROM api_tokens)"
        );
        let (last_user_id, last_token_id) = last_ids.one(&mut *tx).await?;
        Self { taken_at, last_user_id, last_token_id }.store(tx).await
    }

    pub async fn end(tx: &mut Tx) -> Result<()> {
        sql!("DELETE FROM settings WHERE name = ?", Self::NAME).run(tx).await.map(drop)
    }
}

impl AccessDesk {
    pub async fn restore_hold(&self, actor: &Actor) -> Result<Option<Hold>> {
        actor.require(Permission::ManageSettings)?;
        Hold::stored(&self.db).await
    }
}
