use model::Problem;

use super::{DecimalMarks, numeral::without_exponent};
use crate::{fold::folded, row::Cell};

const UNITS_PER_WHOLE: i64 = 100_000_000;

pub fn count(cell: &Cell, marks: &DecimalMarks) -> Result<i64, Problem> {
    let written_out = without_exponent(&folded(&cell.text), 0);
    if let Some(digits) = written_out.filter(|digits| digits.fraction.is_empty()) {
        return digits.whole.parse().map_err(|_| Problem::NotAWholeNumber);
    }
    // An amount may carry a currency or a word, and "5k" or "2 TB" must not pass for 5 or 2.
    let is_bare =
        cell.text.chars().all(|c| c.is_numeric() || c.is_whitespace() || ",.'’，．".contains(c));
    match marks.dollars(cell).map(|amount| amount.units()) {
        Err(problem @ (Problem::CellIsDate | Problem::CellIsError | Problem::AmountExponent)) => {
            Err(problem)
        }
        _ if !is_bare => Err(Problem::NotAWholeNumber),
        Ok(units) if units % UNITS_PER_WHOLE == 0 => Ok(units / UNITS_PER_WHOLE),
        Err(Problem::AmountAmbiguous) => as_in_a_form(cell).ok_or(Problem::CountAmbiguous),
        Err(Problem::AmountTooLarge) => as_in_a_form(cell).ok_or(Problem::NotAWholeNumber),
        _ => Err(Problem::NotAWholeNumber),
    }
}

/// A comma before three digits parts thousands.
fn as_in_a_form(cell: &Cell) -> Option<i64> {
    let text = folded(&cell.text);
    let is_grouped = text.split(',').skip(1).all(|group| group.len() == 3);
    text.replace(',', "").parse().ok().filter(|_| is_grouped)
}
