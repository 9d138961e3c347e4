use std::{io, path::Path, pin::pin};

use access::prelude::*;
use anyhow::anyhow;
use futures::TryStreamExt;
use platform::{Outage, PrivateFile, db::Db};

use super::{
    Contents,
    check::{Checked, check},
    format::{Header, Reader, TableHeader, Writer, open},
    restore::is_in_use,
};
use crate::Desk;

impl Desk {
    /// It replaces an earlier backup at `path`, and no other file.
    pub async fn back_up(&self, actor: &Actor, path: &Path) -> Result<Contents> {
        actor.require(Permission::ManageSettings)?;
        let is_taken = path.metadata().is_ok_and(|old| old.is_file() && old.len() > 0);
        if is_taken && open(path).and_then(|file| Reader::from_start(&file)).is_err() {
            return Err(anyhow!("that file exists and is no backup, so it was left alone").into());
        }
        let (file, checked) = draft_backup(&self.db, self.now(), path).await?;
        // A mistyped data folder is made afresh, and must not cost the last good backup.
        if is_taken && !is_in_use(&self.db).await? {
            return Err(anyhow!(
                "the database is empty, so the earlier backup was kept; check --data-dir and --database-url"
            )
            .into());
        }
        file.put_in_place().map_err(unwritten)?;
        Ok(checked.contents)
    }
}

/// Writes it beside `path`, and reads it back. `now` is from before this call.
pub(super) async fn draft_backup(
    db: &Db,
    now: Timestamp,
    path: &Path,
) -> Result<(PrivateFile, Checked)> {
    let schema = db.schema().await?;
    let mut file = PrivateFile::replacing(path).map_err(unwritten)?;
    let header = Header { schema: schema.version, taken_at: now };
    let mut writer = Writer::begin(&mut file, &header).map_err(unwritten)?;
    let mut snapshot = db.snapshot(&schema).await?;
    for table in &schema.tables {
        let header = TableHeader {
            table: table.name.clone(),
            columns: table.columns.iter().map(|column| column.name.clone()).collect(),
            rows: table.count(&mut snapshot).await?,
            last_id: table.last_id(&mut snapshot).await?,
        };
        writer.line(&header).map_err(unwritten)?;
        let mut rows = pin!(table.rows(&mut snapshot));
        while let Some(row) = rows.try_next().await? {
            writer.line(&row).map_err(unwritten)?;
        }
    }
    snapshot.commit().await?;
    writer.finish().map_err(unwritten)?;
    let checked = check(file.draft(), db).await?;
    Ok((file, checked))
}

pub(super) fn unwritten(error: io::Error) -> Error {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    let is_full = matches!(error.kind(), StorageFull | QuotaExceeded | FileTooLarge);
    let error = anyhow::Error::from(error);
    Error::Internal(if is_full { error.context(Outage::DiskFull) } else { error })
}
