//! Amounts as spreadsheets show them, in any country's style.

use model::{Amount, Problem, read_typed_amount};

use super::{numeral::Digits, written::Written};
use crate::row::{Cell, Kind, Shown};

/// How many of a column's cells can be read with only the one decimal mark.
pub struct DecimalMarks {
    pub(super) points: usize,
    pub(super) commas: usize,
}

impl DecimalMarks {
    pub fn among<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let mut marks = Self { points: 0, commas: 0 };
        // A workbook's numbers say nothing about how its texts were typed.
        let texts = cells.filter(|cell| !matches!(cell.kind, Kind::Number(_)));
        for written in texts.filter_map(|cell| Written::parse(&cell.text).ok()) {
            match (&written.with_point, &written.with_comma) {
                (Some(only), None) if only.fraction.len() <= 2 => marks.points += 1,
                (None, Some(only)) if only.fraction.len() <= 2 => marks.commas += 1,
                _ => {}
            }
        }
        marks
    }

    pub fn dollars(&self, cell: &Cell) -> Result<Amount, Problem> {
        match cell.kind {
            Kind::Date => Err(Problem::CellIsDate),
            Kind::Error => Err(Problem::CellIsError),
            Kind::Number(Shown::NotAsDollars(problem)) => Err(problem),
            Kind::Number(Shown::AsPercent) => Err(Problem::AmountNotANumber),
            // Parsing rounds at the eighth decimal, which drops what a subtraction left behind.
            Kind::Number(_) => match cell.text.parse::<Amount>() {
                Ok(amount) => whole_cents(&amount.to_string()),
                Err(_) => Err(Problem::AmountTooLarge),
            },
            _ => {
                let written = Written::parse(&cell.text)?;
                let sign = if written.is_negative { "-" } else { "" };
                let Digits { whole, fraction } = self.settle(written)?;
                whole_cents(&format!("{sign}{whole}.{fraction}"))
            }
        }
    }

    pub(super) fn settle(&self, written: Written) -> Result<Digits, Problem> {
        // Only the rarer style is blamed, so that one slip does not flag the whole column.
        let unless_outvoted = |digits: Digits, own: usize, other: usize| {
            let is_outvoted = other > 0 && own <= other && digits.fraction.len() <= 2;
            if is_outvoted { Err(Problem::AmountMixedMarks) } else { Ok(digits) }
        };
        match (written.with_point, written.with_comma) {
            (None, None) => Err(Problem::AmountSeparators),
            (Some(point), None) => unless_outvoted(point, self.points, self.commas),
            (None, Some(comma)) => unless_outvoted(comma, self.commas, self.points),
            (Some(point), Some(comma)) => match (self.points, self.commas) {
                _ if point == comma => Ok(point),
                (1.., 0) => Ok(point),
                (0, 1..) => Ok(comma),
                _ => Err(Problem::AmountAmbiguous),
            },
        }
    }
}

/// Whether `text` is an amount under either decimal mark.
pub fn is_amount(text: &str) -> bool {
    Written::parse(text).is_ok_and(|written| written.with_point.or(written.with_comma).is_some())
}

/// Applies the limits of a typed amount, so that a file can do nothing that a form cannot.
fn whole_cents(plain: &str) -> Result<Amount, Problem> {
    match read_typed_amount(plain) {
        Err(Problem::AmountZero) => Ok(Amount::ZERO),
        other => other,
    }
}
