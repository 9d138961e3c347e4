//! Turns a file's bytes into text.

use std::{borrow::Cow, fmt, str::FromStr};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use model::Problem;

use super::code_page;
use crate::{Column, Flaw};

/// A file with more zero bytes than this is not damaged text, but something else.
const MAX_STRAY_ZEROS: usize = 3;

/// A text encoding, named by its WHATWG label, such as `gb18030` or `windows-1252`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Problem;

    fn from_str(label: &str) -> Result<Self, Problem> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or(Problem::NotAChoice)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0.name())
    }
}

/// The text, and its encoding if that had to be guessed.
pub fn decode<'a>(
    bytes: &'a [u8],
    declared: Option<Encoding>,
    columns: &[Column],
) -> Result<(Cow<'a, str>, Option<Encoding>), Flaw> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Flaw::new(Problem::TableEncoding).quoting("UTF-32"));
    }
    let known = (encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding))
        .or(declared.map(|declared| declared.0))
        .or_else(|| unmarked_utf16(bytes))
        .or_else(|| is_meant_as_utf8(bytes).then_some(UTF_8));
    let encoding = known.unwrap_or_else(|| code_page::guess(bytes, columns));
    let (text, has_errors) = encoding.decode_with_bom_removal(bytes);
    if text.matches('\0').count() > MAX_STRAY_ZEROS {
        return Err(Flaw::new(Problem::TableFileKind));
    }
    if has_errors || text.contains('\0') {
        let line = text.split(['\r', '\n']).find(|line| line.contains(['\u{FFFD}', '\0']));
        return Err(Flaw::new(Problem::TableEncoding).quoting(line.unwrap_or_default()));
    }
    Ok((text, known.is_none().then_some(Encoding(encoding))))
}

/// Digits and delimiters put a zero in one half of their units, and no other encoding has zeros.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let is_common = even.max(odd) > MAX_STRAY_ZEROS.max(bytes.len() / 50);
    match is_common {
        true if odd > 2 * even => Some(UTF_16LE),
        true if even > 2 * odd => Some(UTF_16BE),
        _ => None,
    }
}

/// Also true of UTF-8 with a few broken bytes, which any code page would turn into nonsense.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound >= 4 * broken
}
