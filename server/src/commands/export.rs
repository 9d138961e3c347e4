use std::{
    fs::File,
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use billing::moving_in::{Exported, Subject};
use clap::{
    Args, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use desk::Desk;
use model::{Month, Uin};
use platform::{Error, PrivateFile};
use strum::{IntoEnumIterator, VariantNames};
use tables::Format;
use usage::bills::Field;
use wording::{
    bill_lines::{LineExport, LineFormat, WantedLines},
    invoices::{InvoiceFile, InvoiceFormat, Paper, Printer},
    moving_in::headings,
};

use super::{listen::stop_signal, operator, parsed, printing::Printing};

#[derive(Subcommand)]
pub enum Export {
    /// Write a month's bill lines, as last synced
    Bills(Bills),
    /// Write the invoice that bills an account's month
    #[command(name = "statement")]
    Invoice(Invoice),
    /// Write the companies with their accounts and details, as `import` reads them
    Companies(Records),
    /// Write the price rules, as `import` reads them
    Prices(Records),
    /// Write the open items that were imported, as `import` reads them
    OpenItems(Records),
}

#[derive(Args)]
pub struct Bills {
    #[arg(long, value_name = "NAME")]
    connection: String,
    #[arg(long, value_name = "YYYY-MM", value_parser = parsed::<Month>)]
    month: Month,
    /// Only this customer [default: all]
    #[arg(long, value_name = "UIN", value_parser = parsed::<Uin>)]
    customer: Option<Uin>,
    #[arg(long, value_parser = PossibleValuesParser::new(LineFormat::VARIANTS).try_map(|name| name.parse::<LineFormat>()))]
    format: LineFormat,
    /// Replaced only by a whole month. An incomplete one goes beside it, as FILE-incomplete
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
}

#[derive(Args)]
pub struct Invoice {
    #[arg(long, value_name = "NAME")]
    connection: String,
    #[arg(long, value_name = "YYYY-MM", value_parser = parsed::<Month>)]
    month: Month,
    /// The vendor's id for the account, such as its UIN
    #[arg(long, value_name = "ACCOUNT")]
    customer: String,
    #[arg(long, value_parser = PossibleValuesParser::new(InvoiceFormat::VARIANTS).try_map(|name| name.parse::<InvoiceFormat>()))]
    format: InvoiceFormat,
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    printing: Printing,
}

#[derive(Args)]
pub struct Records {
    #[arg(long, value_parser = PossibleValuesParser::new(["csv", "xlsx"]).try_map(|name| name.parse::<Format>()))]
    format: Format,
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
}

impl Export {
    pub async fn run(self, desk: Desk) -> Result<()> {
        match self {
            Self::Bills(bills) => bills.run(&desk).await,
            Self::Invoice(invoice) => invoice.run(&desk).await,
            Self::Companies(records) => records.run(&desk, Subject::Companies).await,
            Self::Prices(records) => records.run(&desk, Subject::Prices).await,
            Self::OpenItems(records) => records.run(&desk, Subject::OpenItems).await,
        }
    }
}

impl Records {
    async fn run(self, desk: &Desk, subject: Subject) -> Result<()> {
        let Exported { fields, rows } = desk.billing.export(&operator(), subject).await?;
        let count = rows.len();
        let bytes = tables::write(self.format, &headings(fields), rows)?;
        replace(&self.output, move |mut draft| Ok(draft.write_all(&bytes)?)).await?;
        println!("{}: {count} rows", self.output.display());
        Ok(())
    }
}

impl Invoice {
    async fn run(self, desk: &Desk) -> Result<()> {
        let Self { connection, month, customer, format, output, printing } = self;
        let account = desk.billing.account(&operator(), &connection, &customer).await?;
        let invoice = desk.billing.invoice_of_month(&operator(), &account, month).await?;
        let paper = Paper { account_id: Some(account.id), ..invoice.into() };
        let number = paper.number();
        let made = match InvoiceFile::begin(desk, &operator(), &printing.printer()?, paper, format)
            .await
        {
            Err(Error::Internal(error)) => bail!(Printer::explain(&error)),
            made => made?,
        };
        replace(&output, |draft| made.write(draft)).await?;
        println!("{}: {number}", output.display());
        Ok(())
    }
}

impl Bills {
    async fn run(self, desk: &Desk) -> Result<()> {
        let Self { connection, month, customer, format, output } = self;
        let (filter, fields) = (customer.into(), Field::iter().collect());
        let wanted = WantedLines { connection: &connection, month, filter, fields, format };
        let export = LineExport::begin(desk, &operator(), wanted).await?;
        let is_complete = export.is_complete;
        let target = if is_complete { output.clone() } else { marked_incomplete(&output) };
        let lines = replace(&target, |draft| export.write(draft, || false)).await?;
        ensure!(
            is_complete,
            "the bills of {month} are incomplete, so the {lines} lines that are known went to {} \
             instead; run `sync --month {month}` and export again",
            target.display()
        );
        println!("{}: {lines} lines", output.display());
        Ok(())
    }
}

/// Leaves `target` as it was unless `write` comes to its end.
async fn replace<T: Send + 'static>(
    target: &Path,
    write: impl FnOnce(File) -> Result<T> + Send + 'static,
) -> Result<T> {
    let cannot_write = || format!("cannot write {}", target.display());
    let stop = stop_signal()?;
    let file = PrivateFile::replacing(target).with_context(cannot_write)?;
    let draft = file.draft().try_clone()?;
    let written = tokio::select! {
        written = tokio::task::spawn_blocking(|| write(draft)) => written?.with_context(cannot_write)?,
        () = stop => bail!("stopped; nothing was written"),
    };
    file.put_in_place().with_context(cannot_write)?;
    Ok(written)
}

fn marked_incomplete(path: &Path) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push("-incomplete");
    if let Some(extension) = path.extension() {
        name.extend([".".as_ref(), extension]);
    }
    path.with_file_name(name)
}
