//! Lays out invoices and credit notes as PDF.
//!
//! A [`Document`] is text that is already translated and formatted. It is set in lines, the lines
//! are gathered in blocks, the blocks flow onto pages, and the pages are written.

#![allow(clippy::float_arithmetic, reason = "geometry, not money")]

mod document;
mod fonts;
mod layout;
mod logo;
mod pdf;
mod shelf;
mod text;
mod theme;

use std::path::PathBuf;

pub use document::{Aside, Document, Figure, Party, Row, Section};
pub use fonts::Fonts;
pub use logo::{Logo, LogoError, LogoFormat};
pub use shelf::FontShelf;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Holds the first few of the characters.
    #[error("no installed font has these characters: {0}")]
    NoFontFor(String),
    #[error("{} is not a readable TTF, OTF or TTC font", .0.display())]
    UnusableFont(PathBuf),
    #[error("the PDF could not be made: {0}")]
    Failed(String),
}

/// Blocks while it reads fonts. The same document and fonts give the same bytes.
pub fn render(document: &Document, fonts: &Fonts) -> Result<Vec<u8>, Error> {
    let mut setter = text::Typesetter::new(fonts, &document.language)?;
    let pages = layout::pages(document, &mut setter)?;
    setter.finish()?;
    pdf::write(document, &pages)
}
