//! Invoices for services.

use billing::{
    BillingProblem,
    invoices::{
        Heading, InvoiceQuery, InvoiceSort, MailState, Obstacle, Title, TypedCreditNote, TypedLine,
        TypedOneOff,
    },
};
use model::{Problem, Role};
use platform::Error;

use super::invoice_mail::{Blank, email};
use crate::{harness::*, workflow::channels::mail_server};

/// Supplied in October. Each line is a description, a quantity, a unit price and a tax code.
pub fn services(lines: &[[&str; 4]]) -> TypedOneOff {
    let lines = lines.iter().map(|line| {
        let [description, quantity, unit_price, tax_code] = line.map(str::to_owned);
        TypedLine { description, quantity, unit_price, tax_code }
    });
    let [currency, first_day, last_day] = ["USD", "2026-09-28", "2026-10-02"].map(str::to_owned);
    TypedOneOff { currency, first_day, last_day, lines: lines.collect(), ..TypedOneOff::default() }
}

fn training(price: &str) -> TypedOneOff {
    services(&[["Training", "", price, ""]])
}

async fn issue(world: &World, key: &str, typed: &TypedOneOff) -> platform::Result<Heading> {
    world.desk.billing.issue_one_off(&world.operator, world.company().await, key, typed, None).await
}

/// The company pays 9%, and `T0` is zero-rated. October's bill is 100.
async fn taxed() -> World {
    let world = World::group(month(10), &["100"]).await;
    world.set_tax("9").await;
    world.add_tax_code("0").await;
    world
}

#[tokio::test]
async fn each_line_is_rounded_and_tax_is_worked_out_once_for_each_code() {
    let world = taxed().await;
    let lines = [
        ["Training", "1.5", "33.33", ""],
        ["", "", "", ""],
        ["Abroad", "2", "1,000", "t0"],
        ["Travel", "", "0.05", "T9"],
        ["Discount", "1", "-10", ""],
    ];
    let typed = TypedOneOff {
        po_number: "PO-7".into(),
        issued_on: "2026-11-02".into(),
        ..services(&lines)
    };
    let heading = issue(&world, "key", &typed).await.unwrap();
    let content = world.invoice(&heading.number).await.content;
    let figures = &content.figures;
    assert_eq!(
        shown(figures),
        ["service 50.00", "service 2000.00", "service 0.05", "service -10.00"]
    );
    let taxes =
        figures.taxes.iter().map(|it| format!("{} {} {}", it.code.code, it.base, it.amount));
    assert_eq!(Vec::from_iter(taxes), ["T9 $40.05 $3.60", "T0 $2,000.00 $0.00"]);
    assert_eq!((heading.balance.to_string(), heading.month), ("$2,043.65".into(), month(10)));
    assert_eq!(heading.due_on.unwrap().to_string(), "2026-12-02");
    assert_eq!(content.recipient.po_number, "PO-7");
}

#[tokio::test]
async fn it_takes_the_next_number_and_leaves_the_months_close_as_it_was() {
    let world = taxed().await;
    let before = world.checklist(month(10)).await;
    let first = issue(&world, "first", &training("10")).await.unwrap().number;
    assert_eq!(world.checklist(month(10)).await, before);
    let monthly = world.close_one(month(10)).await.heading;
    let closed = world.checklist(month(10)).await;
    let last = issue(&world, "last", &training("10")).await.unwrap().number;
    assert_eq!(
        [&first, &monthly.number, &last],
        ["INV-2026-00001", "INV-2026-00002", "INV-2026-00003"]
    );
    assert_eq!(monthly.total.to_string(), "$109.00");
    world.credit(&last, cancellation(0)).await.unwrap();
    assert_eq!(world.checklist(month(10)).await, closed);
}

#[tokio::test]
async fn a_second_click_on_any_node_gives_the_first_invoice_and_other_values_are_refused() {
    let world = taxed().await;
    let (other, id, typed) = (world.second_desk().await, world.company().await, training("10"));
    let (first, second) = tokio::join!(
        issue(&world, "key", &typed),
        other.billing.issue_one_off(&world.operator, id, "key", &typed, None)
    );
    assert_eq!(first.unwrap(), second.unwrap());
    for changed in [training("11"), TypedOneOff { issued_on: "2026-10-31".into(), ..typed }] {
        assert_eq!(refused(issue(&world, "key", &changed).await), BillingProblem::FormSentBefore);
    }
    assert_eq!(world.invoices().await.len(), 1);
}

#[tokio::test]
async fn it_is_not_issued_by_a_viewer_or_once_its_review_is_out_of_date() {
    let world = taxed().await;
    let (World { desk, operator, .. }, id, typed) = (&world, world.company().await, training("10"));
    let mark = desk.billing.preview_one_off(operator, id, &typed).await.unwrap().mark();
    let viewer = world.actor(Role::Viewer).await;
    let issued = desk.billing.issue_one_off(&viewer, id, "key", &typed, Some(&mark)).await;
    assert!(matches!(issued, Err(Error::Forbidden(_))));
    world.set_tax("20").await;
    let issued = desk.billing.issue_one_off(operator, id, "key", &typed, Some(&mark)).await;
    assert_eq!(refused(issued), BillingProblem::DraftOutdated);
    assert_eq!(world.invoices().await, []);
}

#[tokio::test]
async fn each_slip_is_named_beside_its_field() {
    let world = taxed().await;
    let lines = [["", "0", "1.005", "T5"], ["Huge", "999999999", "9999999999999", ""]];
    let [last_day, issued_on] = ["2026-09-27", "2026-11-16"].map(str::to_owned);
    let problems = invalid(
        issue(&world, "key", &TypedOneOff { last_day, issued_on, ..services(&lines) }).await,
    );
    let expected = [
        ("last_day", BillingProblem::EndsBeforeStart.into()),
        ("issued_on", BillingProblem::DatedInFuture.into()),
        ("description_1", Problem::Required),
        ("quantity_1", Problem::NotAboveZero),
        ("unit_price_1", Problem::TooManyDecimals { limit: 2 }),
        ("tax_code_1", BillingProblem::NoSuchTaxCode.into()),
        ("unit_price_2", Problem::NumberTooLarge),
    ];
    assert_eq!(problems, expected);
    let last_year = TypedOneOff { issued_on: "2025-11-15".into(), ..training("10") };
    let too_far = BillingProblem::DayTooFar { limit: 11 }.into();
    assert_eq!(invalid(issue(&world, "key", &last_year).await), [("issued_on", too_far)]);
    assert_eq!(
        invalid(issue(&world, "key", &services(&[])).await),
        [("description_1", Problem::Required)]
    );
    let many = issue(&world, "key", &services(&[["Hour", "1", "1", ""]; 21])).await;
    assert_eq!(refused(many), BillingProblem::TooManyLines { limit: 20 });
    let negative = issue(&world, "key", &training("-10")).await;
    assert_eq!(refused(negative), BillingProblem::NothingToInvoice);
}

#[tokio::test]
async fn a_tax_invoice_waits_for_what_it_lacks_and_one_in_advance_takes_the_rate_of_its_date() {
    let world = taxed().await;
    let World { desk, operator, .. } = &world;
    let registered = desk.billing.change_business(operator, |typed| {
        (typed.address, typed.tax_id) = ("1 Fictional Quay".into(), "M0-0".into());
        (typed.home_currency, typed.tax_registered) = ("SGD".into(), true);
    });
    registered.await.unwrap();
    let typed = TypedOneOff { last_day: "2027-03-31".into(), ..training("1000") };
    let preview =
        desk.billing.preview_one_off(operator, world.company().await, &typed).await.unwrap();
    let no_rate = Obstacle::NoRate { from: "USD".parse().unwrap(), to: "SGD".parse().unwrap() };
    assert_eq!(preview.obstacles, [Obstacle::NoAddress, Obstacle::NoTaxId, no_rate]);
    assert_eq!(refused(issue(&world, "key", &typed).await), BillingProblem::DraftBlocked);

    world.set_details(|it| (it.address, it.tax_id) = ("2 Example Road".into(), "M9".into())).await;
    world.set_rate(month(11), "USD", "SGD", "1.35").await;
    let heading = issue(&world, "key", &typed).await.unwrap();
    let content = world.invoice(&heading.number).await.content;
    assert_eq!((content.title, heading.month.to_string()), (Title::TaxInvoice, "2027-03".into()));
    assert_eq!(content.home.unwrap().total.with_code(), "SGD\u{a0}1,471.50");
    world.pay(&heading.number, "1090").await;
    assert_eq!(world.owed_on(&heading.number).await, "0.00");
}

#[tokio::test]
async fn it_is_emailed_paid_credited_by_tax_code_and_cancelled() {
    let (world, listener) = (taxed().await, MailListener::start().await);
    let World { desk, operator, .. } = &world;
    world.set_details(|typed| typed.emails = "ap@acme.example".into()).await;
    desk.workflow.set_mail_server(operator, &mail_server(listener.port)).await.unwrap();
    let typed = services(&[["Training", "1", "100", ""], ["Abroad", "1", "50", "T0"]]);
    let number = issue(&world, "key", &typed).await.unwrap().number;
    email(&world, &number, 0).await.unwrap();
    desk.billing.deliver_invoices(&Blank).await.unwrap();
    assert_eq!(world.invoice(&number).await.heading.mail, Some(MailState::Sent));

    world.pay(&number, "40").await;
    let off = |code: &str, amount, earlier| TypedCreditNote {
        tax_code: code.into(),
        ..reduction(amount, earlier)
    };
    let too_much = world.credit(&number, off("T0", "60", 0)).await;
    assert_eq!(invalid(too_much), [("amount", BillingProblem::AboveInvoice.into())]);
    assert_eq!(
        world.credit(&number, off("T9", "10", 0)).await.unwrap().total.to_string(),
        "−$10.90"
    );
    assert_eq!(
        world.credit(&number, off("T0", "10", 1)).await.unwrap().total.to_string(),
        "−$10.00"
    );
    assert_eq!(world.owed_on(&number).await, "98.10");
    assert_eq!(world.credit(&number, cancellation(2)).await.unwrap().total.to_string(), "−$138.10");

    // The payment is now the company's to use, and the credits do not pass to the month's invoice.
    let monthly = world.close_one(month(10)).await;
    assert_eq!(
        [monthly.heading.total, monthly.heading.balance].map(|it| it.to_string()),
        ["$109.00", "$69.00"]
    );
    assert_eq!(monthly.content.replaces, None);
}

#[tokio::test]
async fn it_uses_spare_credit_but_not_what_was_paid_for_a_month_that_is_to_be_issued_again() {
    let world = World::group(month(10), &["100"]).await;
    let monthly = world.close_one(month(10)).await.heading.number;
    world.pay(&monthly, "100").await;
    world.credit(&monthly, cancellation(0)).await.unwrap();
    let one_off = issue(&world, "first", &training("30")).await.unwrap().number;
    let again = world.close_one(month(10)).await.heading.number;
    assert_eq!([world.owed_on(&one_off).await, world.owed_on(&again).await], ["30.00", "0.00"]);

    world.credit(&again, reduction("50", 0)).await.unwrap();
    let next = issue(&world, "second", &training("70")).await.unwrap();
    assert_eq!(
        world.invoice(&next.number).await.content.credit_used.unwrap().to_string(),
        "$20.00"
    );
    assert_eq!(next.balance.to_string(), "$50.00");
}

#[tokio::test]
async fn the_list_finds_and_sorts_an_invoice_by_the_name_that_it_bears() {
    let world = taxed().await;
    for name in ["Zürich AG", "Alder Ltd", "Maple Ltd"] {
        world.set_details(|it| it.legal_name = name.into()).await;
        issue(&world, name, &training("10")).await.unwrap();
    }
    for (search, names) in
        [("", &["Alder Ltd", "Maple Ltd", "Zürich AG"][..]), ("ZURICH", &["Zürich AG"])]
    {
        let (search, sort) = (search.into(), InvoiceSort::Company);
        let query = InvoiceQuery { search, sort, is_ascending: true, ..InvoiceQuery::default() };
        let found = world.desk.billing.invoices(&world.operator, &query).await.unwrap().page.items;
        assert_eq!(Vec::from_iter(found.into_iter().map(|one| one.recipient)), names);
    }
}
