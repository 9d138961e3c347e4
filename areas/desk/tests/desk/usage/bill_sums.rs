//! Whatever the lines, and however they arrived, every grouping adds up to them.

use std::collections::BTreeMap;

use connections::runs::Part;
use model::{Amount, Currency, vendor_time};
use proptest::{
    collection::vec, prelude::*, sample::select, strategy::ValueTree, test_runner::TestRunner,
};
use sandbox::{BillLine, Quirks};
use strum::IntoEnumIterator;
use usage::bills::{BillGroup, CustomerLine, Dimension, LineFilter};

use crate::harness::*;

const CASES: usize = 12;

fn any_line() -> impl Strategy<Value = BillLine> {
    let amount = || (-100_000_000_000_000..100_000_000_000_000_i64).prop_map(Amount::from_units);
    let time =
        select(vec!["2026-11-01 00:00:00", "2026-11-01 23:59:59", "2026-11-02 07:59:59", "-"]);
    let names = vec(select(vec!["", "a", "A", "云 ' ?"]), 6);
    ([amount(), amount(), amount()], select(vec!["USD", "JPY"]), time, names).prop_map(
        |([list_price, voucher, total], currency, time, names)| {
            let fields = [
                "ProductName",
                "Region",
                "ProjectName",
                "BillingMode",
                "TransactionType",
                "InstanceId",
            ];
            let named = fields.into_iter().zip(names);
            named
                .fold(BillLine::new(&total.to_string()), |line, (field, name)| {
                    line.with(field, name)
                })
                .with("OriginalCost", &list_price.to_string())
                .with("VoucherDeduction", &voucher.to_string())
                .with("Currency", currency)
                .with("TransactionTime", time)
        },
    )
}

fn name_of(
    CustomerLine { line, customer_name, payment, .. }: &CustomerLine,
    by: Dimension,
) -> String {
    match by {
        Dimension::Customer => customer_name.clone(),
        Dimension::Product => line.product.clone(),
        Dimension::Region => line.region.clone(),
        Dimension::Project => line.project.clone(),
        Dimension::PayMode => line.pay_mode.clone(),
        Dimension::TransactionType => line.transaction_type.clone(),
        Dimension::Instance => line.instance_id.clone(),
        Dimension::Payment => payment.map(|payment| payment.to_string()).unwrap_or_default(),
        Dimension::Day => {
            line.settled_at.map(|at| vendor_time::day(at).to_string()).unwrap_or_default()
        }
    }
}

/// Lines, list price, vouchers and net.
type Sums = BTreeMap<(String, Currency), [i64; 4]>;

fn added_up(lines: &[CustomerLine], by: Dimension) -> Sums {
    let mut sums = Sums::new();
    for row @ CustomerLine { line, .. } in lines {
        let sum = sums.entry((name_of(row, by), line.currency)).or_default();
        let more = [1, line.list_price.units(), line.voucher.units(), line.total.units()];
        sum.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
    }
    sums
}

fn reported(groups: Vec<BillGroup>) -> Sums {
    let sums = groups.into_iter().map(|group| {
        let [list_price, discount, voucher, total] =
            [group.list_price, group.discount, group.voucher, group.total.amount]
                .map(Amount::units);
        assert_eq!(list_price - discount - voucher, total);
        ((group.name, group.total.currency), [group.line_count as i64, list_price, voucher, total])
    });
    sums.collect()
}

#[tokio::test]
async fn every_grouping_under_every_filter_sums_to_the_same_total_as_the_lines() {
    let (world, mut runner) = (World::synced().await, TestRunner::deterministic());
    world.sandbox.set_quirks(Quirks { page_cap: Some(7), ..Quirks::default() });
    let bill = (vec(any_line(), 1..25), 0..25_usize);
    for case in 0..CASES {
        let bills = vec(&bill, 3).new_tree(&mut runner).unwrap().current();
        // First a part of each bill, so that the rest is added to totals that are already kept.
        for is_whole in [false, true] {
            for (customer, (lines, cut)) in world.sandbox.customers().iter().zip(&bills) {
                let count = if is_whole { lines.len() } else { *cut };
                world.sandbox.set_bill(
                    customer.uin,
                    month(11),
                    lines.iter().take(count).cloned().collect(),
                );
            }
            world.sync(Part::Bills(month(11))).await.unwrap();
        }
        let all = world.lines_where(month(11), &LineFilter::default()).await;
        assert_eq!(all.len(), bills.iter().map(|(lines, _)| lines.len()).sum::<usize>());
        let at_vendor = world
            .sandbox
            .customers()
            .into_iter()
            .map(|one| world.sandbox.bill_total(one.uin, month(11)));
        assert_eq!(
            Amount::checked_sum(all.iter().map(|row| row.line.total)),
            Amount::checked_sum(at_vendor)
        );

        let sample = &all[case % all.len()];
        for narrowed in Dimension::iter().map(Some).chain([None]) {
            let filter = match narrowed {
                None => LineFilter::default(),
                Some(Dimension::Customer) => Some(sample.key.uin).into(),
                Some(by) => LineFilter::default().and(by, &name_of(sample, by)),
            };
            let mut kept = all.clone();
            kept.retain(|row| narrowed.is_none_or(|by| name_of(row, by) == name_of(sample, by)));
            assert_eq!(
                world.lines_where(month(11), &filter).await,
                kept,
                "case {case}, {filter:?}"
            );
            for by in Dimension::iter() {
                let summary = world.desk.usage.bill_summary(
                    &world.operator,
                    CONNECTION,
                    month(11),
                    filter.clone(),
                    by,
                );
                let groups = summary.await.unwrap().groups;
                assert_eq!(
                    reported(groups),
                    added_up(&kept, by),
                    "case {case}, by {by}, {filter:?}"
                );
            }
        }
    }
}

#[tokio::test]
async fn a_month_too_large_to_add_up_is_still_read_and_adds_up_again_when_it_shrinks() {
    let world = World::synced().await;
    let set_all = async |amount| {
        for customer in world.sandbox.customers() {
            world.sandbox.set_bill(customer.uin, month(10), vec![BillLine::new(amount)]);
        }
        world.sync(Part::Bills(month(10))).await.unwrap();
        world
            .desk
            .usage
            .bill_summary(&world.operator, CONNECTION, month(10), None, Dimension::Product)
            .await
    };
    assert_failed_on(set_all("90000000000.00000001").await, "out of range");
    assert_eq!(set_all("0.99999999").await.unwrap().totals()[0].amount, usd("2.99999997"));
}
