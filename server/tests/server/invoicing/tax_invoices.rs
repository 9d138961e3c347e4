use access::Actor;
use billing::invoices::{Title, TypedLine, TypedOneOff};
use reqwest::Method;
use serde_json::json;
use wording::invoices::{Paper, Printer};

use super::{Books, FIRST, sheets::amounts, used};
use crate::{closing::text_of, harness::Sheet};

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in {text}");
    }
}

#[tokio::test]
async fn it_names_both_parties_and_gives_its_figures_in_the_home_currency() {
    let mut books =
        Books::of(vec![vec![used("Compute", "a", "600")], vec![used("Storage", "b", "400")]]).await;
    books.change_company(json!({ "po_number": "PO-77" })).await;
    books.close().await;
    let pdf = books.pdf(FIRST).await;
    let parties = [
        "Fictional Partners",
        "1 Example Quay",
        "Tax id: M0-0000001-X",
        "Acme Ltd",
        "2 Sample Road",
        "Tax id: T-0002",
    ];
    assert_says(&pdf, &parties);
    assert_says(
        &pdf,
        &[
            "Tax invoice",
            "Date 15 November 2026",
            "Due date 15 December 2026",
            "Period of supply 1 to 31 October 2026",
            "PO number PO-77",
            &format!("Account {}", books.app.uin()),
            "Compute USD 600.00 Account subtotal USD 600.00",
            "Storage USD 400.00 Account subtotal USD 400.00",
            "Subtotal USD 1,000.00",
            "GST at 9% USD 90.00",
            "Total USD 1,090.00",
            "1 USD = 1.35 SGD",
            "Subtotal SGD 1,350.00",
            "Tax SGD 121.50",
            "Total SGD 1,471.50",
        ],
    );
    assert!(!pdf.contains("not a tax invoice"), "{pdf}");

    books.credit("reduce", "100").await;
    let note = books.pdf("CN-2026-00001").await;
    assert_says(
        &note,
        &["Credit note", &format!("Corrects {FIRST}"), "SGD 135.00", "SGD 12.15", "SGD 147.15"],
    );
    assert!(!note.contains("Due"), "{note}");
}

#[tokio::test]
async fn an_amount_in_another_currency_shows_neither_the_bill_nor_the_percentage() {
    let mut books = Books::of(vec![vec![used("Compute", "a", "823")]]).await;
    books
        .add_price("rule", &[("direction", "up"), ("size", "17"), ("basis", "customer_price")])
        .await;
    books.change_company(json!({ "currency": "SGD" })).await;
    books.close().await;
    let sheet = format!("{:?}", Sheet::read(&books.file(FIRST, "xlsx").await));
    let pdf = books.pdf(FIRST).await;
    assert_says(&pdf, &["Compute SGD 1,299.93", "Exchange rate 1 USD = 1.35 SGD"]);
    for secret in ["823", "111.05", "17%", "In SGD"] {
        assert!(!pdf.contains(secret) && !sheet.contains(secret), "{secret}: {pdf} {sheet}");
    }
}

#[tokio::test]
async fn each_tax_code_has_its_row_and_its_note_and_every_table_adds_up() {
    let books = Books::issued().await;
    for (code, percent, note) in [("ZR", "0", "Zero-rated export"), ("RR", "5", "")] {
        let body = json!({ "label": "GST", "percent": percent, "note": note });
        books.change(Method::PUT, &format!("tax-codes/{code}"), body).await;
    }
    let lines = [("Workshop", "200", "SR"), ("Support abroad", "300", "ZR"), ("Books", "40", "RR")];
    let lines = lines.map(|(description, price, code)| TypedLine {
        description: description.into(),
        quantity: String::new(),
        unit_price: price.into(),
        tax_code: code.into(),
    });
    let typed = TypedOneOff {
        currency: "SGD".into(),
        first_day: "2026-11-02".into(),
        lines: lines.into(),
        ..TypedOneOff::default()
    };
    let (desk, company) = (books.app.installation.open().await, books.company.parse().unwrap());
    desk.billing
        .issue_one_off(&Actor::command_line("clerk"), company, "once", &typed, None)
        .await
        .unwrap();

    let number = "INV-2026-00002";
    let rows = [
        "GST at 9% on SGD 200.00 SGD 18.00",
        "GST at 5% on SGD 40.00 SGD 2.00",
        "GST at 0% Zero-rated export",
    ];
    assert_says(&books.pdf(number).await, &rows);
    for (format, column) in
        [("xlsx", "Amount (SGD)"), ("usage", "Amount (SGD)"), ("focus", "BilledCost")]
    {
        let sheet = Sheet::read(&books.file(number, format).await);
        assert_eq!(amounts(&sheet, column, |_| true), 560.into(), "{format}");
    }
}

#[tokio::test]
async fn a_statement_of_the_first_release_is_printed_as_it_was() {
    let books = Books::issued().await;
    let desk = books.app.installation.open().await;
    let mut paper =
        Paper::from(desk.billing.invoice(&Actor::command_line("clerk"), FIRST).await.unwrap());
    paper.content.title = Title::Statement;
    let pdf = text_of(&Printer::default().print(&paper, None).unwrap());
    let account = format!("Account {}", books.app.uin());
    assert_says(
        &pdf,
        &["Statement", "Period October 2026", "Issue date 15 November 2026", &account],
    );
    assert_says(&pdf, &["Cloud usage", "not a tax invoice"]);
    assert!(
        !pdf.contains("SGD") && !pdf.contains("supply") && !pdf.contains("Account subtotal"),
        "{pdf}"
    );
}
