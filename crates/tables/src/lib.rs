//! Reads the tables that people upload or paste, and writes those they download.
//!
//! Reading turns text or a workbook into rows, finds the header among them, and gives a [`Table`]
//! whose columns are then read as texts, ids, numbers, money or dates. What could mean two things is
//! a [`Flaw`].

mod file_kind;
mod flaw;
mod fold;
mod formula_guard;
mod header;
mod heading;
mod row;
mod row_roles;
mod table;
mod text;
mod values;
mod workbook;
mod write;

use file_kind::FileKind;
pub use flaw::Flaw;
pub use fold::{key, tidied};
use header::Search;
pub use table::{Cells, Table};
pub use text::Encoding;
pub use values::{Sum, currency_named};
pub use write::{Format, Heading, Value, ValueRef, Writer, write};

/// The most data rows in a table.
pub const MAX_ROWS: usize = 10_000;
/// The most bytes in a file, whether packed or unpacked.
pub const MAX_BYTES: usize = 10 * 1024 * 1024;

#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// CSV or XLSX, told apart by content. Text with neither a byte-order mark nor an
    /// `encoding` is UTF-8.
    File {
        bytes: &'a [u8],
        encoding: Option<Encoding>,
    },
    Pasted(&'a str),
}

/// A column that an import asks for. The first one of an import identifies its rows.
#[derive(Debug, Clone, Copy)]
pub struct Column {
    pub name: &'static str,
    /// Where a table has several of an optional column's, the earliest here is read.
    pub headings: &'static [&'static str],
    pub is_required: bool,
}

/// What a table is about, which decides what its headings and titles may say, and which rows are data.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Content {
    /// Each row is known by its first column, and any money is in US dollars.
    #[default]
    InDollars,
    /// A row is known by all of its required columns, and money may be in any currency.
    Records,
}

/// Fails when the table as a whole is unreadable. Faults of single rows stay in the [`Table`].
pub fn read(source: Source<'_>, columns: &[Column]) -> Result<Table, Flaw> {
    read_as(Content::InDollars, source, columns)
}

pub fn read_as(content: Content, source: Source<'_>, columns: &[Column]) -> Result<Table, Flaw> {
    let size = match source {
        Source::File { bytes, .. } => bytes.len(),
        Source::Pasted(text) => text.len(),
    };
    if size > MAX_BYTES {
        return Err(Flaw::too_large());
    }
    let search = Search::new(content, columns);
    match source {
        Source::Pasted(text) => text::read_pasted(text, &search),
        Source::File { bytes, encoding } => match FileKind::of(bytes)? {
            FileKind::Text => text::read_file(bytes, encoding.unwrap_or_default(), &search),
            FileKind::Zip => workbook::read(bytes, &search),
        },
    }
}

/// Whether [`read`] would refuse this file for its encoding.
pub fn needs_other_encoding(bytes: &[u8], encoding: Option<Encoding>) -> bool {
    matches!(FileKind::of(bytes), Ok(FileKind::Text))
        && encoding.unwrap_or_default().decode(bytes).is_err()
}
