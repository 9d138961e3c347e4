//! A number as a cell spells it: its sign, its digits under each decimal mark, and what stands around them.

use model::{Amount, Problem};

use super::{
    is_error_value,
    numeral::{Digits, Mark, digits, without_exponent},
    unit::{Unit, unit_named},
};
use crate::{fold::folded, formula_guard::unwrapped_number};

const MAX_AMOUNT_BYTES: usize = 200;
const CENT_DIGITS: usize = 2;

#[derive(Debug, Clone)]
pub struct Written {
    pub is_negative: bool,
    pub with_point: Option<Digits>,
    pub with_comma: Option<Digits>,
    /// Such as `usd` or `%`, from before it and after it.
    pub marks: Vec<String>,
}

impl Written {
    /// In dollars.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let written = Self::with_any_marks(text)?;
        written.marks.iter().try_for_each(|mark| check_unit(mark)).map(|()| written)
    }

    pub fn with_any_marks(text: &str) -> Result<Self, Problem> {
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
        let marks = [before, after].map(|affix| affix.replace([' ', '+', '-', '(', ')'], ""));
        Ok(Self {
            marks: marks.into_iter().filter(|mark| !mark.is_empty()).collect(),
            is_negative: is_negative(before, after)?,
            with_point: written_out.clone().or_else(|| digits(numeral, Mark::Point)),
            with_comma: written_out.or_else(|| digits(numeral, Mark::Comma)),
        })
    }
}

fn check_unit(mark: &str) -> Result<(), Problem> {
    match unit_named(mark) {
        Some(unit) => Unit::problem(unit).map_or(Ok(()), Err),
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
