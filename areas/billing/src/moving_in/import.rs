use access::{HeldFile, prelude::*};
use platform::{RowProblem, UploadSource, db::to_json, fingerprint};
use tables::Content;

use super::{Change, Effect, Subject, directory::Directory, sheet::Sheet};
use crate::{
    BillingDesk, BillingProblem,
    companies::Whose,
    pricing::{Loss, Tariff},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Intent<'a> {
    Check,
    Store,
    /// Refused unless it changes just what the preview with this mark showed.
    Confirm(&'a str),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Imported {
    pub rows: usize,
    /// With any of these, nothing has been stored and there are no `changes`.
    pub problems: Vec<RowProblem>,
    pub changes: Vec<Change>,
    /// The headings of the columns that were not read.
    pub ignored: Vec<String>,
    /// What the new prices would sell below cost.
    pub losses: Vec<Loss>,
    pub is_stored: bool,
}

impl Imported {
    pub fn mark(&self) -> String {
        fingerprint(to_json(&self.changes))
    }
}

impl BillingDesk {
    /// All of the table is stored, or none of it.
    pub async fn import(
        &self,
        actor: &Actor,
        subject: Subject,
        source: UploadSource,
        intent: Intent<'_>,
    ) -> Result<Imported> {
        actor.require(Permission::Bill)?;
        let mut sheet = match source.read_as(Content::Records, subject.columns()).await? {
            Ok(table) => Sheet::new(table),
            Err(flaw) => {
                return Ok(Imported { problems: vec![flaw.into()], ..Imported::default() });
            }
        };
        let mut tx = self.db.write().await?;
        let directory = Directory::load(&mut tx).await?;
        let mut tariffs = None;
        match subject {
            Subject::Companies => {
                Box::pin(self.import_companies(actor, &directory, &mut sheet, &mut tx)).await?
            }
            Subject::OpenItems => {
                Box::pin(self.import_open_items(actor, &directory, &mut sheet, &mut tx)).await?
            }
            Subject::Prices => {
                let before = Tariff::load(Whose::ALL, &mut tx).await?;
                Box::pin(self.import_prices(actor, &directory, &before, &mut sheet, &mut tx))
                    .await?;
                tariffs = Some([before, Tariff::load(Whose::ALL, &mut tx).await?]);
            }
        }
        let rows = sheet.table.row_numbers().len();
        let ignored =
            sheet.table.ignored_columns().into_iter().map(|(heading, _)| heading).collect();
        let (mut changes, problems) = sheet.notes.into_parts();
        changes.retain(|_| problems.is_empty());
        let mut imported = Imported { rows, problems, changes, ignored, ..Imported::default() };
        // If all of it is already so, as after a second click, there is nothing to refuse.
        let is_done = imported.changes.is_empty() && imported.problems.is_empty();
        if matches!(intent, Intent::Confirm(mark) if !is_done && (mark != imported.mark() || imported.changes.is_empty()))
        {
            return Err(Error::refused(BillingProblem::PreviewOutdated));
        }
        imported.is_stored = intent != Intent::Check && !imported.changes.is_empty();
        if imported.is_stored {
            tx.commit().await?
        } else {
            drop(tx)
        }

        // Whoever confirms has been shown them.
        if let Some([before, after]) = tariffs.filter(|_| !matches!(intent, Intent::Confirm(_))) {
            let beginnings = imported.changes.iter().filter_map(|change| match &change.effect {
                Effect::Price { new, .. } => Some(new.months.first),
                _ => None,
            });
            let beginnings = Vec::from_iter(beginnings).into_iter();
            imported.losses = self.losses_between(actor, [&before, &after], beginnings).await?;
        }
        Ok(imported)
    }

    /// Keeps a table for its uploader between the preview and the confirmation, and returns its id.
    pub async fn hold_table(&self, actor: &Actor, source: UploadSource) -> Result<String> {
        actor.require(Permission::Bill)?;
        source.check_encoding()?;
        let file = match source {
            UploadSource::Pasted(cells) if cells.trim().is_empty() => {
                return Err(Error::invalid("file", Problem::NothingUploaded));
            }
            UploadSource::Pasted(cells) => {
                HeldFile { name: String::new(), bytes: cells.into_bytes() }
            }
            UploadSource::File { name, bytes, encoding } => {
                let text = encoding.and_then(|named| Some(named.decode(&bytes).ok()?.into_owned()));
                HeldFile { name, bytes: text.map_or(bytes, String::into_bytes) }
            }
        };
        self.access.hold_file(actor, &file).await
    }

    pub async fn held_table(&self, actor: &Actor, id: &str) -> Result<UploadSource> {
        match self.access.held_file(actor, id).await {
            Ok(HeldFile { name, bytes }) => Ok(UploadSource::File { name, bytes, encoding: None }),
            Err(Error::Invalid(_)) => Err(Error::not_found(BillingProblem::NoSuchUpload)),
            Err(other) => Err(other),
        }
    }
}
