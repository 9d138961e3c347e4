use billing::{
    BillingProblem,
    invoices::{Heading, Invoice, TypedCreditNote},
};
use books::{accounts::Account, journal::Posted};

use crate::harness::*;

const FIRST: &str = "INV-2026-00001";

/// 100.10, and 9% of tax.
async fn issued() -> World {
    let world = World::checked(month(10), vec![line("Compute", "100.10")]).await;
    world.set_tax("9").await;
    assert_eq!(world.close_one(month(10)).await.heading.total.to_string(), "$109.11");
    world
}

fn figures(heading: &Heading) -> String {
    format!("{} {} {}", heading.number, heading.subtotal, heading.tax)
}

#[tokio::test]
async fn reductions_take_tax_with_them_and_never_exceed_the_invoice() {
    let world = issued().await;
    assert_eq!(
        figures(&world.credit(FIRST, reduction("50.05", 0)).await.unwrap()),
        "CN-2026-00001 −$50.05 −$4.51"
    );
    assert_eq!(
        invalid(world.credit(FIRST, reduction("50.06", 1)).await),
        [("amount", BillingProblem::AboveInvoice.into())]
    );
    assert_eq!(
        figures(&world.credit(FIRST, reduction("50.05", 1)).await.unwrap()),
        "CN-2026-00002 −$50.05 −$4.50"
    );
    assert_eq!(world.owed_on(FIRST).await, "0.00");
    assert_eq!(world.close(month(10)).await, []);
}

#[tokio::test]
async fn a_form_that_is_sent_twice_issues_one_credit_note() {
    let world = issued().await;
    let (one, other) = tokio::join!(
        world.credit(FIRST, reduction("10", 0)),
        world.credit(FIRST, reduction("10", 0))
    );
    assert_eq!(refused(if one.is_ok() { other } else { one }), BillingProblem::CreditedMeanwhile);
    assert_eq!(world.owed_on(FIRST).await, "98.21");
    assert_eq!(
        refused(world.credit("CN-2026-00001", cancellation(0)).await),
        BillingProblem::InvoiceNotStanding
    );
}

#[tokio::test]
async fn a_cancelled_invoice_is_issued_again_at_todays_prices_and_keeps_its_payment_and_reduction()
{
    let world = issued().await;
    world.pay(FIRST, "60").await;
    world.credit(FIRST, reduction("10", 0)).await.unwrap();
    let note = world.credit(FIRST, cancellation(1)).await.unwrap();
    assert_eq!(figures(&note), "CN-2026-00002 −$90.10 −$8.11");
    assert_eq!(
        shown(&world.invoice(&note.number).await.content.figures),
        ["usage -100.10", "credited_before 10.00"]
    );
    assert_eq!(
        refused(world.credit(FIRST, cancellation(2)).await),
        BillingProblem::InvoiceNotStanding
    );
    assert_eq!(world.owed_on(FIRST).await, "-60.00");

    world.set_details(|typed| typed.tax_code.clear()).await;
    let Invoice { heading: again, content } = world.close_one(month(10)).await;
    assert_eq!((content.amount_due(), content.replaces.as_deref()), (again.balance, Some(FIRST)));
    assert_eq!(
        (figures(&again).as_str(), again.balance.to_string().as_str()),
        ("INV-2026-00002 $90.10 $0.00", "$30.10")
    );
    assert_eq!(shown(&content.figures), ["usage 100.10", "credit_carried -10.00"]);
    assert_eq!(world.owed_on(FIRST).await, "0.00");
}

#[tokio::test]
async fn every_journal_entry_balances_and_the_receivable_is_what_is_owed() {
    let world = issued().await;
    world.credit(FIRST, reduction("10", 0)).await.unwrap();
    let issued = world.desk.billing.month_invoices(&world.operator, month(10)).await.unwrap();
    let entries =
        issued.iter().map(Heading::postings).chain([world.pay(FIRST, "20").await.postings()]);
    let mut receivable = 0;
    for postings in entries {
        assert_eq!(
            postings.iter().map(|one| one.amount.minor_units).sum::<i64>(),
            0,
            "{postings:?}"
        );
        receivable += postings
            .iter()
            .find(|one| one.account == Account::Receivable)
            .unwrap()
            .amount
            .minor_units;
    }
    assert_eq!((receivable, world.owed_on(FIRST).await.as_str()), (7821, "78.21"));
}

/// September is paid and then cancelled. October is issued before that, or before the reissue.
#[tokio::test]
async fn what_the_invoices_ask_for_adds_up_to_what_is_owed_around_a_reissue() {
    for (is_october_first, asked) in [(true, ["150.00", "0.00"]), (false, ["50.00", "100.00"])] {
        let world = World::checked(month(9), vec![line("Compute", "100")]).await;
        world.close(month(9)).await;
        world.pay(FIRST, "100").await;
        world.bill(month(10), vec![line("Compute", "150")]).await;
        if is_october_first {
            world.close(month(10)).await;
        }
        world.credit(FIRST, cancellation(0)).await.unwrap();
        world.close(month(10)).await;
        world.close(month(9)).await;
        for (number, asked) in ["INV-2026-00002", "INV-2026-00003"].into_iter().zip(asked) {
            let printed = world.invoice(number).await.content.amount_due().exact().to_string();
            assert_eq!([printed, world.owed_on(number).await], [asked; 2], "{number}");
        }
    }
}

#[tokio::test]
async fn a_reduction_outlasts_any_number_of_reissues_until_it_is_dropped() {
    let world = issued().await;
    world.credit(FIRST, reduction("10", 0)).await.unwrap();
    world.credit(FIRST, cancellation(1)).await.unwrap();
    world.close(month(10)).await;
    world.credit("INV-2026-00002", reduction("5", 0)).await.unwrap();
    world.credit("INV-2026-00002", cancellation(1)).await.unwrap();
    world.set_details(|typed| typed.currency = "CNY".into()).await;
    world.set_rate(month(10), "USD", "CNY", "7").await;
    assert_eq!(
        shown(&world.close_one(month(10)).await.content.figures),
        ["usage 700.70", "credit_carried -70.00", "credit_carried -35.00"]
    );
    let dropping =
        TypedCreditNote { correction: "cancel_without_reductions".into(), ..cancellation(0) };
    world.credit("INV-2026-00003", dropping).await.unwrap();
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 700.70"]);
}

#[tokio::test]
async fn a_reduction_takes_no_more_off_a_cheaper_reissue_than_it_charges() {
    let world = issued().await;
    world.credit(FIRST, reduction("60", 0)).await.unwrap();
    world.credit(FIRST, cancellation(1)).await.unwrap();
    world.add_price(markup("-50", month(10))).await;
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 50.05", "credit_carried -50.05"]);
}

/// One transfer is recorded on August, and pays all or a part of September too.
#[tokio::test]
async fn a_reissue_keeps_what_a_transfer_for_several_months_had_paid_of_it() {
    for (transfer, asked) in [("300", "0.00"), ("250", "50.00"), ("100", "200.00")] {
        let world = World::checked(month(8), vec![line("Compute", "100")]).await;
        world.bill(month(9), vec![line("Compute", "200")]).await;
        world.bill(month(10), vec![line("Compute", "190")]).await;
        world.close(month(8)).await;
        let mut september = world.close_one(month(9)).await.heading.number;
        world.pay(FIRST, transfer).await;
        let october = world.close_one(month(10)).await.heading.number;
        for _ in 0..2 {
            world.credit(&september, cancellation(0)).await.unwrap();
            let Invoice { heading, content } = world.close_one(month(9)).await;
            september = heading.number;
            let printed = content.amount_due().exact().to_string();
            assert_eq!([printed, world.owed_on(&september).await], [asked; 2], "{transfer}");
            assert_eq!(world.owed_on(&october).await, "190.00");
        }
    }
}

#[tokio::test]
async fn a_reduction_is_carried_as_it_was_given_and_not_at_a_mistyped_rate_or_price() {
    let world = World::checked(month(10), vec![line("Compute", "1000")]).await;
    world.close(month(10)).await;
    world.credit(FIRST, reduction("600", 0)).await.unwrap();
    world.credit(FIRST, cancellation(1)).await.unwrap();
    world.set_details(|typed| typed.currency = "CNY".into()).await;
    world.set_rate(month(10), "USD", "CNY", "71").await;
    world.add_price(markup("-50", month(10))).await;
    let wrong = world.close_one(month(10)).await.heading;
    assert!(wrong.total.is_zero());

    world.credit(&wrong.number, cancellation(0)).await.unwrap();
    world.set_rate(month(10), "USD", "CNY", "7.1").await;
    world.add_own_price(markup("-5", month(10))).await;
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 6745.00", "credit_carried -4260.00"]);
}

#[tokio::test]
async fn a_cancelled_invoices_payment_waits_for_the_next_one_and_settles_no_other() {
    for is_reissued in [true, false] {
        let world = World::checked(month(9), vec![line("Compute", "9")]).await;
        world.bill(month(10), vec![line("Compute", "8")]).await;
        world.close(month(9)).await;
        world.pay(FIRST, "9").await;
        let october = world.close_one(month(10)).await.heading.number;
        world.credit(FIRST, cancellation(0)).await.unwrap();
        assert_eq!([world.owed_on(FIRST).await, world.owed_on(&october).await], ["-9.00", "8.00"]);

        if !is_reissued {
            world.bill(month(9), Vec::new()).await;
            world.accept_bill(month(9)).await;
        }
        world.close(month(9)).await;
        assert_eq!(world.owed_on(&october).await, if is_reissued { "8.00" } else { "0.00" });
    }
}

#[tokio::test]
async fn one_customers_cancelled_month_backdates_only_their_own_new_price() {
    let world = World::checked(month(8), vec![line("Compute", "100")]).await;
    world.close(month(8)).await;
    world.credit(FIRST, cancellation(0)).await.unwrap();
    let first = |whose| world.desk.billing.first_month_to_price(&world.operator, whose);
    assert_eq!(first(None).await.unwrap(), month(10));
    world.add_price(markup("10", first(Some(world.company().await)).await.unwrap())).await;
    assert_eq!(world.close_one(month(8)).await.heading.total.to_string(), "$110.00");
}
