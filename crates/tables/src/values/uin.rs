//! UINs, which spreadsheets mistake for quantities.

use model::{Problem, Uin};

use super::{
    is_error_value,
    numeral::{Mark, digits, without_exponent},
};
use crate::{
    fold::folded,
    formula_guard::unwrapped_number,
    row::{Cell, Kind, Shown},
};

/// A spreadsheet keeps this many digits of a number, and turns the rest into zeros.
pub(super) const KEPT_DIGITS: usize = 15;
/// How a number ends that was rounded to a few digits and then written out again.
const LOST_DIGITS: &str = "00000";
/// The oldest UINs are QQ numbers, which start at 10000.
const SHORTEST_UIN: i64 = 10_000;

pub fn uin(cell: &Cell) -> Result<Uin, Problem> {
    match cell.kind {
        Kind::Date => Err(Problem::CellIsDate),
        Kind::Error => Err(Problem::CellIsError),
        Kind::Number(_) if cell.text.contains(['.', '-']) => Err(Problem::NotAUin),
        Kind::Number(_) if cell.text.len() > KEPT_DIGITS => Err(Problem::UinShortened),
        // What `8.00012E+11` becomes when a damaged CSV file is saved as a workbook.
        Kind::Number(Shown::WithExponent) if cell.text.ends_with(LOST_DIGITS) => {
            Err(Problem::UinShortened)
        }
        Kind::Number(_) => cell.text.parse(),
        _ => from_text(unwrapped_number(&folded(&cell.text))),
    }
}

/// Also true of a damaged UIN, and false of a running number or a year.
pub fn looks_like_uin(cell: &Cell) -> bool {
    match uin(cell) {
        Ok(uin) => uin.number() >= SHORTEST_UIN,
        Err(problem) => problem == Problem::UinShortened,
    }
}

fn from_text(text: &str) -> Result<Uin, Problem> {
    if let Some((mantissa, exponent)) = text.split_once('e')
        && digits(&mantissa.replace(',', "."), Mark::Point).is_some()
        && exponent.parse::<u8>().is_ok()
    {
        let is_intact = |whole: &str| whole.len() <= KEPT_DIGITS && !whole.ends_with(LOST_DIGITS);
        let full = without_exponent(text, 0).filter(|digits| digits.fraction.is_empty());
        let whole = full.map(|digits| digits.whole).filter(|whole| is_intact(whole));
        return whole.ok_or(Problem::UinShortened)?.parse();
    }
    // A number format adds separators and `.00`, but loses nothing.
    let readings = [Mark::Point, Mark::Comma].map(|mark| digits(text, mark));
    let mut readings = readings.into_iter().flatten();
    match readings.find(|digits| ["", "0", "00"].contains(&digits.fraction.as_str())) {
        Some(digits) => digits.whole.parse(),
        None if is_error_value(text) => Err(Problem::CellIsError),
        None => Err(Problem::NotAUin),
    }
}
