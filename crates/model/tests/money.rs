#![allow(clippy::unwrap_used)]

use model::{Amount, AmountError, Credit, Money, Problem, read_typed_amount};
use proptest::{prelude::*, test_runner::RngSeed};

fn amount(text: &str) -> Amount {
    text.parse().unwrap()
}

#[test]
fn vendor_numbers_are_read_exactly() {
    for (written, exact) in [
        ("42", "42.00"),
        ("2.14E-4", "0.000214"),
        ("1e3", "1000.00"),
        ("-12.5", "-12.50"),
        ("100.10000000000001", "100.10"),
        ("0.29999999999999999", "0.30"),
        ("-1.1368683772161603e-13", "0.00"),
        ("1e-400", "0.00"),
        ("92233720368.54775807", "92233720368.54775807"),
    ] {
        assert_eq!(amount(written).to_string(), exact, "{written}");
    }
}

/// The fuzzer found the first.
#[test]
fn every_digit_of_a_long_number_is_read_and_it_is_rounded_once() {
    for (written, exact) in [
        ("0.12345678499999999999999999999", Ok("0.12345678")),
        ("-0.000000005", Ok("-0.00000001")),
        ("0.00000000000000000000000000000001e32", Ok("1.00")),
        ("1000000000000000000000000000000000e-33", Ok("1.00")),
        ("0e2147483647", Ok("0.00")),
        ("-92233720368.54775808", Ok("-92233720368.54775808")),
        ("92233720368.547758075", Err(AmountError::OutOfRange)),
        ("1.00000000000000000000000000000000 million", Err(AmountError::NotANumber)),
    ] {
        let read = written.parse::<Amount>().map(|amount| amount.to_string());
        assert_eq!(read, exact.map(str::to_owned), "{written}");
    }
}

#[test]
fn what_is_not_a_number_or_does_not_fit_is_an_error() {
    for text in ["", "-", "abc", "1,000", "1_000", "NaN", "1e", "1.2.3"] {
        assert_eq!(text.parse::<Amount>(), Err(AmountError::NotANumber), "{text}");
    }
    for text in ["92233720369", "1e28", "1e400"] {
        assert_eq!(text.parse::<Amount>(), Err(AmountError::OutOfRange), "{text}");
    }
    let large = amount("90000000000");
    assert_eq!(large.checked_add(large), Err(AmountError::OutOfRange));
}

#[test]
fn money_is_shown_rounded_half_away_from_zero_in_its_own_minor_unit() {
    for (value, currency, shown) in [
        ("1234567.005", "USD", "$1,234,567.01"),
        ("-0.005", "USD", "−$0.01"),
        ("-0.004", "USD", "$0.00"),
        ("10000.5", "jpy", "JPY\u{a0}10,001"),
        ("100", "EUR", "EUR\u{a0}100.00"),
    ] {
        let money = Money { amount: amount(value), currency: currency.parse().unwrap() };
        assert_eq!(money.to_string(), shown);
    }
    assert_eq!(Money::usd(amount("1000.000214")).unrounded(), "$1,000.000214");
}

#[test]
fn typed_amounts_are_read_as_meant() {
    for (typed, meant) in [
        ("1,000.50", "1000.5"),
        (" 20 ", "20"),
        ("$5", "5"),
        ("US$ 5", "5"),
        ("5 usd", "5"),
        ("-$5", "-5"),
        ("$-5", "-5"),
        ("+.5", "0.5"),
        ("7.", "7"),
        ("1 000", "1000"),
        ("１，２００．５０美元", "1200.5"),
        ("99,999,999.99", "99999999.99"),
    ] {
        assert_eq!(read_typed_amount(typed), Ok(amount(meant)), "{typed}");
    }
}

#[test]
fn doubtful_typed_amounts_are_refused_with_the_reason() {
    for (typed, problem) in [
        ("  ", Problem::Required),
        ("abc", Problem::AmountNotANumber),
        ("$", Problem::AmountNotANumber),
        ("--5", Problem::AmountNotANumber),
        ("5k", Problem::AmountNotANumber),
        ("1e9", Problem::AmountExponent),
        ("0", Problem::AmountZero),
        ("-0.00", Problem::AmountZero),
        ("0.001", Problem::AmountTooPrecise),
        ("1.200", Problem::AmountTooPrecise),
        ("1,50", Problem::AmountSeparators),
        ("0,500", Problem::AmountSeparators),
        ("1.000,50", Problem::AmountSeparators),
        ("800000232018", Problem::AmountTooLarge),
        ("¥500", Problem::AmountOtherCurrency),
        ("HK$500", Problem::AmountOtherCurrency),
    ] {
        assert_eq!(read_typed_amount(typed), Err(problem), "{typed}");
    }
}

#[test]
fn credit_is_fully_used_only_when_nothing_is_left() {
    let used = |total, available| {
        Credit { total: amount(total), available: amount(available) }.percent_used()
    };
    assert_eq!(used("1000", "0.01"), 99);
    assert_eq!(used("1000", "0"), 100);
    assert_eq!(used("1000", "-50"), 100);
    assert_eq!(used("1000", "2000"), 0);
    assert_eq!(used("0", "0"), 0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_amount_survives_being_written_and_read(units: i64) {
        let original = Amount::from_units(units);
        prop_assert_eq!(original.to_string().parse(), Ok(original));
    }

    #[test]
    fn an_amount_copied_from_a_page_can_be_typed_back(cents in 1..9_999_999_999_i64, negative: bool) {
        let original = Amount::from_units(cents * if negative { -1_000_000 } else { 1_000_000 });
        prop_assert_eq!(read_typed_amount(&Money::usd(original).to_string()), Ok(original));
    }

    #[test]
    fn whatever_is_accepted_is_whole_cents_and_not_zero(typed in "[-+$0-9,. eE５美]{0,8}") {
        if let Ok(read) = read_typed_amount(&typed) {
            prop_assert!(read.is_whole_cents() && read != Amount::ZERO);
        }
    }
}
