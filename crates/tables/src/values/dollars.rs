//! Amounts as spreadsheets show them, in any country's style.

use model::{Amount, Problem, read_typed_amount};

use super::{
    is_error_value,
    numeral::{Digits, Mark, digits, without_exponent},
    unit::{Unit, unit_named},
};
use crate::{
    fold::folded,
    formula_guard::unwrapped_number,
    row::{Cell, Kind, Shown},
};

const MAX_AMOUNT_BYTES: usize = 200;
const CENT_DIGITS: usize = 2;

/// How many of a column's cells can be read with only the one decimal mark.
pub struct DecimalMarks {
    points: usize,
    commas: usize,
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

    fn settle(&self, written: Written) -> Result<Digits, Problem> {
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

struct Written {
    is_negative: bool,
    with_point: Option<Digits>,
    with_comma: Option<Digits>,
}

impl Written {
    fn parse(text: &str) -> Result<Self, Problem> {
        if text.len() > MAX_AMOUNT_BYTES {
            return Err(Problem::AmountNotANumber);
        }
        let text = folded(text);
        let text = unwrapped_number(&text);
        if is_error_value(text) {
            return Err(Problem::CellIsError);
        }
        // The accounting format shows zero as a dash.
        let text = if text.trim_matches(['$', ' ']) == "-" { "0" } else { text };
        let is_digit = |c: char| c.is_ascii_digit();
        let (Some(first), Some(last)) = (text.find(is_digit), text.rfind(is_digit)) else {
            return Err(Problem::AmountNotANumber);
        };
        let start = first - usize::from(text[..first].ends_with(['.', ',']));
        let end = last + 1 + usize::from(text[last + 1..].starts_with('.'));
        let (before, numeral, after) = (&text[..start], &text[start..end], &text[end..]);
        let written_out = without_exponent(numeral, CENT_DIGITS);
        if written_out.is_none() && !numeral.chars().all(|c| is_digit(c) || ".,' ".contains(c)) {
            let is_exponent = numeral.replace(',', ".").parse::<Amount>().is_ok();
            let is_exponent = is_exponent && numeral.contains('e');
            return Err(if is_exponent {
                Problem::AmountExponent
            } else {
                Problem::AmountNotANumber
            });
        }
        check_unit(before)?;
        check_unit(after)?;
        Ok(Self {
            is_negative: is_negative(before, after)?,
            with_point: written_out.clone().or_else(|| digits(numeral, Mark::Point)),
            with_comma: written_out.or_else(|| digits(numeral, Mark::Comma)),
        })
    }
}

fn check_unit(affix: &str) -> Result<(), Problem> {
    let name = affix.replace([' ', '+', '-', '(', ')'], "");
    match unit_named(&name) {
        Some(unit) => Unit::problem(unit).map_or(Ok(()), Err),
        None if name.is_empty() => Ok(()),
        None => Err(Problem::AmountNotANumber),
    }
}

/// Two signs, as in `(-5)`, might cancel or stress each other, so they are refused.
fn is_negative(before: &str, after: &str) -> Result<bool, Problem> {
    let signs = |affix: &str| affix.replace(|c| !"+-()".contains(c), "");
    match (signs(before).as_str(), signs(after).as_str()) {
        ("" | "+", "") => Ok(false),
        ("-", "") | ("", "-") | ("(", ")") => Ok(true),
        _ => Err(Problem::AmountNotANumber),
    }
}
