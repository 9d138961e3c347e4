//! The figures against a second working, in whole numbers.

use access::prelude::*;
use model::{Cash, Percent};
use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::pricing::{Basis, Charge, Holder, Item, Months, Price, Pricing, Rule, Usage};

/// Amounts have 8 decimals, percentages 2 and so their factors 4, and rates 4.
const LINE_SCALE: i128 = 10_i128.pow(16);

fn percent(hundredths: i64) -> Percent {
    Decimal::new(hundredths, 2).to_string().parse().unwrap()
}

fn rounded(numerator: i128, denominator: i128) -> i64 {
    let size = (2 * numerator.abs() + denominator) / (2 * denominator);
    (size * numerator.signum()).try_into().unwrap()
}

fn account() -> CustomerRow {
    CustomerRow { connection_id: 1, uin: Uin::new(1).unwrap() }
}

fn part(month: &str, usage: &[(i64, i64)], charges: [Charge; 2]) -> Part {
    let month = month.parse().unwrap();
    let price = |charge| Price {
        id: format!("{charge:?}"),
        holder: Holder::Everyone,
        limit: None,
        months: Months { first: month, last: None },
        pricing: Pricing::Item(Item { description: String::new(), charge, floor: None, cap: None }),
    };
    Part {
        month,
        anchor: account(),
        terms: Terms(charges.map(price).into()),
        usage: usage.iter().copied().map(priced).collect(),
        whole: Vec::new(),
        billed: Vec::new(),
        rates: Vec::new(),
        currency: None,
    }
}

fn priced((units, markup): (i64, i64)) -> PricedUsage {
    let amount = Amount::from_units(units);
    let usage = Usage {
        account: account(),
        product_code: String::new(),
        month: "2026-10".parse().unwrap(),
        product: String::new(),
        currency: Currency::USD,
        list_price: amount,
        customer_price: amount,
    };
    let rule = Rule {
        product_codes: Vec::new(),
        product: None,
        basis: Basis::CustomerPrice,
        percent: percent(markup),
        tiers: None,
    };
    PricedUsage { usage, rule: Some(rule), holder: None }
}

/// Halves of a cent are where rounding goes wrong, and random numbers would hardly ever hit one.
fn lines() -> impl Strategy<Value = Vec<(i64, i64)>> {
    let units =
        prop_oneof![(-50_i64..5000).prop_map(|halves| halves * 500_000), -(1_i64 << 36)..1 << 46];
    prop::collection::vec((units, prop_oneof![Just(0), -10_000_i64..30_000]), 1..12)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn lines_rounding_and_tax_add_up_to_the_exact_sum_rounded_once(
        lines in lines(),
        late in 0_usize..4,
        (code, per_unit) in prop::sample::select(vec![("USD", 100), ("JPY", 1), ("KWD", 1000), ("IDR", 100)]),
        rate in 1_i64..200_000_000,
        fee_cents in -10_000_i64..100_000,
        share in -1000_i64..2000,
        tax in 0_i64..2500,
    ) {
        let currency: Currency = code.parse().unwrap();
        let rate = if currency == Currency::USD { 10_000 } else { rate };
        let exchange = Exchange { from: Currency::USD, to: currency, rate: Decimal::new(rate, 4).to_string().parse().unwrap() };
        let charges = [Charge::Flat(Cash { minor_units: fee_cents, currency: Currency::USD }), Charge::Percent(percent(share))];
        let (late_changes, usage) = lines.split_at(late.min(lines.len() - 1));
        let ingredients = Ingredients {
            own: Some(part("2026-10", usage, charges)),
            late: Vec::from_iter((!late_changes.is_empty()).then(|| part("2026-09", late_changes, charges))),
            reductions: Vec::new(),
            currency: Some(currency),
            tax_code: TaxCode { percent: percent(tax), ..TaxCode::default() },
            rates: &[exchange],
        };
        let Composed::Figures(figures, ..) = ingredients.compose().unwrap() else { panic!("no figures") };

        let exact = |&(units, markup): &(i64, i64)| i128::from(units) * i128::from(10_000 + markup) * i128::from(rate);
        let of_usage: i128 = lines.iter().map(exact).sum();
        let with_items = of_usage * i128::from(10_000 + share) + exact(&(fee_cents * 1_000_000, 0)) * 10_000;
        let subtotal = rounded(with_items * per_unit, LINE_SCALE * 10_000);
        let expected_tax = rounded(i128::from(subtotal) * i128::from(tax), 10_000);
        let found = [figures.subtotal, figures.tax, figures.total].map(|cash| cash.minor_units);
        prop_assert_eq!(found, [subtotal, expected_tax, subtotal + expected_tax]);

        let shown = Vec::from_iter(figures.lines.iter().map(|line| line.amount.minor_units));
        prop_assert_eq!(shown.iter().sum::<i64>(), subtotal);
        // A percentage that comes to exactly nothing has no line.
        let has_share = |some: &[(i64, i64)]| usize::from(share != 0 && some.iter().map(exact).sum::<i128>() != 0);
        let items = 1 + has_share(usage);
        for (line, amount) in usage.iter().zip(&shown).chain(late_changes.iter().zip(&shown[usage.len() + items..])) {
            prop_assert_eq!(rounded(exact(line) * per_unit, LINE_SCALE), *amount);
        }
        let charged = lines.len() + items + has_share(late_changes);
        let gap = subtotal - shown[..charged].iter().sum::<i64>();
        let after = Vec::from_iter(figures.lines[charged..].iter().map(|line| (line.kind.clone(), line.amount.minor_units)));
        prop_assert_eq!(after, Vec::from_iter((gap != 0).then_some((LineKind::Rounding, gap))));
    }
}
