//! The input is an amount, as a person types it or as a vendor writes it.

use model::{Amount, Money, read_typed_amount};

pub fn check(input: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(input) else { return false };
    let (typed, written) = (read_typed_amount(text), text.parse::<Amount>());
    if let Ok(amount) = written {
        assert_eq!(Some(amount.units().into()), exact_units(text), "{text:?}");
        assert_eq!(amount.to_string().parse(), Ok(amount));
    }
    if let Ok(amount) = typed {
        assert_within_limits(amount);
        assert_ne!(amount, Amount::ZERO);
        assert_eq!(significant_digits(text), significant_digits(&amount.to_string()), "{text:?}");
        assert_eq!(amount.is_negative(), text.contains(['-', '−', '－']), "{text:?}");
        assert_eq!(read_typed_amount(&Money::usd(amount).to_string()), Ok(amount));
        assert!(written.is_err() || written == Ok(amount), "{text:?}");
    }
    typed.is_ok() || written.is_ok()
}

pub fn assert_within_limits(amount: Amount) {
    assert!(amount.is_whole_cents() && amount.abs() < "1e8".parse().unwrap(), "{amount}");
}

fn significant_digits(text: &str) -> String {
    let digit = |c: char| match c {
        '０'..='９' => char::from_digit(u32::from(c) - u32::from('０'), 10),
        _ => c.is_ascii_digit().then_some(c),
    };
    text.chars().filter_map(digit).collect::<String>().trim_matches('0').to_owned()
}

/// A second reading, which adds up what each digit is worth. `None` if that is no number, or vast.
pub fn exact_units(text: &str) -> Option<i128> {
    let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let digits = number.strip_prefix(['-', '+']).unwrap_or(number);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let first_place = exponent.parse::<i128>().ok()? + i128::try_from(whole.len()).ok()? + 7;
    let mut units = None;
    for (digit, index) in whole.chars().chain(fraction.chars()).zip(0..) {
        let digit = i128::from(digit.to_digit(10)?);
        let worth = match first_place - index {
            place @ 0.. if digit > 0 => {
                10_i128.checked_pow(place.try_into().ok()?)?.checked_mul(digit)?
            }
            -1 => i128::from(digit >= 5),
            _ => 0,
        };
        units = Some(worth.checked_add(units.unwrap_or(0))?);
    }
    units.map(|units| if number.starts_with('-') { -units } else { units })
}
