//! A customer's bills, read with their own key.

use model::{Amount, Problem};
use sandbox::{BillLine, Quirks};
use strum::IntoEnumIterator;
use usage::own_bills::{
    CostBasis, CostDimension, CostQuery, CostSpan, OwnGrouping, OwnLineFilter, PayMode,
    TransactionType,
};

use crate::{
    connections::customer_keys::{OWN, with_customer_key},
    harness::*,
};

fn query(span: CostSpan, by: CostDimension) -> CostQuery {
    CostQuery {
        last_month: month(10),
        span,
        by,
        tag_key: "role".into(),
        basis: CostBasis::Cost,
        only: Vec::new(),
    }
}

#[tokio::test]
async fn lines_are_paged_to_their_end_although_the_vendors_count_is_wrong() {
    let world = with_customer_key().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let renewal = BillLine::new("9")
        .with("BillingMode", "Monthly subscription")
        .with("TransactionType", "Renewal");
    world.sandbox.set_bill(
        world.uin,
        month(10),
        [vec![BillLine::new("0.00000001"); 99], vec![renewal]].concat(),
    );
    world.sandbox.set_quirks(Quirks { total: Some(0), drift: true, ..Quirks::default() });
    let page = async |filter, number| {
        let found = desk.usage.own_lines(actor, OWN, month(10), filter, number).await.unwrap();
        (found.lines.len(), found.has_more)
    };
    let all = OwnLineFilter::default();
    assert_eq!(
        [page(all, 1).await, page(all, 2).await, page(all, 3).await],
        [(50, true), (50, false), (0, false)]
    );
    assert_eq!(
        page(OwnLineFilter { pay_mode: Some(PayMode::Subscription), ..all }, 1).await,
        (1, false)
    );
    for transaction_type in TransactionType::iter() {
        let expected = match transaction_type {
            TransactionType::PrepayRenew => (1, false),
            TransactionType::PostpayDeductH => (50, true),
            _ => (0, false),
        };
        assert_eq!(
            page(OwnLineFilter { transaction_type: Some(transaction_type), ..all }, 1).await,
            expected
        );
    }

    world.sandbox.set_quirks(Quirks { page_cap: Some(30), ..Quirks::default() });
    let lines = desk.usage.all_own_lines(actor, OWN, month(10), all).await.unwrap();
    assert_eq!(Amount::checked_sum(lines.iter().map(|line| line.total)), Ok(usd("9.00000099")));
    assert_eq!(lines[0].tags, [("role".to_owned(), "web".to_owned())]);
    world.sandbox.set_bill(world.uin, month(10), numbered(month(10), 1..=150));
    world.sandbox.set_quirks(Quirks { page_cap: Some(1), ..Quirks::default() });
    let lines = desk.usage.all_own_lines(actor, OWN, month(10), all).await.unwrap();
    assert_eq!(lines.len(), 150, "however many pages that takes");
}

#[tokio::test]
async fn a_summary_by_tag_keeps_what_lacks_the_tag() {
    let world = with_customer_key().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let staging = BillLine::new("3").with("ProjectName", "staging");
    let lines = vec![staging.clone(), staging.with("ProductName", "Disk"), BillLine::new("1.5")];
    world.sandbox.set_bill(world.uin, month(10), lines);
    assert_eq!(
        desk.usage.own_tag_keys(actor, OWN, month(10)).await.unwrap(),
        ["environment", "role"]
    );
    for (by, expected) in [
        (OwnGrouping::Product, ["Cloud Virtual Machine 4.50 0", "Disk 3.00 0"]),
        (OwnGrouping::Project, ["staging 6.00 2", "default 1.50 1"]),
        (OwnGrouping::Tag("environment".into()), ["staging 6.00 2", " 1.50 1"]),
    ] {
        let found = desk.usage.own_summary(actor, OWN, month(10), &by).await.unwrap();
        let groups = found
            .groups
            .iter()
            .map(|group| format!("{} {} {}", group.name, group.total, group.parts.len()));
        assert_eq!(
            (Vec::from_iter(groups), found.total),
            (expected.map(String::from).to_vec(), usd("7.5"))
        );
    }
    let blank = OwnGrouping::Tag(" ".into());
    assert_eq!(
        invalid(desk.usage.own_summary(actor, OWN, month(10), &blank).await),
        [("tag", Problem::Required)]
    );
}

#[tokio::test]
async fn every_span_and_dimension_fits_the_vendors_limits_and_adds_up_to_the_bills() {
    let world = with_customer_key().await;
    world.sandbox.set_quirks(Quirks { page_cap: Some(2), ..Quirks::default() });
    for (span, (months, periods)) in CostSpan::iter().zip([(6, 6), (3, 3), (2, 61), (1, 31)]) {
        let bills = month(10)
            .and_earlier()
            .take(months)
            .map(|month| world.sandbox.bill_total(world.uin, month));
        let expected = Amount::checked_sum(bills);
        for by in CostDimension::iter() {
            let report =
                world.desk.usage.costs(&world.operator, OWN, &query(span, by)).await.unwrap();
            assert_eq!(
                (report.periods.len(), Ok(report.overall.total)),
                (periods, expected),
                "{span} {by}"
            );
            assert_eq!(
                Amount::checked_sum(report.groups.iter().map(|group| group.total)),
                expected
            );
            assert_eq!(Amount::checked_sum(report.overall.by_period.into_values()), expected);
        }
    }
}

#[tokio::test]
async fn the_choices_that_the_vendor_lists_narrow_the_costs() {
    let world = with_customer_key().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let tokyo =
        BillLine::new("4").with("Region", "Northeast Asia (Tokyo)").with("OriginalCost", "5");
    world.sandbox.set_bill(world.uin, month(10), vec![tokyo, BillLine::new("1")]);
    let mut query = query(CostSpan::DaysOfOneMonth, CostDimension::Product);
    let choices = desk.usage.cost_choices(actor, OWN, &query).await.unwrap();
    let regions = &choices.iter().find(|(one, _)| *one == CostDimension::Region).unwrap().1;
    let tokyo = regions.iter().find(|choice| choice.name.contains("Tokyo")).unwrap();
    query.only = vec![(CostDimension::Region, tokyo.code.clone())];
    assert_eq!(desk.usage.costs(actor, OWN, &query).await.unwrap().overall.total, usd("4"));
    query.basis = CostBasis::ListPrice;
    assert_eq!(desk.usage.costs(actor, OWN, &query).await.unwrap().overall.total, usd("5"));
    query.last_month = "2026-12".parse().unwrap();
    assert_eq!(refused(desk.usage.costs(actor, OWN, &query).await), Problem::MonthInFuture);
}
