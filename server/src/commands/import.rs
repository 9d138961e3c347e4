use std::{
    fs::File,
    io,
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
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
    /// Of a CSV file without a byte-order mark, such as gb18030 or windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<Encoding>,
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    label.parse().map_err(|_| "name an encoding, such as utf-8, gb18030 or windows-1252")
}

impl Import {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let Self::Credit(Credit { file, connection, reason, encoding, .. }) = self;
        let bytes =
            read_enough(&file).with_context(|| format!("cannot read {}", file.display()))?;
        let source = UploadSource::File { name: String::new(), bytes, encoding };
        let preview =
            desk.credit.check_batch(&operator(), &connection, Upload { source, reason }).await?;
        announce(&format!("{:#}", report(&preview)));
        if preview.problems.iter().any(|found| found.problem == Problem::TableEncoding) {
            eprintln!(
                "Name the file's encoding with --encoding, such as gb18030, big5 or windows-1252."
            );
        }
        let problems: Vec<String> = preview.problems.iter().map(in_words).collect();
        ensure!(problems.is_empty(), "the file cannot be sent as it is:\n{}", problems.join("\n"));
        Ok(())
    }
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
