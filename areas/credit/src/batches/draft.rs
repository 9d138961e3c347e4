//! An upload that its uploader has yet to confirm. Nobody else sees it.

use std::time::Duration;

use access::prelude::*;
use platform::{UploadSource, readable_id};

use super::{BatchPreview, Upload, sheet::Sheet};
use crate::{CreditDesk, requests::Subject};

const KEPT_FOR: Duration = Duration::from_hours(24);
const MAX_DRAFTS_PER_PERSON: i64 = 10;
const MAX_FILE_NAME_CHARS: usize = 120;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Draft {
    /// Empty for pasted cells.
    pub file_name: String,
    pub preview: BatchPreview,
}

impl CreditDesk {
    /// Returns the draft's id, which the batch keeps.
    pub async fn upload_batch(
        &self,
        actor: &Actor,
        connection: &str,
        upload: Upload,
    ) -> Result<String> {
        actor.require(Permission::MoveCredit)?;
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let file_name: String = match &upload.source {
            UploadSource::File { name, .. } => {
                input::visible(name).take(MAX_FILE_NAME_CHARS).collect()
            }
            UploadSource::Pasted(cells) if cells.trim().is_empty() => {
                return Err(Error::invalid("file", Problem::NothingUploaded));
            }
            UploadSource::Pasted(_) => String::new(),
        };
        upload.source.check_encoding()?;
        let sheet = Sheet::read(upload).await?;
        if !sheet.rows.is_empty() {
            self.refresh_credit(actor, connection).await?;
        }

        let id = readable_id(Subject::Batch.id_prefix());
        let mut tx = self.db.write().await?;
        sql!(
            "INSERT INTO batches (id, connection_id, file_name, sheet, fingerprint, requester_id, requester, created_at)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            id,
            connection_id,
            file_name,
            sheet,
            sheet.fingerprint(),
            actor.user_id(),
            actor.name(),
            self.now(),
        )
        .run(&mut tx)
        .await?;
        sql!(
            "DELETE FROM batches WHERE confirmed_at IS NULL AND requester_id = ? AND ordinal NOT IN (
                 SELECT ordinal FROM batches WHERE confirmed_at IS NULL AND requester_id = ? ORDER BY ordinal DESC LIMIT ?)",
            actor.user_id(),
            actor.user_id(),
            MAX_DRAFTS_PER_PERSON,
        )
        .run(&mut tx)
        .await?;
        tx.commit().await?;
        Ok(id)
    }

    /// `None` if the actor has no such draft, as when it has been confirmed.
    pub async fn batch_draft(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
    ) -> Result<Option<Draft>> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        self.load_draft(actor, connection_id, id, &mut (&self.db).into()).await
    }

    pub(super) async fn load_draft(
        &self,
        actor: &Actor,
        connection_id: i64,
        id: &str,
        target: &mut Target<'_>,
    ) -> Result<Option<Draft>> {
        let found = sql!(
            "SELECT file_name, sheet FROM batches
             WHERE connection_id = ? AND id = ? AND confirmed_at IS NULL AND requester_id IS NOT DISTINCT FROM ?",
            connection_id,
            id,
            actor.user_id(),
        );
        let Some((file_name, sheet)) = found.optional(&mut *target).await? else { return Ok(None) };
        Ok(Some(Draft {
            file_name,
            preview: self.preview_sheet(actor, connection_id, sheet, target).await?,
        }))
    }

    pub async fn sweep_batch_drafts(&self) -> Result<()> {
        let sweep = sql!(
            "DELETE FROM batches WHERE confirmed_at IS NULL AND created_at < ?",
            self.now() - KEPT_FOR
        );
        sweep.run(&self.db).await.map(drop)
    }
}
