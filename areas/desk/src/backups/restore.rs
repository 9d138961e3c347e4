use std::{
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

use access::{Hold, prelude::*};
use anyhow::{Context, anyhow};
use billing::invoices::Kind;
use platform::{db::Setting, readable_id};

use super::{
    Aftermath, Contents,
    check::{Checked, check},
    format::open,
    load::load,
    revocations::Revocations,
    spent::Spent,
    take::{draft_backup, unwritten},
};
use crate::Desk;

/// What to do with a backup that has secrets which the master key does not open.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnreadableSecrets {
    Refuse,
    Accept,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Restored {
    pub contents: Contents,
    /// A backup of what was there before, unless that was nothing.
    pub replaced: Option<PathBuf>,
    /// Those that were given out after the backup. Their documents are only in `replaced`.
    pub skipped_numbers: Vec<(Kind, RangeInclusive<i64>)>,
    pub aftermath: Aftermath,
}

impl Desk {
    /// In one transaction, so a running server sees the old data and then the new.
    pub async fn restore(
        &self,
        actor: &Actor,
        path: &Path,
        unreadable: UnreadableSecrets,
    ) -> Result<Restored> {
        actor.require(Permission::ManageSettings)?;
        let backup = open(path)?;
        let checked = check(&backup, &self.db).await?;
        if unreadable == UnreadableSecrets::Refuse {
            self.check_opens(&checked)?;
        }

        let mut tx = self.db.write_at_length().await?;
        let (mut replaced, mut key) = (None, None);
        if is_in_use(&mut tx).await? {
            let time = self.now().strftime("%Y%m%dT%H%M%SZ");
            let path =
                self.data_dir.join(readable_id(&format!("before-restore-{time}-")) + ".backup");
            let drafted = draft_backup(&self.db, self.now(), &path).await;
            let (file, _) = drafted.context(
                "cannot save what is there now; if that is damaged, restore into an empty database",
            )?;
            replaced = Some((file, path));
        }
        if self.has_right_master_key(&mut tx).await? == Some(true) {
            key = Some(self.sealing_key(&mut tx).await?);
        }
        let (spent, hold) = (Spent::read(&mut tx).await?, Hold::stored(&mut tx).await?);
        let mut revocations = None;
        if has_lived_on_from(&checked, &mut tx).await? {
            revocations = Some(Revocations::read(&mut tx).await?);
        }

        load(&self.db, &backup, &checked, &mut tx).await?;
        let Contents { taken_at, .. } = checked.contents;
        let skipped_numbers = spent.carry_on(&mut tx).await?;
        match revocations {
            None => Hold::begin(taken_at, &mut tx).await?,
            Some(revocations) => {
                Box::pin(revocations.carry_on(self.now(), &mut tx)).await?;
                match hold {
                    Some(hold) => hold.store(&mut tx).await?,
                    None => Hold::end(&mut tx).await?,
                }
            }
        }
        // Or a backup from before a rotation would bring the old key back into use.
        if let Some(key) = key.or_else(|| self.vault.keys().ok()?.newest()) {
            self.access.reseal_secrets(&key, &mut tx).await?;
        }

        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let note = Some(format!("{taken_at:.0}"));
        self.access
            .audit(&mut tx, Entry { note, ..Entry::by(actor, Action::Restored, &file_name) })
            .await?;
        let aftermath = self.doubt_what_was_open(actor, taken_at, &mut tx).await?;
        let replaced = replaced.map(|(file, path)| file.put_in_place().map(|()| path));
        let replaced = replaced.transpose().map_err(unwritten)?;
        tx.commit().await?;
        Ok(Restored { contents: checked.contents, replaced, skipped_numbers, aftermath })
    }

    fn check_opens(&self, Checked { secrets, .. }: &Checked) -> anyhow::Result<()> {
        let failures =
            secrets.iter().filter_map(|one| self.vault.open(&one.sealed, &one.owner).err());
        let failures = Vec::from_iter(failures);
        let Some(first) = failures.first() else { return Ok(()) };
        Err(anyhow!(
            "{} of the backup's {} secrets do not open: {first:#}. Put that installation's master.key \
             in the data folder, or if it is lost for good add --without-master-key",
            failures.len(),
            secrets.len()
        ))
    }
}

/// Whether the present database went through the backup's last moment, and so knows what came after.
async fn has_lived_on_from(backup: &Checked, tx: &mut Tx) -> Result<bool> {
    let (id, at) = backup.last_entry.unzip();
    sql!("SELECT id FROM audit_entries WHERE id = ? AND at = ?", id, at).exists(tx).await
}

/// Whether it holds anything that a person made. Merely starting a server makes none of these.
pub(super) async fn is_in_use<'a>(target: impl Into<Target<'a>>) -> Result<bool> {
    sql!("SELECT id FROM users UNION ALL SELECT id FROM connections UNION ALL SELECT id FROM audit_entries")
        .exists(target)
        .await
}
