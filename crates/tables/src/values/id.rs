//! Ids of any shape, which are kept as text unless a spreadsheet has taken them for something else.

use model::Problem;

use super::{is_error_value, uin, uin::KEPT_DIGITS};
use crate::{
    fold::tidied,
    formula_guard::{unguarded, unwrapped_number},
    row::{Cell, Kind, Shown},
};

pub fn id(cell: &Cell) -> Result<String, Problem> {
    let as_number = || uin(cell).map(|uin| uin.to_string()).map_err(|_| Problem::IdSpoiled);
    let text = &cell.text;
    match cell.kind {
        Kind::Error => Err(Problem::CellIsError),
        Kind::Date | Kind::Number(Shown::AsPercent) => Err(Problem::IdSpoiled),
        Kind::Number(_) if text.contains(['.', '-']) || text.len() > KEPT_DIGITS => {
            Err(Problem::IdSpoiled)
        }
        Kind::Number(Shown::WithExponent) => as_number(),
        Kind::Number(Shown::Padded(width)) => {
            Ok("0".repeat(width.saturating_sub(text.len())) + text)
        }
        _ if has_exponent(text) => as_number(),
        _ if is_error_value(text) && text.ends_with(['!', '?']) || text == "#N/A" => {
            Err(Problem::CellIsError)
        }
        _ => {
            let bare = Some(unwrapped_number(text)).filter(|it| it.starts_with(char::is_numeric));
            Ok(tidied(bare.unwrap_or(unguarded(text))))
        }
    }
}

/// As a spreadsheet writes it. Without its plus sign, `12E34` may well be an id.
fn has_exponent(text: &str) -> bool {
    text.to_ascii_lowercase().split_once("e+").is_some_and(|(mantissa, exponent)| {
        exponent.parse::<u8>().is_ok()
            && mantissa.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte))
    })
}
