//! Amounts as people type them.

use crate::{Amount, Problem};

/// Just under 100 million dollars. Anything longer is a slip, such as a pasted UIN.
const MAX_WHOLE_DIGITS: usize = 8;

/// Reads a signed amount of US dollars, such as `1,000.50`, ` $5 ` or `－２０`.
/// Whatever could mean two things is refused with the reason.
pub fn read_typed_amount(typed: &str) -> Result<Amount, Problem> {
    let text: String = typed.trim().chars().map(to_ascii_form).collect();
    if text.is_empty() {
        return Err(Problem::Required);
    }
    let (sign, rest) = split_sign(&text);
    let rest = strip_dollars(rest);
    let (sign, number) = if sign.is_empty() { split_sign(rest) } else { (sign, rest) };
    if !number.chars().all(|c| c.is_ascii_digit() || matches!(c, ',' | '.' | ' ')) {
        return Err(why_not_a_number(number));
    }

    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    if !fraction.chars().all(|c| c.is_ascii_digit()) {
        return Err(Problem::AmountSeparators);
    }
    let whole = without_grouping(whole)?;
    if whole.is_empty() && fraction.is_empty() {
        return Err(Problem::AmountNotANumber);
    }
    // Even `1.200` is refused: half the world reads it as twelve hundred.
    if fraction.len() > 2 {
        return Err(Problem::AmountTooPrecise);
    }
    let whole = whole.trim_start_matches('0');
    if whole.len() > MAX_WHOLE_DIGITS {
        return Err(Problem::AmountTooLarge);
    }
    match format!("{sign}0{whole}.{fraction}0").parse() {
        Ok(Amount::ZERO) => Err(Problem::AmountZero),
        Ok(amount) => Ok(amount),
        Err(_) => Err(Problem::AmountNotANumber),
    }
}

/// Chinese input methods produce full-width digits and punctuation.
pub(crate) fn to_ascii_form(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        '−' => '-',
        '。' => '.',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
    .to_ascii_uppercase()
}

pub(crate) fn split_sign(text: &str) -> (&str, &str) {
    let (sign, rest) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    (sign, rest.trim_start())
}

fn strip_dollars(text: &str) -> &str {
    let prefixed = ["US$", "USD", "$"].iter().find_map(|mark| text.strip_prefix(mark));
    let text = prefixed.unwrap_or(text);
    let suffixed = ["USD", "美元", "$"].iter().find_map(|mark| text.strip_suffix(mark));
    suffixed.unwrap_or(text).trim()
}

pub(crate) fn without_grouping(whole: &str) -> Result<String, Problem> {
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

fn why_not_a_number(text: &str) -> Problem {
    let has_digits = text.contains(|c: char| c.is_ascii_digit());
    let names_a_currency = text.contains(['€', '£', '¥', '￥', '₩', '₹', '元'])
        || ["CNY", "RMB", "EUR", "GBP", "JPY", "HKD", "HK$", "SGD", "S$"]
            .iter()
            .any(|mark| text.contains(mark));
    if has_digits && names_a_currency {
        Problem::AmountOtherCurrency
    } else if text.contains('E') && text.parse::<Amount>().is_ok() {
        Problem::AmountExponent
    } else {
        Problem::AmountNotANumber
    }
}
