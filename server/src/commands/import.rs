use std::{
    fs::File,
    io,
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use billing::{
    moving_in::{Imported, Intent, Subject},
    pricing::Loss,
};
use clap::{Args, Subcommand};
use credit::batches::{BatchPreview, PreviewRow, Upload};
use desk::Desk;
use model::Problem;
use platform::{RowProblem, UploadSource};
use serde_json::{Value, json};
use tables::Encoding;

use super::{listen::announce, operator};

#[derive(Subcommand)]
pub enum Import {
    /// Preview a bulk allocation from a CSV or XLSX file, as JSON
    Credit(Credit),
    /// Group accounts into companies and give their details, from a CSV or XLSX file
    Companies(Records),
    /// Add or replace price rules, from a CSV or XLSX file
    Prices(Records),
    /// Enter the unpaid invoices and deposits of an earlier system, from a CSV or XLSX file
    OpenItems(Records),
}

#[derive(Args)]
pub struct Credit {
    /// A table with the columns UIN, Amount and Reason
    file: PathBuf,
    #[arg(long, value_name = "NAME")]
    connection: String,
    /// Only check it. Sending it takes a named user, in the browser
    #[arg(long, required = true)]
    check: bool,
    /// For the rows that give none
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    reason: String,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Records {
    /// A table with the columns that `export` writes
    file: PathBuf,
    /// Only say what would change
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
struct Reading {
    /// Of a CSV file without a byte-order mark, such as gb18030 or windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<Encoding>,
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    label.parse().map_err(|_| "name an encoding, such as utf-8, gb18030 or windows-1252")
}

impl Import {
    pub async fn run(self, desk: Desk) -> Result<()> {
        match self {
            Self::Credit(credit) => credit.run(&desk).await,
            Self::Companies(records) => records.run(&desk, Subject::Companies).await,
            Self::Prices(records) => records.run(&desk, Subject::Prices).await,
            Self::OpenItems(records) => records.run(&desk, Subject::OpenItems).await,
        }
    }
}

impl Credit {
    async fn run(self, desk: &Desk) -> Result<()> {
        let Self { file, connection, reason, reading, .. } = self;
        let upload = Upload { source: reading.of(&file)?, reason };
        let preview = desk.credit.check_batch(&operator(), &connection, upload).await?;
        announce(&format!("{:#}", report(&preview)));
        require_none(&preview.problems, "the file cannot be sent as it is")
    }
}

impl Records {
    async fn run(self, desk: &Desk, subject: Subject) -> Result<()> {
        let intent = if self.check { Intent::Check } else { Intent::Store };
        let source = self.reading.of(&self.file)?;
        let Imported { rows, problems, changes, ignored, losses, is_stored } =
            desk.billing.import(&operator(), subject, source, intent).await?;
        let losses = losses.iter().map(|Loss { name, product, revenue, cost, .. }| {
            json!({ "company": name, "product": product, "revenue": revenue, "cost": cost })
        });
        let report = json!({
            "rows": rows,
            "problems": problems.iter().map(problem).collect::<Vec<_>>(),
            "changes": changes,
            "ignored_columns": ignored,
            "below_cost": losses.collect::<Vec<_>>(),
            "stored": is_stored,
        });
        announce(&format!("{report:#}"));
        if !ignored.is_empty() {
            eprintln!("These columns were not read: {ignored:?}");
        }
        require_none(&problems, "nothing was stored")
    }
}

impl Reading {
    fn of(&self, file: &Path) -> Result<UploadSource> {
        let bytes = read_enough(file).with_context(|| format!("cannot read {}", file.display()))?;
        Ok(UploadSource::File { name: String::new(), bytes, encoding: self.encoding })
    }
}

fn require_none(problems: &[RowProblem], consequence: &str) -> Result<()> {
    if problems.iter().any(|found| found.problem == Problem::TableEncoding) {
        eprintln!(
            "Name the file's encoding with --encoding, such as gb18030, big5 or windows-1252."
        );
    }
    let problems: Vec<String> = problems.iter().map(in_words).collect();
    ensure!(problems.is_empty(), "{consequence}:\n{}", problems.join("\n"));
    Ok(())
}

fn in_words(found: &RowProblem) -> String {
    let row = found.row.map(|row| format!("row {row}"));
    let text = (!found.text.is_empty()).then(|| format!("{:?}", found.text));
    let parts = [row, found.column.clone(), text, Some(wording::explain_problem(found.problem))];
    parts.into_iter().flatten().collect::<Vec<_>>().join(": ")
}

/// One byte past the limit is enough to have the file refused.
fn read_enough(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(tables::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn report(preview: &BatchPreview) -> Value {
    // A row that could not be read appears only among the problems.
    let rows = preview.rows.iter().filter(|row| row.uin.is_some() && row.amount.is_some());
    json!({
        "rows": rows.map(row).collect::<Vec<_>>(),
        "problems": preview.problems.iter().map(problem).collect::<Vec<_>>(),
        "added": preview.added,
        "reclaimed": preview.reclaimed,
        "needs_approval": preview.need.is_some(),
        "repeats": preview.repeats.as_ref().map(|batch| &batch.id),
    })
}

fn row(row: &PreviewRow) -> Value {
    json!({
        "uin": row.uin,
        "amount": row.amount,
        "reason": row.reason,
        "name": row.name,
        "available_before": row.before.map(|credit| credit.available),
        "available_after": row.after().map(|credit| credit.available),
    })
}

fn problem(found: &RowProblem) -> Value {
    json!({ "row": found.row, "column": found.column, "text": found.text, "message": wording::explain_problem(found.problem) })
}
