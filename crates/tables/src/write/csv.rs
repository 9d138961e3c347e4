//! A long id is written as its bare digits, although Excel rounds them when it opens the file. Each
//! way to stop that (`="…"`, an apostrophe, a tab) spoils the id for every other program, and people
//! with Excel have XLSX.

use std::{fmt::Write as _, io};

use csv::{Terminator, Writer, WriterBuilder};

use super::{Heading, ValueRef};
use crate::formula_guard::guarded;

/// Without it, Excel reads UTF-8 in the computer's own code page.
pub const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const BUFFER_BYTES: usize = 64 * 1024;

pub struct Lines<W: io::Write> {
    writer: Writer<W>,
    columns: usize,
    /// Kept between cells, to save an allocation for each number.
    digits: String,
}

impl<W: io::Write> Lines<W> {
    pub fn new(headings: &[Heading], output: W) -> io::Result<Self> {
        let mut builder = WriterBuilder::new();
        builder.terminator(Terminator::CRLF).flexible(true).buffer_capacity(BUFFER_BYTES);
        let writer = builder.from_writer(output);
        let mut lines = Self { writer, columns: headings.len(), digits: String::new() };
        lines.row(headings.iter().map(|heading| ValueRef::Text(heading.label.as_str().into())))?;
        Ok(lines)
    }

    pub fn row<'a>(&mut self, values: impl IntoIterator<Item = ValueRef<'a>>) -> io::Result<()> {
        let mut written = 0;
        for value in values {
            self.cell(&value)?;
            written += 1;
        }
        (written..self.columns).try_for_each(|_| self.cell(&ValueRef::Blank))?;
        Ok(self.writer.write_record(None::<&[u8]>)?)
    }

    fn cell(&mut self, value: &ValueRef) -> io::Result<()> {
        let digits = &mut self.digits;
        digits.clear();
        match value {
            ValueRef::Text(text) => {
                return Ok(self.writer.write_field(guarded(text).as_bytes())?);
            }
            ValueRef::Amount(amount) => write!(digits, "{amount}"),
            ValueRef::Cash(cash) => write!(digits, "{}", cash.exact()),
            ValueRef::Count(count) => write!(digits, "{count}"),
            ValueRef::Decimal(number) => write!(digits, "{number}"),
            ValueRef::Date(date) => write!(digits, "{date}"),
            // Excel takes a time with a `T` in it for text.
            ValueRef::Time(time) => write!(digits, "{} {:.0}", time.date(), time.time()),
            ValueRef::Blank => Ok(()),
        }
        .map_err(io::Error::other)?;
        Ok(self.writer.write_field(&self.digits)?)
    }

    pub fn finish(self) -> io::Result<W> {
        self.writer.into_inner().map_err(|error| error.into_error())
    }
}
