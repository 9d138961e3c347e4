//! An invoice in any of its formats, for a download, the API or the command.

use std::io::{BufWriter, Write};

use access::Actor;
use anyhow::{Context, ensure};
use billing::{BillingProblem, invoices::Breakdown};
use desk::Desk;
use platform::{Error, Result};
use tables::Format;
use tokio::{runtime::Handle, task::spawn_blocking};

use super::{Paper, Printer, focus, json, usage_workbook, workbook};

const CHUNK_BYTES: usize = 64 * 1024;

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
    strum::VariantNames,
)]
#[strum(serialize_all = "snake_case")]
pub enum InvoiceFormat {
    Pdf,
    Xlsx,
    /// A workbook by account, project and resource.
    Usage,
    Focus,
    /// The only one that shows the markup.
    Json,
}

pub enum InvoiceFile {
    Whole(Vec<u8>),
    /// It can have a million rows, so it is written while the bills are read.
    Itemised(Box<Itemised>),
}

pub struct Itemised {
    paper: Paper,
    breakdown: Breakdown,
    pub format: Format,
}

impl InvoiceFormat {
    /// Those that need nothing but what was frozen at issue.
    pub const FROZEN: [Self; 3] = [Self::Pdf, Self::Xlsx, Self::Json];

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Pdf => "application/pdf",
            Self::Xlsx | Self::Usage => Format::Xlsx.media_type(),
            Self::Focus => Format::Csv.media_type(),
            Self::Json => "application/json",
        }
    }

    /// Of a file's name.
    pub(super) fn ending(self) -> &'static str {
        match self {
            Self::Pdf => ".pdf",
            Self::Xlsx => ".xlsx",
            Self::Usage => "-usage.xlsx",
            Self::Focus => "-focus.csv",
            Self::Json => ".json",
        }
    }
}

impl InvoiceFile {
    /// A missing font is an internal error, which [`Printer::explain`] can put in words.
    pub async fn begin(
        desk: &Desk,
        actor: &Actor,
        printer: &Printer,
        paper: Paper,
        format: InvoiceFormat,
    ) -> Result<Self> {
        let language = paper.language();
        let whole = match format {
            InvoiceFormat::Usage => return Itemised::begin(desk, actor, paper, Format::Xlsx).await,
            InvoiceFormat::Focus => return Itemised::begin(desk, actor, paper, Format::Csv).await,
            InvoiceFormat::Pdf => {
                let logo = desk.billing.logo(actor, &paper.content.issuer.letterhead).await?;
                let printer = printer.clone();
                spawn_blocking(move || printer.print(&paper, logo))
            }
            InvoiceFormat::Xlsx => {
                spawn_blocking(move || Ok(language.speaking(|| workbook::write(&paper))?))
            }
            InvoiceFormat::Json => {
                spawn_blocking(move || Ok(language.speaking(|| json::write(&paper))?))
            }
        };
        Ok(Self::Whole(whole.await.context("an invoice's file was not made")??))
    }

    /// Blocks, so it belongs in `spawn_blocking`.
    pub fn write(self, mut output: impl Write + Send) -> anyhow::Result<()> {
        match self {
            Self::Whole(bytes) => Ok(output.write_all(&bytes)?),
            Self::Itemised(itemised) => itemised.write(output, || false),
        }
    }
}

impl Itemised {
    async fn begin(
        desk: &Desk,
        actor: &Actor,
        paper: Paper,
        format: Format,
    ) -> Result<InvoiceFile> {
        let issued =
            paper.issued.as_ref().ok_or(Error::not_found(BillingProblem::NoSuchInvoice))?;
        let breakdown = desk.billing.breakdown(actor, &issued.number).await?;
        Ok(InvoiceFile::Itemised(Box::new(Self { paper, breakdown, format })))
    }

    /// Blocks, so it belongs in `spawn_blocking`.
    pub fn write(
        self,
        output: impl Write + Send,
        is_abandoned: impl Fn() -> bool,
    ) -> anyhow::Result<()> {
        let Self { paper, mut breakdown, format } = self;
        let output = BufWriter::with_capacity(CHUNK_BYTES, output);
        let next_batch = || {
            // A workbook writes nothing until its end, so it would not find out by itself.
            ensure!(!is_abandoned(), "nobody is waiting for the file");
            Ok(Handle::current().block_on(breakdown.next())?)
        };
        paper.language().speaking(|| match format {
            Format::Xlsx => usage_workbook::write(&paper, next_batch, output),
            Format::Csv => focus::write(&paper, next_batch, output),
        })
    }
}
