use std::{
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use anyhow::Result;
use documents::{Fonts, Logo};

use super::{Paper, json, pdf, workbook};
use crate::text::t;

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
pub enum StatementFormat {
    Pdf,
    Xlsx,
    Json,
}

impl StatementFormat {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Pdf => "application/pdf",
            Self::Xlsx => tables::Format::Xlsx.media_type(),
            Self::Json => "application/json",
        }
    }
}

/// Makes a statement's files. Clones share the fonts, which are looked for when first needed.
#[derive(Clone, Default)]
pub struct Printer {
    preferred_font: Option<PathBuf>,
    fonts: Arc<Mutex<Option<Fonts>>>,
}

impl Printer {
    /// Fails at once on a font that cannot be used, instead of at the first statement.
    pub fn new(preferred_font: Option<PathBuf>) -> Result<Self> {
        let printer = Self { preferred_font, ..Self::default() };
        if printer.preferred_font.is_some() {
            printer.fonts(false)?;
        }
        Ok(printer)
    }

    /// Blocks.
    pub fn print(
        &self,
        paper: &Paper,
        logo: Option<Vec<u8>>,
        format: StatementFormat,
    ) -> Result<Vec<u8>> {
        paper.language().speaking(|| match format {
            StatementFormat::Pdf => {
                Ok(self.render(&pdf::document(paper, logo.map(Logo::read).transpose()?))?)
            }
            StatementFormat::Xlsx => Ok(workbook::write(paper)?),
            StatementFormat::Json => Ok(json::write(paper)?),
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

    pub async fn has_chinese(&self) -> bool {
        let printer = self.clone();
        let has =
            move |look_again| printer.fonts(look_again).is_ok_and(|fonts| fonts.has_chinese());
        tokio::task::spawn_blocking(move || has(false) || has(true)).await.unwrap_or_default()
    }

    /// Looks again before it gives up, so that installing a font needs no restart.
    fn render(
        &self,
        document: &documents::Document,
    ) -> std::result::Result<Vec<u8>, documents::Error> {
        match documents::render(document, &self.fonts(false)?) {
            Err(documents::Error::NoFontFor(_)) => documents::render(document, &self.fonts(true)?),
            rendered => rendered,
        }
    }

    fn fonts(&self, look_again: bool) -> std::result::Result<Fonts, documents::Error> {
        let mut kept = self.fonts.lock().unwrap_or_else(PoisonError::into_inner);
        match kept.clone().filter(|_| !look_again) {
            Some(fonts) => Ok(fonts),
            None => Ok(kept.insert(Fonts::find(self.preferred_font.as_deref())?).clone()),
        }
    }
}
