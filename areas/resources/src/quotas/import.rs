//! Sets a project's quotas from a table: upload, preview, confirm.

use std::time::Duration;

use access::prelude::*;
use cloud::quotas::CheckedQuota;
use connections::Feature;
use platform::{RowProblem, UploadSource, db::to_json, fingerprint, random_token};
use workflow::changes::Report;

use super::{
    Levels,
    sheet::{LIMIT, PRODUCT, Sheet, SheetRow},
};
use crate::{ResourceDesk, ResourceProblem, projects::Located, quotas::read_quotas_soon};

const KEPT_FOR: Duration = Duration::from_hours(24);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ImportPreview {
    pub rows: Vec<ImportRow>,
    /// Those of the whole table, and of rows that are not data.
    pub problems: Vec<RowProblem>,
    /// Changes with anything that the preview shows.
    pub mark: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ImportRow {
    pub number: usize,
    pub names: Levels,
    pub limit: Option<i64>,
    /// The vendor's answer. It is asked only about rows that could be read.
    pub checked: Option<CheckedQuota>,
    pub problems: Vec<RowProblem>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Effect {
    Added,
    Changed,
    Unchanged,
    Problem,
}

impl ImportRow {
    pub fn effect(&self) -> Effect {
        match &self.checked {
            Some(checked) if checked.error.is_none() && self.problems.is_empty() => {
                match checked.exists {
                    false => Effect::Added,
                    true if checked.limit == self.limit => Effect::Unchanged,
                    true => Effect::Changed,
                }
            }
            _ => Effect::Problem,
        }
    }

    pub fn name(&self) -> String {
        let names = self.names.iter().map(String::as_str).filter(|name| !name.is_empty());
        Vec::from_iter(names).join(" - ")
    }
}

impl ImportPreview {
    pub fn has_problems(&self) -> bool {
        !self.problems.is_empty() || self.rows.iter().any(|row| row.effect() == Effect::Problem)
    }

    pub fn to_send(&self) -> impl Iterator<Item = &ImportRow> {
        self.rows.iter().filter(|row| matches!(row.effect(), Effect::Added | Effect::Changed))
    }
}

impl ResourceDesk {
    /// Returns the id of its preview.
    pub async fn upload_quotas(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        source: UploadSource,
    ) -> Result<String> {
        actor.require(Permission::ManageProjects)?;
        let connection = self.connections.connection_for(actor, connection, Feature::Zone).await?;
        if matches!(&source, UploadSource::Pasted(cells) if cells.trim().is_empty()) {
            return Err(Error::invalid("file", Problem::NothingUploaded));
        }
        source.check_encoding()?;
        let (id, sheet) = (random_token(), Sheet::read(source).await?);
        let insert = sql!(
            "INSERT INTO quota_imports (id, connection_id, project_id, uploader, uploaded_at, sheet)
             VALUES (?, ?, ?, ?, ?, ?)",
            id,
            connection.id,
            project,
            actor.name(),
            self.now(),
            sheet,
        );
        insert.run(&self.db).await.map(|_| id)
    }

    pub async fn preview_quotas(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        id: &str,
    ) -> Result<ImportPreview> {
        Ok(self.preview_import(actor, connection, project, id).await?.1)
    }

    /// Sends nothing unless every row is sound and the preview is still the one with `mark`.
    pub async fn import_quotas(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        id: &str,
        mark: &str,
    ) -> Result<Report> {
        let (found, preview) = self.preview_import(actor, connection, project, id).await?;
        if preview.mark != mark || preview.has_problems() || preview.to_send().next().is_none() {
            return Err(Error::refused(ResourceProblem::ImportOutdated));
        }
        let (mut quotas, mut items) = (Vec::new(), Vec::new());
        for row in preview.to_send() {
            let Some((checked, limit)) = row.checked.clone().zip(row.limit) else { continue };
            let before = checked.limit.filter(|_| checked.exists).map(|old| format!("{old} → "));
            let name = format!("{}: {}{limit}", row.name(), before.unwrap_or_default());
            items.push((checked.key.clone(), name));
            quotas.push((checked, limit));
        }
        let (change, project) = (
            found.change(actor, Action::ImportQuotas).followed_by(read_quotas_soon).of_items(items),
            project.to_owned(),
        );
        self.workflow
            .send_change(change, async move { found.zone.import_quotas(&project, &quotas).await })
            .await
    }

    pub async fn sweep_quota_imports(&self) -> Result<()> {
        let delete = sql!("DELETE FROM quota_imports WHERE uploaded_at < ?", self.now() - KEPT_FOR);
        delete.run(&self.db).await.map(drop)
    }

    async fn preview_import(
        &self,
        actor: &Actor,
        connection: &str,
        project: &str,
        id: &str,
    ) -> Result<(Located, ImportPreview)> {
        actor.require(Permission::ManageProjects)?;
        let found = self.locate_project(actor, connection, project).await?;
        let stored = sql!(
            "SELECT sheet FROM quota_imports WHERE id = ? AND connection_id = ? AND project_id = ? AND uploader = ?",
            id,
            found.connection.id,
            project,
            actor.name()
        );
        let Sheet { rows, mut problems } = stored
            .optional(&self.db)
            .await?
            .ok_or(Error::not_found(ResourceProblem::NoSuchQuotaImport))?;
        let with_problems = |SheetRow { number, names, limit }| {
            let problems = problems.extract_if(.., |problem| problem.row == Some(number)).collect();
            ImportRow { number, names, limit, checked: None, problems }
        };
        let mut rows: Vec<ImportRow> = rows.into_iter().map(with_problems).collect();

        let mut sound: Vec<&mut ImportRow> =
            rows.iter_mut().filter(|row| row.problems.is_empty()).collect();
        if !sound.is_empty() {
            let names: Vec<Levels> = sound.iter().map(|row| row.names.clone()).collect();
            for (row, checked) in
                sound.iter_mut().zip(found.zone.check_quotas(project, &names).await?)
            {
                row.checked = Some(checked);
            }
        }
        note_conflicts(&mut rows);
        let shown = rows
            .iter()
            .map(|row| row.checked.as_ref().map(|one| (&one.key, one.exists, one.limit)));
        let mark = fingerprint(to_json(&Vec::from_iter(shown)));
        Ok((found, ImportPreview { rows, problems, mark }))
    }
}

fn note_conflicts(rows: &mut [ImportRow]) {
    let mut seen: Vec<(String, usize)> = Vec::new();
    for ImportRow { number, limit, checked, problems, .. } in rows {
        let Some(checked) = checked.as_ref().filter(|checked| checked.error.is_none()) else {
            continue;
        };
        if let Some(&(_, first)) = seen.iter().find(|(key, _)| *key == checked.key) {
            problems.push(RowProblem::at(
                *number,
                PRODUCT,
                "",
                ResourceProblem::RepeatedQuota { limit: first }.into(),
            ));
        }
        if *limit < checked.used {
            problems.push(RowProblem::at(*number, LIMIT, "", ResourceProblem::BelowUse.into()));
        }
        seen.push((checked.key.clone(), *number));
    }
}
