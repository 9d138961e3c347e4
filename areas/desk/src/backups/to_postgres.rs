//! Moves a SQLite installation. The source is retired before the copy counts, so that at no moment
//! can both send the same allocation.

use access::{Hold, prelude::*};
use anyhow::{Context, anyhow};

use super::{Aftermath, Contents, load::load, restore::is_in_use, take::draft_backup};
use crate::Desk;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Copied {
    pub contents: Contents,
    /// If the source had been retired already. An earlier copy may then have carried on its work.
    pub aftermath: Option<Aftermath>,
}

impl Desk {
    /// Fills this desk's empty PostgreSQL from the SQLite database in its data folder.
    pub async fn copy_from_sqlite(&self, actor: &Actor) -> Result<Copied> {
        actor.require(Permission::ManageSettings)?;
        if self.db.is_sqlite() {
            return Err(anyhow!("the database URL must start with postgres://").into());
        }
        let source = self.db.open_predecessor(&self.data_dir).await?;
        let mut tx = self.db.write_at_length().await?;
        if is_in_use(&mut tx).await? {
            return Err(
                anyhow!("the PostgreSQL database is not empty, so nothing was copied").into()
            );
        }

        let mut source_tx = source.lock().await?;
        let was_retired = source.is_retired(&mut source_tx).await?;
        let (file, checked) =
            draft_backup(&source, self.now(), &self.data_dir.join("copy")).await?;
        // Or the entry below would be unsealed, and the audit log would no longer verify.
        self.check_key_of(&checked.secrets)?;
        load(&self.db, file.draft(), &checked, &mut tx).await?;
        self.access.audit(&mut tx, Entry::by(actor, Action::CopiedToPostgres, "")).await?;
        let mut aftermath = None;
        if was_retired {
            // Its last entry is from before it was retired.
            let last: Option<Timestamp> =
                sql!("SELECT MAX(at) FROM audit_entries").one(&mut source_tx).await?;
            let since = last.unwrap_or(checked.contents.taken_at);
            Hold::begin(since, &mut tx).await?;
            aftermath = Some(self.doubt_what_was_open(actor, since, &mut tx).await?);
        }
        source_tx.retire().await?;
        source_tx.commit().await?;
        tx.commit().await.context("the copy may not have been saved; run this command again")?;
        Ok(Copied { contents: checked.contents, aftermath })
    }
}
