use std::io;

use csv::{Terminator, WriterBuilder};

use super::{Heading, Value};
use crate::formula_guard::guarded;

/// Without it, Excel reads UTF-8 in the computer's own code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

pub fn write(
    headings: &[Heading],
    rows: impl IntoIterator<Item = Vec<Value>>,
) -> io::Result<Vec<u8>> {
    let mut builder = WriterBuilder::new();
    builder.terminator(Terminator::CRLF).flexible(true);
    let mut writer = builder.from_writer(Vec::from(BYTE_ORDER_MARK));
    writer.write_record(headings.iter().map(|heading| guarded(&heading.label).into_owned()))?;
    for mut row in rows {
        row.resize(row.len().max(headings.len()), Value::Blank);
        writer.write_record(row.into_iter().map(|value| match value {
            Value::Text(text) => guarded(&text).into_owned(),
            Value::Amount(amount) => amount.to_string(),
            Value::Count(count) => count.to_string(),
            Value::Blank => String::new(),
        }))?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}
