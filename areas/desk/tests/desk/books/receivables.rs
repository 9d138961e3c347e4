use billing::BillingProblem;
use books::{
    BooksProblem,
    receivables::{Age, PaymentFilter, TypedPayment},
};
use credit::{
    allocations::{Ending, State},
    top_ups::Hold,
};
use desk::alerts::News;
use model::{Paging, Problem};
use strum::IntoEnumIterator;

use crate::{
    credit::{
        allocation_failures::error,
        top_ups::{ours, rule, run_rules},
    },
    harness::*,
};

const FIRST: &str = "INV-2026-00001";
const SECOND: &str = "INV-2026-00002";

/// 100, due on 15 December.
async fn issued() -> World {
    let world = World::checked(month(9), vec![line("Compute", "100")]).await;
    world.close(month(9)).await;
    world
}

async fn ageing(world: &World) -> Vec<String> {
    let debts = world.desk.books.debts(&world.operator, None).await.unwrap();
    debts
        .iter()
        .flat_map(|debt| Age::iter().map(|age| debt.aged(age).exact().normalize().to_string()))
        .collect()
}

async fn overdue_alerts(world: &World) -> Vec<String> {
    let overdue = world.news().await.into_iter().filter_map(|news| match news {
        News::Overdue { overdue, .. } => Some(format!("{} {}", overdue.amounts[0], overdue.due_on)),
        _ => None,
    });
    overdue.collect()
}

#[tokio::test]
async fn part_payments_settle_an_invoice_and_a_reversal_is_a_new_entry() {
    let world = issued().await;
    let (World { desk, operator, .. }, wrong) = (&world, world.pay(FIRST, "30").await);
    world.pay(FIRST, "70").await;
    assert_eq!(ageing(&world).await, [""; 0]);

    assert_eq!(
        invalid(desk.books.reverse_payment(operator, &wrong.id, "").await),
        [("reason", Problem::Required)]
    );
    for _ in 0..2 {
        desk.books.reverse_payment(operator, &wrong.id, "Bounced").await.unwrap();
    }
    assert_eq!(world.owed_on(FIRST).await, "30.00");
    let all = desk
        .books
        .payments(operator, PaymentFilter::RecordedIn(month(11)), Paging::WHOLE)
        .await
        .unwrap()
        .items;
    let entries = Vec::from_iter(all.iter().map(|one| (one.amount.minor_units, one.is_reversed)));
    assert_eq!(entries, [(-3000, false), (7000, false), (3000, true)]);
    let of_the_reversal = desk.books.reverse_payment(operator, &all[0].id, "Again").await;
    assert_eq!(not_found(of_the_reversal), BooksProblem::NoSuchPayment);
}

#[tokio::test]
async fn a_payment_is_recorded_once_and_a_slip_is_refused() {
    let world = issued().await;
    let record = async |typed: TypedPayment| {
        world.desk.books.record_payment(&world.operator, FIRST, &typed).await
    };
    let form = world.payment("60");
    let (first, second) = tokio::join!(record(form.clone()), record(form.clone()));
    assert_eq!(first.unwrap(), second.unwrap());
    assert_eq!(
        refused(record(TypedPayment { amount: "6".into(), ..form }).await),
        BillingProblem::FormSentBefore
    );

    let on = |day: &str| TypedPayment { received_on: day.into(), ..world.payment("1") };
    for (typed, field, problem) in [
        (world.payment("60"), "amount", BooksProblem::AboveOwed.into()),
        (world.payment("-5"), "amount", Problem::NotAboveZero),
        (world.payment("1.005"), "amount", Problem::TooManyDecimals { limit: 2 }),
        (on("2026-11-16"), "received_on", BooksProblem::DayInFuture.into()),
        (on("0026-11-01"), "received_on", Problem::NotADay),
        (on("1/11/2026"), "received_on", Problem::NotADay),
    ] {
        assert_eq!(invalid(record(typed).await), [(field, problem)]);
    }
    assert_eq!(world.owed_on(FIRST).await, "40.00");
}

#[tokio::test]
async fn what_is_over_goes_to_other_invoices_of_the_same_currency() {
    let world = issued().await;
    world.bill(month(10), vec![line("Compute", "50")]).await;
    world.close(month(10)).await;
    world.pay(SECOND, "120").await;
    assert_eq!([world.owed_on(FIRST).await, world.owed_on(SECOND).await], ["30.00", "0.00"]);

    let too_much = TypedPayment { is_meant: true, ..world.payment("45") };
    world.desk.books.record_payment(&world.operator, FIRST, &too_much).await.unwrap();
    assert_eq!(ageing(&world).await, ["0"; 5]);
    let debts = world.desk.books.debts(&world.operator, None).await.unwrap();
    assert_eq!(debts[0].held().to_string(), "$15.00");
    world.bill(month(8), vec![line("Compute", "900").with("Currency", "JPY")]).await;
    assert_eq!(world.close_one(month(8)).await.heading.balance.to_string(), "JPY\u{a0}900");
    world.bill(month(7), vec![line("Compute", "20")]).await;
    assert_eq!(world.close_one(month(7)).await.heading.balance.to_string(), "$5.00");
}

#[tokio::test]
async fn a_debt_ages_from_the_day_after_it_is_due_in_the_vendors_zone() {
    let world = issued().await;
    for (time, age) in [
        ("2026-12-15T15:59:00Z", 0),
        ("2026-12-15T16:00:00Z", 1),
        ("2027-01-14T15:59:00Z", 1),
        ("2027-01-14T16:00:00Z", 2),
        ("2027-02-13T16:00:00Z", 3),
        ("2027-03-15T15:59:00Z", 3),
        ("2027-03-15T16:00:00Z", 4),
    ] {
        world.advance_to(time).await;
        assert_eq!(
            ageing(&world).await.iter().position(|amount| amount == "100"),
            Some(age),
            "{time}"
        );
        assert_eq!(
            world.desk.books.overdue_uins(&world.operator).await.unwrap().len(),
            usize::from(age > 0),
            "{time}"
        );
    }
}

#[tokio::test]
async fn an_overdue_customer_raises_an_alert_and_gets_no_top_up_until_they_have_paid() {
    let world = issued().await;
    let World { desk, operator, uin, .. } = &world;
    assert_eq!(overdue_alerts(&world).await, [""; 0]);
    world.advance_to("2026-12-16T00:00:00Z").await;
    world.set_credit("1000", "40").await;
    desk.credit
        .set_top_up_rule(operator, CONNECTION, *uin, &rule("100", "500", "1000"))
        .await
        .unwrap();
    run_rules(&world).await;
    assert_eq!(overdue_alerts(&world).await, ["$100.00 2026-12-15"]);
    assert_eq!(
        desk.credit.customer_rules(operator, CONNECTION, *uin).await.unwrap()[0].hold,
        Some(Hold::Overdue)
    );

    world.pay(FIRST, "99.99").await;
    run_rules(&world).await;
    assert_eq!(world.calls_to(ALLOCATE), 0);
    world.pay(FIRST, "0.01").await;
    run_rules(&world).await;
    assert_eq!(world.vendor_credit(), credit("1460", "500"));
    assert_eq!(overdue_alerts(&world).await, [""; 0]);
}

#[tokio::test]
async fn a_top_up_that_had_to_wait_is_dropped_when_its_customer_falls_overdue() {
    let world = issued().await;
    world.advance_to("2026-12-15T15:58:30Z").await;
    world.set_credit("1000", "40").await;
    world.set_top_up_rule(&rule("100", "500", "1000")).await;
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    run_rules(&world).await;
    assert_eq!(ours(&world).await[0].state, State::Queued);
    world.work_later().await;
    assert_eq!(ours(&world).await[0].ending, Some(Ending::RuleStopped));
    assert_eq!(world.vendor_credit(), credit("1000", "40"));
}

#[tokio::test]
async fn two_clerks_cannot_record_one_transfer_twice_unless_one_insists() {
    let world = issued().await;
    let record = async |typed: TypedPayment| {
        world.desk.books.record_payment(&world.operator, FIRST, &typed).await
    };
    let first = world.pay(FIRST, "20").await;
    assert_eq!(
        invalid(record(world.payment("20")).await),
        [("amount", BooksProblem::PaymentRepeated.into())]
    );
    world.desk.books.reverse_payment(&world.operator, &first.id, "Wrong reference").await.unwrap();
    world.pay(FIRST, "20").await;
    record(TypedPayment { is_meant: true, ..world.payment("20") }).await.unwrap();
    assert_eq!(world.owed_on(FIRST).await, "60.00");
}

#[tokio::test]
async fn credit_can_be_paid_back_but_no_more_than_there_is() {
    let world = issued().await;
    let refund = async |amount| {
        let typed = TypedPayment { is_refund: true, ..world.payment(amount) };
        world.desk.books.record_payment(&world.operator, FIRST, &typed).await
    };
    assert_eq!(invalid(refund("1").await), [("amount", BooksProblem::AboveCredit.into())]);
    world.pay(FIRST, "100").await;
    world.credit(FIRST, cancellation(0)).await.unwrap();
    assert_eq!(invalid(refund("100.01").await), [("amount", BooksProblem::AboveCredit.into())]);
    refund("100").await.unwrap();
    assert_eq!(ageing(&world).await, [""; 0]);
}

#[tokio::test]
async fn a_payment_from_before_its_invoices_month_is_questioned() {
    let world = World::checked(month(10), vec![line("Compute", "100")]).await;
    let number = world.close_one(month(10)).await.heading.number;
    let record = async |day: &str, amount, is_meant| {
        let typed = TypedPayment { received_on: day.into(), is_meant, ..world.payment(amount) };
        world.desk.books.record_payment(&world.operator, &number, &typed).await
    };
    let early = ("received_on", BooksProblem::DayBeforeInvoice.into());
    assert_eq!(invalid(record("2022-11-15", "10", false).await), [early]);
    assert_eq!(
        invalid(record("2026-09-30", "101", false).await),
        [("amount", BooksProblem::AboveOwed.into()), early]
    );
    record("2026-10-01", "10", false).await.unwrap();
    record("2026-09-30", "10", true).await.unwrap();
}

#[tokio::test]
async fn what_is_held_for_one_customer_does_not_hide_what_another_owes() {
    let world = crate::billing::invoices::many(2).await;
    world.close(month(10)).await;
    let too_much = TypedPayment { is_meant: true, ..world.payment("17") };
    world.desk.books.record_payment(&world.operator, "INV-2026-00001", &too_much).await.unwrap();
    world.advance_minutes(40 * 24 * 60).await;
    let debts = world.desk.books.debts(&world.operator, None).await.unwrap();
    let figures =
        debts.iter().map(|debt| format!("{} {} {}", debt.owed(), debt.overdue, debt.held()));
    assert_eq!(Vec::from_iter(figures), ["$10.00 $10.00 $0.00", "$0.00 $0.00 $7.00"]);
    assert_eq!(world.checklist(month(10)).await.outstanding().unwrap()[0].to_string(), "$10.00");
}
