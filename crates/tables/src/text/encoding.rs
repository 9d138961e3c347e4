//! Turns a file's bytes into text.

use std::{borrow::Cow, fmt, str::FromStr};

use model::Problem;

use crate::Flaw;

/// A text encoding, named by its WHATWG label, such as `gb18030` or `windows-1252`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Default for Encoding {
    fn default() -> Self {
        Self(encoding_rs::UTF_8)
    }
}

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

impl Encoding {
    /// A byte-order mark overrules it. Nothing is guessed: a wrong guess can hide the word "reclaim".
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, Flaw> {
        let (text, _, has_errors) = self.0.decode(bytes);
        if has_errors || text.contains('\0') {
            let line = text.split(['\r', '\n']).find(|line| line.contains(['\u{FFFD}', '\0']));
            return Err(Flaw::new(Problem::TableEncoding).quoting(line.unwrap_or_default()));
        }
        Ok(text)
    }
}
