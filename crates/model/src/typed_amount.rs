//! Amounts as people type them.

use crate::{
    Amount, Problem,
    typed_number::{in_plain_form, is_part_of_a_number, sign_and_number, whole_and_fraction},
};

/// Just under 100 million dollars. Anything longer is a slip, such as a pasted UIN.
const MAX_WHOLE_DIGITS: usize = 8;

/// Reads a signed amount of US dollars, such as `1,000.50`, ` $5 ` or `－２０`.
/// Whatever could mean two things is refused with the reason.
pub fn read_typed_amount(typed: &str) -> Result<Amount, Problem> {
    let text = in_plain_form(typed)?;
    let (sign, number) = sign_and_number(&text, strip_dollars);
    if !number.chars().all(is_part_of_a_number) {
        return Err(why_not_a_number(number));
    }

    let (whole, fraction) = whole_and_fraction(number)?;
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

fn strip_dollars(text: &str) -> &str {
    let prefixed = ["US$", "USD", "$"].iter().find_map(|mark| text.strip_prefix(mark));
    let text = prefixed.unwrap_or(text);
    let suffixed = ["USD", "美元", "$"].iter().find_map(|mark| text.strip_suffix(mark));
    suffixed.unwrap_or(text).trim()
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
