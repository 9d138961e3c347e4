//! Splits delimited text into rows. The `csv` crate's reader hides three things that matter here:
//! empty lines, whether a cell was quoted, and a quote that never closes.

use std::borrow::Cow;

use model::Problem;

use crate::{
    Flaw,
    row::{Budget, Kind, Row},
};

const LINE_ENDS: [char; 2] = ['\r', '\n'];
/// A sheet that is formatted to its end is saved with this many lines, nearly all of them empty.
const LAST_SPREADSHEET_ROW: usize = 1_048_576;
/// A cell of this many digits on a quoted line suggests a swallowed row.
const IDENTIFIER_DIGITS: usize = 9;

/// The rows that hold anything, up to the first fault.
pub struct Lines<'a> {
    rest: &'a str,
    delimiter: char,
    row_number: usize,
    budget: Budget,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, delimiter: char) -> Self {
        Self { rest: text, delimiter, row_number: 0, budget: Budget::default() }
    }

    fn row(&mut self) -> Result<Row, Flaw> {
        self.row_number += 1;
        if self.row_number > LAST_SPREADSHEET_ROW {
            return Err(Flaw::too_many_rows());
        }
        let mut row = Row::new(self.row_number);
        for position in 0.. {
            let (text, kind) = match self.quoted_cell()? {
                Some(text) => (text, Kind::Delimited),
                None if self.delimiter == ',' => (self.bare_cell(), Kind::BetweenCommas),
                None => (self.bare_cell(), Kind::Delimited),
            };
            row.cells.extend(self.budget.cell(position, &text, kind)?);
            row.width = Some(position + 1);
            match self.rest.strip_prefix(self.delimiter) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.rest = split_line(self.rest).1;
        Ok(row)
    }

    fn bare_cell(&mut self) -> Cow<'a, str> {
        let end = self.rest.find([self.delimiter, '\r', '\n']).unwrap_or(self.rest.len());
        let (text, rest) = self.rest.split_at(end);
        self.rest = rest;
        text.into()
    }

    fn quoted_cell(&mut self) -> Result<Option<Cow<'a, str>>, Flaw> {
        let is_padding = |c| c == ' ' && c != self.delimiter;
        let Some(opened) = self.rest.trim_start_matches(is_padding).strip_prefix('"') else {
            return Ok(None);
        };
        let unclosed = || {
            let line = split_line(self.rest).0;
            Flaw::new(Problem::QuoteUnclosed).in_row(self.row_number).quoting(line)
        };
        let end = closing_quote(opened).ok_or_else(unclosed)?;
        let (inner, rest) = (&opened[..end], opened[end + 1..].trim_start_matches(is_padding));
        if !rest.is_empty() && !rest.starts_with([self.delimiter, '\r', '\n']) {
            // The clipboard does not escape a text such as `"Gold" tier`.
            return if inner.contains(LINE_ENDS) { Err(unclosed()) } else { Ok(None) };
        }
        if self.swallows_a_row(inner) {
            return Err(unclosed());
        }
        self.rest = rest;
        Ok(Some(inner.replace("\"\"", "\"").into()))
    }

    /// Two stray quotes, such as ditto marks, make a valid cell of all the rows between them.
    fn swallows_a_row(&self, quoted: &str) -> bool {
        let is_identifier = |text: &str| {
            text.len() >= IDENTIFIER_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit())
        };
        let later_lines = quoted.split(LINE_ENDS).skip(1);
        let mut like_rows = later_lines.filter(|line| line.contains(self.delimiter));
        like_rows.any(|line| line.split(self.delimiter).map(str::trim).any(is_identifier))
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<Row, Flaw>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            match self.row() {
                Ok(row) if row.cells.is_empty() => {}
                Ok(row) => return Some(Ok(row)),
                Err(flaw) => {
                    self.rest = "";
                    return Some(Err(flaw));
                }
            }
        }
        None
    }
}

/// The first line, and what follows its end.
pub fn split_line(text: &str) -> (&str, &str) {
    let (line, rest) = text.split_at(text.find(LINE_ENDS).unwrap_or(text.len()));
    (line, rest.strip_prefix("\r\n").or(rest.strip_prefix(LINE_ENDS)).unwrap_or(rest))
}

fn closing_quote(opened: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let quote = from + opened[from..].find('"')?;
        if !opened[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}
