use anyhow::Result;
use documents::{FontShelf, Logo};

use super::{Paper, pdf};
use crate::t;

/// Makes an invoice's PDF.
#[derive(Clone, Default)]
pub struct Printer {
    pub fonts: FontShelf,
}

impl Printer {
    /// Blocks.
    pub fn print(&self, paper: &Paper, logo: Option<Vec<u8>>) -> Result<Vec<u8>> {
        let logo = logo.map(Logo::read).transpose()?;
        Ok(self.fonts.render(&paper.language().speaking(|| pdf::document(paper, logo)))?)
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
