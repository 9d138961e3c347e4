use std::collections::BTreeMap;

use billing::{
    invoices::{Obstacle, Unissued},
    pricing::{PriceChange, TypedPrice},
};
use model::{Amount, Money, Month};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use crate::harness::*;

#[tokio::test]
async fn closed_at_100_a_late_7_is_flagged_and_carried_forward_once() {
    let world = World::checked(month(8), vec![line("Compute", "100")]).await;
    let issued = world.close_one(month(8)).await;
    let late = async || {
        world.desk.billing.late_changes_to(&world.operator, "INV-2026-00001").await.unwrap()
    };
    world.bill(month(8), vec![line("Compute", "100"), line("Compute", "7")]).await;
    assert_eq!(world.close(month(8)).await, []);
    assert_eq!(world.invoice("INV-2026-00001").await, issued);
    assert_eq!(world.checklist(month(8)).await.changes[0].account.row.uin, world.uin);
    assert_eq!(late().await.waiting[0].1[0].base(), usd("7"));

    world.bill(month(9), vec![line("Compute", "50")]).await;
    world.bill(month(10), vec![line("Compute", "60")]).await;
    assert_eq!(
        shown(&world.close_one(month(9)).await.content.figures),
        ["usage 50.00", "late_change 7.00"]
    );
    assert_eq!(shown(&world.close_one(month(10)).await.content.figures), ["usage 60.00"]);
    assert!(world.checklist(month(8)).await.changes.is_empty());
    let after = late().await;
    assert_eq!(
        (after.waiting, after.carried),
        (vec![], vec![("INV-2026-00002".into(), Money::usd(usd("7")))])
    );
}

#[tokio::test]
async fn a_late_change_has_its_own_months_rules_even_for_a_new_product() {
    let world = World::checked(month(9), vec![line("Compute", "100")]).await;
    let id = world.add_price(markup("10", month(1))).await;
    world.close(month(9)).await;
    let edit = PriceChange::Edit { id, typed: markup("50", month(1)) };
    world.desk.billing.change_price(&world.operator, &edit).await.unwrap();
    world.bill(month(9), vec![line("Compute", "80"), line("Storage", "10")]).await;
    world.bill(month(10), vec![line("Compute", "100")]).await;
    assert_eq!(
        shown(&world.draft(month(10)).await),
        ["usage 150.00", "late_change 11.00", "late_change -22.00"]
    );
}

#[tokio::test]
async fn a_refund_gives_back_what_was_charged_at_that_months_percentages_and_rate() {
    let world = World::checked(month(9), vec![line("Compute", "1000")]).await;
    let once = |size, month| TypedPrice { recurrence: "once".into(), ..fee(size, "", month) };
    world.add_price(once("-50", month(9))).await;
    world.add_price(once("10", month(10))).await;
    world.set_details(|typed| typed.currency = "CNY".into()).await;
    world.set_rate(month(9), "USD", "CNY", "7").await;
    world.set_rate(month(10), "USD", "CNY", "8").await;
    assert_eq!(world.close_one(month(9)).await.heading.total.exact().to_string(), "3500.00");
    world.bill(month(9), Vec::new()).await;
    world.accept_bill(month(9)).await;
    world.bill(month(10), vec![line("Compute", "10")]).await;
    let lines = shown(&world.close_one(month(10)).await.content.figures);
    assert_eq!(lines, ["usage 80.00", "item 8.00", "late_change -7000.00", "late_item 3500.00"]);
}

#[tokio::test]
async fn a_change_that_the_vendors_total_does_not_bear_out_holds_up_the_next_invoice() {
    let world = World::checked(month(9), vec![line("Compute", "1000")]).await;
    world.close(month(9)).await;
    world.sandbox.set_unlisted_charge(world.uin, month(9), usd("400"));
    world.bill(month(9), vec![line("Compute", "600")]).await;
    world.bill(month(10), vec![line("Compute", "10")]).await;
    assert_eq!(
        world.checklist(month(10)).await.drafts[0].obstacles,
        [Obstacle::LateChangeUnconfirmed]
    );
    world.sandbox.set_unlisted_charge(world.uin, month(9), Amount::ZERO);
    world.bill(month(9), vec![line("Compute", "1000")]).await;
    assert_eq!(shown(&world.close_one(month(10)).await.content.figures), ["usage 10.00"]);
}

#[tokio::test]
async fn a_bill_that_was_empty_at_the_close_is_carried_forward_too() {
    let world = World::checked(month(9), Vec::new()).await;
    assert_eq!(world.close(month(9)).await, []);
    world.bill(month(9), vec![line("Compute", "7")]).await;
    world.bill(month(10), Vec::new()).await;
    assert_eq!(shown(&world.close_one(month(10)).await.content.figures), ["late_change 7.00"]);
    assert_eq!(world.close(month(9)).await, []);
}

#[tokio::test]
async fn a_month_that_was_never_closed_is_not_swept_into_the_next() {
    let world = World::checked(month(9), vec![line("Compute", "100")]).await;
    world.bill(month(10), vec![line("Compute", "1")]).await;
    assert_eq!(shown(&world.close_one(month(10)).await.content.figures), ["usage 1.00"]);
}

#[tokio::test]
async fn a_month_that_is_left_unissued_after_the_first_invoice_is_not_forgotten() {
    let world = World::checked(month(7), vec![line("Compute", "1")]).await;
    for number in 8..=10 {
        world.bill(month(number), vec![line("Compute", "1")]).await;
    }
    let unissued =
        async || world.desk.billing.unissued_months(&world.operator, None).await.unwrap();
    assert_eq!(unissued().await, [Unissued { month: month(10), companies: 1 }]);
    world.close(month(8)).await;
    world.close(month(10)).await;
    assert_eq!(unissued().await, [Unissued { month: month(9), companies: 1 }]);
}

#[tokio::test]
async fn a_fraction_of_a_cent_waits_for_an_invoice_with_more_on_it() {
    let world = World::checked(month(8), vec![line("Compute", "1")]).await;
    world.close(month(8)).await;
    world.bill(month(8), vec![line("Compute", "1.004")]).await;
    world.bill(month(9), Vec::new()).await;
    assert_eq!(world.close(month(9)).await, []);
    world.bill(month(10), vec![line("Compute", "1.002")]).await;
    assert_eq!(world.close_one(month(10)).await.heading.total.to_string(), "$1.01");
}

const PRODUCTS: [&str; 3] = ["Compute", "Storage", "Network"];
type Ledger = BTreeMap<(Month, String), i64>;

/// Bills gain and lose lines while months are closed in any order, cancelled and closed again.
async fn charged_and_billed(seed: u64) -> (Ledger, Ledger, [i64; 2], usize) {
    let (mut dice, months) = (StdRng::seed_from_u64(seed), [6, 7, 8, 9].map(month));
    let world = World::checked(month(10), vec![line("Last", "1")]).await;
    let mut bills = BTreeMap::<Month, Vec<(&str, i64)>>::new();
    let invoices = async || world.invoices().await;
    for _ in 0..30 {
        let month = months[dice.random_range(0..months.len())];
        match dice.random_range(0..10) {
            0..5 => {
                let bill = bills.entry(month).or_default();
                if !bill.is_empty() && dice.random_ratio(1, 3) {
                    bill.remove(dice.random_range(0..bill.len()));
                } else {
                    bill.push((
                        PRODUCTS[dice.random_range(0..3)],
                        dice.random_range(-200_000_000..2_000_000_000),
                    ));
                }
                let lines = bill
                    .iter()
                    .map(|(product, units)| line(product, &Amount::from_units(*units).to_string()));
                world.bill(month, lines.collect()).await;
            }
            5 => world.accept_bill(month).await,
            6..9 => drop(world.close(month).await),
            _ => {
                let stands = |one: &billing::invoices::Heading| {
                    one.corrects.is_none() && one.cancelled_by.is_none()
                };
                if let Some(one) =
                    invoices().await.into_iter().find(|one| one.month == month && stands(one))
                {
                    world.accept_bill(month).await;
                    world.credit(&one.number, cancellation(0)).await.unwrap();
                }
            }
        }
    }
    for month in months.into_iter().chain([month(10)]) {
        world.accept_bill(month).await;
        world.close(month).await;
    }

    let mut billed = Ledger::from([((month(10), "Last".to_owned()), 100_000_000)]);
    for (month, (product, units)) in
        bills.iter().flat_map(|(month, bill)| bill.iter().map(move |one| (*month, *one)))
    {
        *billed.entry((month, product.to_owned())).or_default() += units;
    }
    let (mut charged, mut cents, mut standing, mut late_lines) = (Ledger::new(), 0, 0, 0);
    for heading in invoices().await {
        cents += heading.total.minor_units;
        standing += i64::from(heading.corrects.is_none() && heading.cancelled_by.is_none());
        for priced in world
            .invoice(&heading.number)
            .await
            .content
            .figures
            .lines
            .iter()
            .filter_map(|line| line.kind.usage())
        {
            late_lines += usize::from(priced.usage.month != heading.month);
            *charged.entry((priced.usage.month, priced.usage.product.clone())).or_default() +=
                priced.base().units();
        }
    }
    charged.retain(|_, units| *units != 0);
    (charged, billed, [cents, standing], late_lines)
}

#[tokio::test]
async fn over_months_with_late_changes_every_bill_amount_is_charged_exactly_once() {
    let mut carried = 0;
    for seed in 0..12 {
        let (charged, billed, [cents, standing], late_lines) =
            Box::pin(charged_and_billed(seed)).await;
        assert_eq!(charged, billed, "seed {seed}");
        let drift = (cents * 1_000_000 - billed.values().sum::<i64>()).abs();
        assert!(drift <= standing * 500_000, "seed {seed}: more than half a cent for each invoice");
        carried += late_lines;
    }
    assert!(carried > 30, "only {carried} lines were carried forward");
}
