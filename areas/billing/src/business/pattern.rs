//! How a serial number is written, as in `INV-{YYYY}-{00000}`.

use std::{fmt, str::FromStr};

use jiff::civil::Date;
use model::Problem;
use platform::input;
use serde::{Deserialize, Serialize};

use crate::BillingProblem;

const MAX_CHARS: usize = 32;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pattern(String);

enum Piece<'a> {
    Text(&'a str),
    Year,
    ShortYear,
    Month,
    /// With at least this many digits.
    Serial(usize),
}

impl Pattern {
    /// For one that the code spells out.
    pub(crate) fn fixed(pattern: &'static str) -> Self {
        Self(pattern.to_owned())
    }

    /// The year and month are those of the document's date.
    pub fn number(&self, serial: i64, day: Date) -> String {
        let written = pieces(&self.0).into_iter().flatten().map(|piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Year => day.year().to_string(),
            Piece::ShortYear => format!("{:02}", day.year() % 100),
            Piece::Month => format!("{:02}", day.month()),
            Piece::Serial(width) => format!("{serial:0width$}"),
        });
        written.collect()
    }

    /// The digits of the serial, if `number` has this pattern.
    pub fn serial_in<'a>(&self, number: &'a str) -> Option<&'a str> {
        // A serial is the one piece whose length varies, so two others show where it stands.
        let [one, other] =
            [1, 2].map(|serial| self.number(serial * 111_111_111_111_111_111, Date::MAX));
        let differs =
            Vec::from_iter(one.bytes().zip(other.bytes()).map(|(one, other)| one != other));
        let (before, after) =
            (differs.iter().position(|it| *it)?, differs.iter().rev().position(|it| *it)?);
        let digits = number.get(before..number.len().checked_sub(after)?)?;
        let shape = |text: &str| text.to_uppercase().replace(|c: char| c.is_ascii_digit(), "0");
        let fits = shape(number.get(..before)?) == shape(&one[..before])
            && shape(&number[before + digits.len()..]) == shape(&one[one.len() - after..]);
        Some(digits).filter(|digits| fits && !digits.is_empty())
    }
}

/// `None` if braces hold anything else, or do not pair.
fn pieces(pattern: &str) -> Option<Vec<Piece<'_>>> {
    let mut parts = pattern.split('{');
    let mut pieces = Vec::from_iter(parts.next().map(Piece::Text));
    for part in parts {
        let (name, text) = part.split_once('}')?;
        pieces.push(match name {
            "YYYY" => Piece::Year,
            "YY" => Piece::ShortYear,
            "MM" => Piece::Month,
            zeros if !zeros.is_empty() && zeros.bytes().all(|byte| byte == b'0') => {
                Piece::Serial(zeros.len())
            }
            _ => return None,
        });
        pieces.push(Piece::Text(text));
    }
    Some(pieces)
}

impl FromStr for Pattern {
    type Err = Problem;

    /// Only what survives a bank's reference field, a file's name and an address.
    fn from_str(typed: &str) -> Result<Self, Problem> {
        let text = input::required_line(typed, MAX_CHARS)?;
        let is_plain = |piece: &Piece| match piece {
            Piece::Text(text) => {
                text.chars().all(|c| c.is_ascii_alphanumeric() || "-_/.".contains(c))
            }
            _ => true,
        };
        let pieces = pieces(&text).filter(|pieces| pieces.iter().all(is_plain));
        let pieces = pieces.ok_or(BillingProblem::PatternCharacters)?;
        match pieces.iter().filter(|piece| matches!(piece, Piece::Serial(_))).count() {
            1 => Ok(Self(text)),
            _ => Err(BillingProblem::PatternNeedsSerial.into()),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
