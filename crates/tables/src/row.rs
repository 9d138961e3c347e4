//! Rows as text and workbooks both give them. Empty cells are left out, so gaps cost no memory.

use model::Problem;

use crate::{Flaw, MAX_BYTES, MAX_ROWS, fold::trimmed};

/// Leaves room for titles and repeated headers, which do not count as data.
pub const MAX_FILLED_ROWS: usize = 2 * MAX_ROWS;
const MAX_CELLS: usize = 100 * MAX_ROWS;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Unquoted between commas, so it may be only a part of what was typed.
    BetweenCommas,
    Delimited,
    WorkbookText,
    /// Its text is a plain decimal, whatever the workbook's language.
    Number(Shown),
    Date,
    Error,
}

/// What a number's format adds to its meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Plainly,
    WithExponent,
    /// A hundred times as large.
    AsPercent,
    /// With zeros in front, up to this many digits.
    Padded(usize),
    NotAsDollars(Problem),
}

#[derive(Debug, Clone)]
pub struct Cell {
    pub position: usize,
    pub text: String,
    pub kind: Kind,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub number: usize,
    /// In order of position.
    pub cells: Vec<Cell>,
    /// How many cells a line of text has, with the empty ones. A workbook's rows have no end.
    pub width: Option<usize>,
    pub is_hidden: bool,
}

impl Row {
    pub fn new(number: usize) -> Self {
        Self { number, cells: Vec::new(), width: None, is_hidden: false }
    }

    pub fn cell(&self, position: usize) -> Option<&Cell> {
        let index = self.cells.binary_search_by_key(&position, |cell| cell.position).ok()?;
        self.cells.get(index)
    }

    pub fn text(&self, position: usize) -> &str {
        self.cell(position).map_or("", |cell| &cell.text)
    }

    /// A flaw of the whole row, which quotes its first cells.
    pub fn flaw(&self, problem: Problem) -> Flaw {
        let texts: Vec<&str> = self.cells.iter().take(8).map(|cell| cell.text.as_str()).collect();
        Flaw::new(problem).in_row(self.number).quoting(&texts.join(" | "))
    }
}

/// Bounds the memory of the cells kept: a small workbook can repeat one long text in every cell.
#[derive(Default)]
pub struct Budget {
    cells: usize,
    bytes: usize,
}

impl Budget {
    /// Gives no cell for a blank text.
    pub fn cell(&mut self, position: usize, text: &str, kind: Kind) -> Result<Option<Cell>, Flaw> {
        self.bytes += text.len();
        let text = trimmed(text);
        self.cells += usize::from(!text.is_empty());
        // Text in a code page can grow to three times its size as UTF-8.
        if self.cells > MAX_CELLS || self.bytes > 3 * MAX_BYTES {
            return Err(Flaw::too_large());
        }
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Ok((!text.is_empty()).then_some(Cell { position, text, kind }))
    }
}
