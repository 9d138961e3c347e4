//! Decimal numbers as people type them.

use rust_decimal::Decimal;

use crate::{
    Problem,
    typed_amount::{split_sign, to_ascii_form, without_grouping},
};

/// Signed. One of `marks`, in capitals, may stand before or after it.
pub(crate) fn read_number(
    typed: &str,
    marks: &[&str],
    max_digits: usize,
    max_places: u32,
) -> Result<Decimal, Problem> {
    let text: String = typed.trim().chars().map(to_ascii_form).collect();
    if text.is_empty() {
        return Err(Problem::Required);
    }
    let (sign, rest) = split_sign(&text);
    let unmarked =
        marks.iter().find_map(|mark| rest.strip_prefix(mark).or_else(|| rest.strip_suffix(mark)));
    let rest = unmarked.unwrap_or(rest).trim();
    let (sign, number) = if sign.is_empty() { split_sign(rest) } else { (sign, rest) };
    let is_part = |c: char| c.is_ascii_digit() || matches!(c, ',' | '.' | ' ');
    if !number.chars().all(is_part) || !number.contains(|c: char| c.is_ascii_digit()) {
        return Err(Problem::NotANumber);
    }

    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    if !fraction.chars().all(|c| c.is_ascii_digit()) {
        return Err(Problem::AmountSeparators);
    }
    let whole = without_grouping(whole)?;
    let whole = whole.trim_start_matches('0');
    if fraction.len() > max_places as usize {
        return Err(Problem::TooManyDecimals { limit: max_places as usize });
    }
    if whole.len() > max_digits {
        return Err(Problem::NumberTooLarge);
    }
    let number: Decimal =
        format!("{sign}0{whole}.{fraction}0").parse().map_err(|_| Problem::NotANumber)?;
    Ok(number.normalize())
}
