//! Tables to download.

mod csv;
mod xlsx;

use std::{fmt, io, str::FromStr};

use model::{Amount, Problem};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    /// Never becomes a formula.
    Text(String),
    Amount(Amount),
    Count(i64),
    Blank,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Heading {
    pub label: String,
    /// Aligns the heading with the numbers below it.
    pub is_amount: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Csv,
    Xlsx,
}

impl Format {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Csv => "text/csv; charset=utf-8",
            Self::Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        }
    }
}

impl FromStr for Format {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let mut formats = [Self::Csv, Self::Xlsx].into_iter();
        formats
            .find(|format| format.to_string().eq_ignore_ascii_case(text))
            .ok_or(Problem::NotAChoice)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
        })
    }
}

/// Amounts keep all their digits. Fails for more rows than a sheet holds, if the format is XLSX.
pub fn write(
    format: Format,
    headings: &[Heading],
    rows: impl IntoIterator<Item = Vec<Value>>,
) -> io::Result<Vec<u8>> {
    match format {
        Format::Csv => csv::write(headings, rows),
        Format::Xlsx => xlsx::write(headings, rows).map_err(io::Error::other),
    }
}
