#![allow(clippy::unwrap_used)]

use model::{AmountError, Cash, Currency, Percent, Problem, Rate};

fn currency(code: &str) -> Currency {
    code.parse().unwrap()
}

#[test]
fn rounding_is_half_away_from_zero_to_the_currencys_own_unit() {
    for (exact, code, rounded) in [
        ("1.005", "USD", "1.01"),
        ("-1.005", "USD", "-1.01"),
        ("1.0049999999999", "USD", "1.00"),
        ("-0.004", "USD", "0.00"),
        ("2.5", "JPY", "3"),
        ("-2.5", "KRW", "-3"),
        ("0.0005", "KWD", "0.001"),
        ("2540000000000000.5", "VND", "2540000000000001"),
        ("162500000000000.125", "IDR", "162500000000000.13"),
    ] {
        let cash = Cash::rounded(exact.parse().unwrap(), currency(code)).unwrap();
        assert_eq!(cash.exact().to_string(), rounded, "{exact} {code}");
        assert_eq!(
            Cash::read_typed(&cash.to_string(), cash.currency).ok(),
            (!cash.is_zero() && exact.len() < 16).then_some(cash)
        );
    }
    let too_much = Cash::rounded("100000000000000000".parse().unwrap(), Currency::USD);
    assert_eq!(too_much, Err(AmountError::OutOfRange));
}

#[test]
fn currencies_are_never_added_together() {
    let [dollar, yen] =
        ["USD", "JPY"].map(|code| Cash { minor_units: 100, currency: currency(code) });
    assert_eq!(dollar.checked_add(yen), Err(AmountError::OtherCurrency));
    let sums = Cash::sums([yen, dollar, yen]).unwrap();
    assert_eq!(Vec::from_iter(sums.iter().map(Cash::to_string)), ["$1.00", "JPY\u{a0}200"]);
}

#[test]
fn a_typed_sum_is_read_in_its_currency_or_refused() {
    for (typed, code, read) in [
        (" $1,000.5 ", "USD", Ok(100_050)),
        ("１２。５", "CNY", Ok(1250)),
        ("12 cny", "CNY", Ok(1200)),
        ("500.00", "JPY", Ok(500)),
        ("1.250", "KWD", Ok(1250)),
        ("1,625,000,000,000", "IDR", Ok(162_500_000_000_000)),
        ("1.000", "JPY", Err(Problem::TooManyDecimals { limit: 0 })),
        ("500.5", "JPY", Err(Problem::TooManyDecimals { limit: 0 })),
        ("1.200", "USD", Err(Problem::TooManyDecimals { limit: 2 })),
        ("1,20", "EUR", Err(Problem::AmountSeparators)),
        ("$5", "CNY", Err(Problem::NotANumber)),
        ("1e3", "USD", Err(Problem::NotANumber)),
        (".", "USD", Err(Problem::NotANumber)),
        ("0.00", "USD", Err(Problem::AmountZero)),
        ("12345678901234", "USD", Err(Problem::NumberTooLarge)),
        (" ", "USD", Err(Problem::Required)),
    ] {
        assert_eq!(
            Cash::read_typed(typed, currency(code)).map(|cash| cash.minor_units),
            read,
            "{typed}"
        );
    }
}

#[test]
fn percentages_and_rates_keep_their_bounds() {
    let percent = |typed| Percent::read_typed(typed, 100).map(|percent| percent.to_string());
    assert_eq!(
        [percent("8.875 %"), percent("１０％"), percent("0")].map(Result::unwrap),
        ["8.875", "10", "0"]
    );
    for typed in ["-1", "100.01"] {
        assert_eq!(percent(typed), Err(Problem::PercentRange { limit: 100 }));
    }
    assert_eq!(percent("7,5"), Err(Problem::AmountSeparators));

    let rate = |typed: &str| typed.parse::<Rate>().map(|rate| rate.to_string());
    assert_eq!(
        [rate("25,400"), rate("0.0000393701")].map(Result::unwrap),
        ["25400", "0.0000393701"]
    );
    assert_eq!([rate("0"), rate("-7")], [Err(Problem::NotAboveZero), Err(Problem::NotAboveZero)]);
    assert_eq!(rate("0,925"), Err(Problem::AmountSeparators));
}
