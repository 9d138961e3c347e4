use access::audit::{Action, Topic};
use billing::{
    BillingProblem,
    companies::TypedCompany,
    invoices::Obstacle,
    pricing::{Holder, PriceChange, TypedPrice},
};
use connections::runs::Part;
use model::Problem;

use crate::harness::*;

/// In October: compute at 80 (list 100), and storage at 10.
async fn october() -> World {
    let compute = line("Compute", "80").with("OriginalCost", "100");
    World::checked(month(10), vec![compute, line("Storage", "10")]).await
}

fn on_list_price(typed: TypedPrice) -> TypedPrice {
    TypedPrice { basis: "list_price".into(), ..typed }
}

#[tokio::test]
async fn the_most_specific_rule_wins_and_among_equals_the_latest() {
    let world = october().await;
    let lines = async || shown(&world.draft(month(10)).await);
    assert_eq!(lines().await, ["usage 80.00", "usage 10.00"]);

    let product = TypedPrice { product: "Compute".into(), ..on_list_price(markup("-5", month(1))) };
    world.add_own_price(product).await;
    assert_eq!(lines().await, ["usage 95.00", "usage 10.00"]);
    world.add_price(markup("10", month(9))).await;
    assert_eq!(lines().await, ["usage 95.00", "usage 11.00"]);
    world.add_own_price(markup("20", month(2))).await;
    assert_eq!(lines().await, ["usage 95.00", "usage 12.00"]);
    world.add_own_price(markup("30", month(3))).await;
    assert_eq!(lines().await, ["usage 95.00", "usage 13.00"]);
}

#[tokio::test]
async fn a_rule_holds_from_its_first_month_through_its_last() {
    let world = october().await;
    let id = world.add_price(markup("50", month(11))).await;
    for (first, last, total) in
        [(11, None, "90.00"), (10, Some(10), "135.00"), (8, Some(9), "90.00"), (8, None, "135.00")]
    {
        let last = last.map(|last| month(last).to_string()).unwrap_or_default();
        let edit = PriceChange::Edit {
            id: id.clone(),
            typed: TypedPrice { last, ..markup("50", month(first)) },
        };
        world.desk.billing.change_price(&world.operator, &edit).await.unwrap();
        assert_eq!(world.draft(month(10)).await.total.exact().to_string(), total, "{edit:?}");
    }
}

#[tokio::test]
async fn on_list_prices_a_voucher_still_counts_and_an_adjustment_is_not_lost() {
    let with_voucher =
        line("Compute", "50").with("OriginalCost", "100").with("VoucherDeduction", "30");
    let refund = line("Storage", "-4")
        .with("OriginalCost", "0")
        .with("TransactionType", "Adjustment - refund");
    let world = World::checked(month(10), vec![with_voucher, line("Storage", "10"), refund]).await;
    world.add_price(on_list_price(markup("0", month(1)))).await;
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 70.00", "usage 6.00"]);
}

#[tokio::test]
async fn items_are_flat_or_a_share_and_once_or_monthly() {
    let world = october().await;
    world.bill(month(9), vec![line("Compute", "200")]).await;
    world.add_price(markup("10", month(1))).await;
    world.add_price(fee("5", "", month(1))).await;
    let goodwill = TypedPrice { recurrence: "once".into(), ..fee("-25", "USD", month(9)) };
    world.add_own_price(goodwill).await;
    assert_eq!(shown(&world.draft(month(9)).await), ["usage 220.00", "item 11.00", "item -25.00"]);
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 88.00", "usage 11.00", "item 4.95"]);
}

#[tokio::test]
async fn without_a_bill_a_customer_pays_their_own_fee_but_not_everyones() {
    let world = World::checked(month(10), Vec::new()).await;
    world.add_price(fee("10", "USD", month(1))).await;
    world.add_own_price(fee("3", "", month(1))).await;
    assert_eq!(world.checklist(month(10)).await.drafts, []);
    world.add_own_price(fee("99", "USD", month(1))).await;
    assert_eq!(shown(&world.draft(month(10)).await), ["item 99.00"]);

    let joined = month(11).starts_at().as_microsecond();
    world.storage.execute(&format!("UPDATE customers SET bound_at = {joined}")).await;
    assert_eq!(world.checklist(month(10)).await.drafts, []);
}

#[tokio::test]
async fn a_billing_currency_needs_each_months_rate_and_is_rounded_to_its_own_unit() {
    let world =
        World::checked(month(10), vec![line("Compute", "5000000.004"), line("Storage", "0.004")])
            .await;
    world.set_details(|typed| typed.currency = "VND".into()).await;
    world.set_rate(month(9), "USD", "VND", "1").await;
    let needed = Obstacle::NoRate { from: "USD".parse().unwrap(), to: "VND".parse().unwrap() };
    assert_eq!(world.checklist(month(10)).await.drafts[0].obstacles, [needed]);
    assert_eq!(world.close(month(10)).await, []);

    world.set_rate(month(10), "USD", "VND", "25,400").await;
    let figures = world.close_one(month(10)).await.content.figures;
    assert_eq!(shown(&figures), ["usage 127000000102", "usage 102", "rounding -1"]);
    assert_eq!(figures.total.to_string(), "VND\u{a0}127,000,000,203");
}

#[tokio::test]
async fn a_bill_is_in_its_own_currency_and_two_are_never_added_up() {
    let yen = line("Compute", "10000.5").with("Currency", "JPY");
    let world = World::checked(month(10), vec![yen.clone()]).await;
    assert_eq!(world.draft(month(10)).await.total.to_string(), "JPY\u{a0}10,001");

    world.bill(month(10), vec![yen, line("Compute", "100")]).await;
    assert_eq!(world.checklist(month(10)).await.drafts[0].obstacles, [Obstacle::SeveralCurrencies]);
    world.set_details(|typed| typed.currency = "USD".into()).await;
    world.set_rate(month(10), "JPY", "USD", "0.0064").await;
    assert_eq!(world.draft(month(10)).await.total.to_string(), "$164.00");
}

#[tokio::test]
async fn a_change_is_previewed_on_last_month_and_stores_nothing() {
    let world = october().await;
    let preview = async |change: PriceChange| {
        let preview =
            world.desk.billing.preview_price_change(&world.operator, &change).await.unwrap();
        let effects = preview
            .effects
            .iter()
            .map(|one| format!("{} {} {}", one.before, one.after, one.change));
        (preview.month, preview.priced_as, Vec::from_iter(effects).join("; "), preview.issued)
    };
    let (last, later) = (month(10), month(12));
    assert_eq!(
        preview(adding(markup("10", month(3)))).await,
        (last, last, "$90.00 $99.00 $9.00".into(), 0)
    );
    assert_eq!(
        preview(adding(markup("-10", later))).await,
        (last, later, "$90.00 $81.00 −$9.00".into(), 0)
    );
    assert_eq!(world.desk.billing.prices(&world.operator, None).await.unwrap(), []);

    let id = world.add_own_price(markup("20", month(1))).await;
    assert_eq!(preview(adding(markup("10", month(3)))).await.2, "");
    world.close(last).await;
    assert_eq!(
        preview(PriceChange::Remove { id }).await,
        (last, last, "$108.00 $90.00 −$18.00".into(), 1)
    );
}

#[tokio::test]
async fn a_price_that_could_not_work_is_refused_beside_its_field() {
    let world = october().await;
    world.add_price(markup("1", month(1))).await;
    world.close(month(10)).await;
    let once = TypedPrice { recurrence: "once".into(), ..fee("5", "USD", month(10)) };
    for (typed, field, problem) in [
        (markup("2", month(1)), "first", BillingProblem::RuleTies.into()),
        (markup("-101", month(2)), "size", Problem::PercentRange { limit: 100 }),
        (markup("ten", month(2)), "size", Problem::NotANumber),
        (
            TypedPrice { last: "2026-01".into(), ..markup("2", month(2)) },
            "last",
            BillingProblem::LastBeforeFirst.into(),
        ),
        (
            TypedPrice { only_on: "elsewhere".into(), ..markup("2", month(2)) },
            "only_on",
            Problem::NotAChoice,
        ),
        (fee("0", "", month(2)), "size", Problem::NotAboveZero),
        (fee("5.5", "JPY", month(2)), "size", Problem::TooManyDecimals { limit: 0 }),
        (once.clone(), "first", BillingProblem::MonthIssued.into()),
    ] {
        let outcome = world.desk.billing.change_price(&world.operator, &adding(typed)).await;
        assert_eq!(invalid(outcome), [(field, problem)]);
    }
    let for_company = async |id, typed| {
        world
            .desk
            .billing
            .change_price(&world.operator, &adding_for(Holder::Company(id), typed))
            .await
    };
    let too_late = invalid(for_company(world.company().await, once).await);
    assert_eq!(too_late, [("first", BillingProblem::MonthIssued.into())]);
    assert_eq!(
        not_found(for_company(model::CompanyId(999), markup("2", month(2))).await),
        BillingProblem::NoSuchCompany
    );
    assert_eq!(world.desk.billing.prices(&world.operator, None).await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_fee_that_is_sent_twice_is_added_once() {
    let world = october().await;
    let change = adding(fee("10", "USD", month(1)));
    for _ in 0..2 {
        world.desk.billing.change_price(&world.operator, &change).await.unwrap();
    }
    assert_eq!(world.draft(month(10)).await.total.to_string(), "$100.00");
    assert_eq!(world.audited(Topic::Billing).await, [Action::PriceSet]);
}

#[tokio::test]
async fn every_fault_in_billing_details_is_named_at_once() {
    let world = World::new().await;
    world.sync(Part::Customers).await.unwrap();
    let typed = TypedCompany {
        name: " ".into(),
        legal_name: "A\u{202e}".into(),
        tax_code: "missing".into(),
        payment_days: "-1".into(),
        language: "fr".into(),
        currency: "dollars".into(),
        emails: "a@b.example, nobody".into(),
        price_list: "missing".into(),
        credit_limit: "-5".into(),
        ..TypedCompany::default()
    };
    let changed =
        world
            .desk
            .billing
            .change_company(&world.operator, world.company().await, |all| *all = typed);
    let fields = Vec::from_iter(invalid(changed.await).into_iter().map(|(field, _)| field));
    assert_eq!(
        fields,
        [
            "name",
            "legal_name",
            "payment_days",
            "language",
            "currency",
            "emails",
            "credit_limit",
            "tax_code",
            "price_list"
        ]
    );
}
