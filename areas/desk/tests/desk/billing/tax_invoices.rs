//! What a tax invoice must carry, its date and its number.

use billing::{
    BillingProblem,
    business::{Pattern, TypedNumbering},
    invoices::{HomeFigures, Obstacle, Title, TypedIssue},
};
use model::{Cash, Problem};

use crate::harness::*;

/// October has 1,000 US dollars, and nothing is set but that the business is registered.
async fn registered() -> World {
    let world = World::group(month(10), &["1000"]).await;
    world
        .desk
        .billing
        .change_business(&world.operator, |typed| typed.tax_registered = true)
        .await
        .unwrap();
    world
}

async fn complete_business(world: &World) {
    let code = world.add_tax_code("9").await;
    let completed = world.desk.billing.change_business(&world.operator, |typed| {
        (typed.address, typed.tax_id) = ("1 Fictional Quay".into(), "M0-0".into());
        (typed.home_currency, typed.default_tax_code) = ("SGD".into(), code);
    });
    completed.await.unwrap();
}

async fn complete(world: &World) {
    complete_business(world).await;
    world
        .set_details(|typed| {
            (typed.address, typed.tax_id) = ("2 Example Road".into(), "M9-9".into())
        })
        .await;
    world.set_rate(month(10), "USD", "SGD", "1.35").await;
}

fn plain(figures: [Cash; 3]) -> [String; 3] {
    figures.map(|cash| cash.exact().to_string())
}

fn at_home(home: Option<HomeFigures>) -> [String; 3] {
    home.map(|home| plain([home.subtotal, home.tax, home.total])).unwrap()
}

#[tokio::test]
async fn usd_1_000_at_1_35_has_its_tax_and_total_in_both_currencies() {
    let world = registered().await;
    complete(&world).await;
    let content = world.close_one(month(10)).await.content;
    let figures = &content.figures;
    assert_eq!(content.title, Title::TaxInvoice);
    assert_eq!(
        plain([figures.subtotal, figures.tax, figures.total]),
        ["1000.00", "90.00", "1090.00"]
    );
    assert_eq!(content.home.unwrap().rate.to_string(), "1 USD = 1.35 SGD");
    assert_eq!(at_home(content.home), ["1350.00", "121.50", "1471.50"]);
    assert_eq!(
        [content.supply.first, content.supply.last].map(|day| day.to_string()),
        ["2026-10-01", "2026-10-31"]
    );

    let changed = world
        .desk
        .billing
        .change_business(&world.operator, |typed| typed.home_currency = "EUR".into());
    assert_eq!(
        invalid(changed.await),
        [("home_currency", BillingProblem::HomeCurrencyInUse.into())]
    );
}

#[tokio::test]
async fn it_is_held_up_for_each_thing_that_it_lacks_and_no_approver_can_overrule_that() {
    use Obstacle::*;
    let world = registered().await;
    let obstacles = async || world.whole_draft(month(10)).await.obstacles;
    assert_eq!(obstacles().await, [BusinessIncomplete, NoAddress, NoTaxId, NoTaxCode]);
    let overruled = overruling(world.whole_draft(month(10)).await.mark(), "In a hurry");
    let issued = world.desk.billing.issue_invoice(
        &world.operator,
        month(10),
        world.company().await,
        &overruled,
    );
    assert_eq!(refused(issued.await), BillingProblem::DraftBlocked);

    complete_business(&world).await;
    let rate = NoRate { from: "USD".parse().unwrap(), to: "SGD".parse().unwrap() };
    assert_eq!(obstacles().await, [NoAddress, NoTaxId, rate]);
    world
        .set_details(|typed| {
            (typed.address, typed.tax_id) = ("2 Example Road".into(), "N/A".into())
        })
        .await;
    assert_eq!((obstacles().await, world.close(month(10)).await), (vec![rate], vec![]));
    world.set_rate(month(10), "USD", "SGD", "1.35").await;
    assert_eq!(world.close_one(month(10)).await.content.recipient.tax_id, "");
}

#[tokio::test]
async fn a_companys_own_code_comes_before_the_default_and_one_in_use_is_not_removed() {
    let world = registered().await;
    complete(&world).await;
    world.set_tax("0").await;
    let figures = world.draft(month(10)).await;
    assert_eq!(
        (figures.taxes[0].code.code.as_str(), figures.total.to_string()),
        ("T0", "$1,000.00".into())
    );
    for code in ["T0", "T9"] {
        assert_eq!(
            refused(world.desk.billing.remove_tax_code(&world.operator, code).await),
            BillingProblem::TaxCodeInUse
        );
    }
}

#[tokio::test]
async fn credit_notes_give_back_just_what_was_charged_in_the_home_currency_too() {
    let world = registered().await;
    complete(&world).await;
    let number = world.close_one(month(10)).await.heading.number;
    world.set_rate(month(10), "USD", "SGD", "9").await;
    let mut given_back = [0; 3];
    for (earlier, amount) in ["0.01", "333.33", "0.07", ""].into_iter().enumerate() {
        let typed =
            if amount.is_empty() { cancellation(earlier) } else { reduction(amount, earlier) };
        let note = world.credit(&number, typed).await.unwrap().number;
        let home = world.invoice(&note).await.content.home.unwrap();
        given_back
            .iter_mut()
            .zip([home.subtotal, home.tax, home.total])
            .for_each(|(sum, it)| *sum -= it.minor_units);
    }
    assert_eq!(given_back, [135_000, 12_150, 147_150]);
}

#[tokio::test]
async fn the_date_can_be_chosen_and_the_terms_count_from_it() {
    for (months, day, due) in [
        ("", "2026-10-31", "2026-11-30"),
        ("1", "2026-10-31", "2026-11-30"),
        ("1", "", "2026-12-31"),
        ("3", "2026-11-01", "2027-02-28"),
    ] {
        let world = World::group(month(10), &["1"]).await;
        world.set_details(|typed| typed.months_to_pay = months.into()).await;
        let draft = world.whole_draft(month(10)).await;
        let issue = async |day: &str| {
            let typed = TypedIssue { issued_on: day.into(), ..as_reviewed(draft.mark()) };
            world
                .desk
                .billing
                .issue_invoice(&world.operator, month(10), draft.company_id, &typed)
                .await
        };
        for (wrong, problem) in [
            ("2026-10-30", BillingProblem::DatedTooEarly.into()),
            ("2026-11-16", BillingProblem::DatedInFuture.into()),
            ("31/10/2026", Problem::NotADay),
        ] {
            assert_eq!(invalid(issue(wrong).await), [("issued_on", problem)]);
        }
        let issued = issue(day).await.unwrap();
        let dated = if day.is_empty() { "2026-11-15" } else { day };
        assert_eq!(
            [issued.issued_on, issued.due_on.unwrap()].map(|day| day.to_string()),
            [dated, due]
        );
    }
}

#[tokio::test]
async fn no_number_is_given_twice_whatever_the_pattern_becomes() {
    let world = World::group(month(10), &["1"]).await;
    let mut numbers = Vec::new();
    for (pattern, next) in
        [("1{0}", ""), ("{0}", "11"), ("INV-{YYYY}-{00000}", "4812"), ("{YY}{MM}/{000}", "")]
    {
        let typed = TypedNumbering {
            invoice_pattern: pattern.into(),
            next_invoice: next.into(),
            ..Default::default()
        };
        world.desk.billing.set_numbering(&world.operator, &typed).await.unwrap();
        numbers.push(world.close_one(month(10)).await.heading.number);
        world.credit(numbers.last().unwrap(), cancellation(0)).await.unwrap();
    }
    assert_eq!(numbers, ["11", "12", "INV-2026-04812", "2611/4813"]);
}

#[tokio::test]
async fn a_pattern_that_could_not_work_is_refused() {
    use BillingProblem::*;
    let world = World::new().await;
    for (pattern, field, problem) in [
        ("INV-{YYYY}", "invoice_pattern", PatternNeedsSerial),
        ("{00}-{00}", "invoice_pattern", PatternNeedsSerial),
        ("INV {000}", "invoice_pattern", PatternCharacters),
        ("{DD}{000}", "invoice_pattern", PatternCharacters),
        ("{000", "invoice_pattern", PatternCharacters),
        ("cn-{YYYY}-{00000}", "credit_note_pattern", PatternsAlike),
        ("CN-{YYYY}-{00}", "credit_note_pattern", PatternsAlike),
    ] {
        let typed = TypedNumbering { invoice_pattern: pattern.into(), ..Default::default() };
        assert_eq!(
            invalid(world.desk.billing.set_numbering(&world.operator, &typed).await),
            [(field, problem.into())]
        );
    }
    let pattern: Pattern = "A{YY}-{000}/{MM}".parse().unwrap();
    let serials =
        ["a25-4812/01", "A26-007/12", "4812", "B26-007/12"].map(|number| pattern.serial_in(number));
    assert_eq!(serials, [Some("4812"), Some("007"), None, None]);
}
