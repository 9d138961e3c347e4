use anyhow::Result;
use documents::{FontShelf, Logo};

use super::{Paper, json, pdf, workbook};
use crate::t;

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
    Json,
}

impl InvoiceFormat {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Pdf => "application/pdf",
            Self::Xlsx => tables::Format::Xlsx.media_type(),
            Self::Json => "application/json",
        }
    }
}

/// Makes an invoice's files.
#[derive(Clone, Default)]
pub struct Printer {
    pub fonts: FontShelf,
}

impl Printer {
    /// Blocks.
    pub fn print(
        &self,
        paper: &Paper,
        logo: Option<Vec<u8>>,
        format: InvoiceFormat,
    ) -> Result<Vec<u8>> {
        paper.language().speaking(|| match format {
            InvoiceFormat::Pdf => {
                Ok(self.fonts.render(&pdf::document(paper, logo.map(Logo::read).transpose()?))?)
            }
            InvoiceFormat::Xlsx => Ok(workbook::write(paper)?),
            InvoiceFormat::Json => Ok(json::write(paper)?),
        })
    }

    /// In words, with what to do if a font is missing.
    pub fn explain(error: &anyhow::Error) -> String {
        match error.downcast_ref() {
            Some(documents::Error::NoFontFor(characters)) => {
                t!("no-font-for", characters = characters, advice = t!("problem-no-font"))
            }
            _ => format!("{error:#}"),
        }
    }
}
