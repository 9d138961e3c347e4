//! Tables to download, written a row at a time so that their size does not matter.

mod csv;
mod format;
mod value;
mod xlsx;

use std::io;

pub use format::Format;
pub use value::{Heading, Value, ValueRef};

/// Excel's limit, with the header.
const SHEET_ROWS: u32 = 1_048_576;

/// A table is only whole after [`Writer::finish`].
pub struct Writer<W: io::Write>(Kind<W>);

enum Kind<W: io::Write> {
    Csv(Box<csv::Lines<W>>),
    Xlsx(Box<xlsx::Sheets>, W),
}

impl<W: io::Write + Send> Writer<W> {
    /// For people and their spreadsheets.
    pub fn new(format: Format, headings: &[Heading], output: W) -> io::Result<Self> {
        match format {
            Format::Csv => Self::csv(csv::BYTE_ORDER_MARK, headings, output),
            Format::Xlsx => Self::with_sheet_rows(SHEET_ROWS, headings, output),
        }
    }

    /// For programs, which may take a byte-order mark for part of the first heading.
    pub fn unmarked_csv(headings: &[Heading], output: W) -> io::Result<Self> {
        Self::csv("", headings, output)
    }

    /// XLSX that starts a new sheet when one has `sheet_rows`, counting its header.
    pub fn with_sheet_rows(sheet_rows: u32, headings: &[Heading], output: W) -> io::Result<Self> {
        let sheets = xlsx::Sheets::new(headings, sheet_rows).map_err(io::Error::other)?;
        Ok(Self(Kind::Xlsx(Box::new(sheets), output)))
    }

    fn csv(mark: &str, headings: &[Heading], mut output: W) -> io::Result<Self> {
        output.write_all(mark.as_bytes())?;
        Ok(Self(Kind::Csv(Box::new(csv::Lines::new(headings, output)?))))
    }

    pub fn row<'a>(&mut self, values: impl IntoIterator<Item = ValueRef<'a>>) -> io::Result<()> {
        match &mut self.0 {
            Kind::Csv(lines) => lines.row(values),
            Kind::Xlsx(sheets, _) => sheets.row(values).map_err(io::Error::other),
        }
    }

    /// A workbook waits in temporary files, and reaches the output only now.
    pub fn finish(self) -> io::Result<W> {
        let mut output = match self.0 {
            Kind::Csv(lines) => lines.finish()?,
            Kind::Xlsx(sheets, mut output) => {
                sheets.finish(&mut output).map_err(io::Error::other)?;
                output
            }
        };
        output.flush()?;
        Ok(output)
    }
}

/// A table small enough to hold in memory.
pub fn write<'a>(
    format: Format,
    headings: &[Heading],
    rows: impl IntoIterator<Item = Vec<ValueRef<'a>>>,
) -> io::Result<Vec<u8>> {
    let mut writer = Writer::new(format, headings, Vec::new())?;
    rows.into_iter().try_for_each(|row| writer.row(row))?;
    writer.finish()
}
