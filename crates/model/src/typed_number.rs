//! Decimal numbers as people type them.

use rust_decimal::Decimal;

use crate::Problem;

/// Signed. One of `marks`, in capitals, may stand before or after it.
pub(crate) fn read_number(
    typed: &str,
    marks: &[&str],
    max_digits: usize,
    max_places: u32,
) -> Result<Decimal, Problem> {
    let text = in_plain_form(typed)?;
    let (sign, number) = sign_and_number(&text, |rest| strip_mark(rest, marks));
    if !number.chars().all(is_part_of_a_number) || !number.contains(|c: char| c.is_ascii_digit()) {
        return Err(Problem::NotANumber);
    }

    let (whole, fraction) = whole_and_fraction(number)?;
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

pub(crate) fn in_plain_form(typed: &str) -> Result<String, Problem> {
    let text: String = typed.trim().chars().map(to_ascii_form).collect();
    if text.is_empty() { Err(Problem::Required) } else { Ok(text) }
}

/// The sign may stand before or after a mark such as `$`, which `unmarked` takes off.
pub(crate) fn sign_and_number<'a>(
    text: &'a str,
    unmarked: impl FnOnce(&'a str) -> &'a str,
) -> (&'a str, &'a str) {
    let (sign, rest) = split_sign(text);
    let rest = unmarked(rest);
    if sign.is_empty() { split_sign(rest) } else { (sign, rest) }
}

pub(crate) fn is_part_of_a_number(c: char) -> bool {
    c.is_ascii_digit() || matches!(c, ',' | '.' | ' ')
}

/// The digits before the point, without their grouping, and those after it.
pub(crate) fn whole_and_fraction(number: &str) -> Result<(String, &str), Problem> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    if !fraction.chars().all(|c| c.is_ascii_digit()) {
        return Err(Problem::AmountSeparators);
    }
    Ok((without_grouping(whole)?, fraction))
}

fn strip_mark<'a>(text: &'a str, marks: &[&str]) -> &'a str {
    let unmarked =
        marks.iter().find_map(|mark| text.strip_prefix(mark).or_else(|| text.strip_suffix(mark)));
    unmarked.unwrap_or(text).trim()
}

/// Chinese input methods produce full-width digits and punctuation.
fn to_ascii_form(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        '−' => '-',
        '。' => '.',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
    .to_ascii_uppercase()
}

fn split_sign(text: &str) -> (&str, &str) {
    let (sign, rest) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    (sign, rest.trim_start())
}

fn without_grouping(whole: &str) -> Result<String, Problem> {
    let groups: Vec<&str> = whole.split([',', ' ']).collect();
    match groups.as_slice() {
        [only] => Ok((*only).to_owned()),
        [first, rest @ ..]
            if (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && rest.iter().all(|group| group.len() == 3) =>
        {
            Ok(groups.concat())
        }
        _ => Err(Problem::AmountSeparators),
    }
}
