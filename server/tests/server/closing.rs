//! Closing a month from the command line, and the files that come of it.

use std::{
    collections::BTreeMap,
    fs,
    io::{Cursor, Read},
    process::Command,
};

use calamine::Data;
use model::Month;
use sandbox::BillLine;
use serde_json::{Value, json};

use crate::harness::{Browser, MailListener, Sheet, TestApp, eventually, now, this_month};

pub fn closed_month() -> Month {
    Month::last_closed(now())
}

/// The first customer has three products at 0.335, the last of them named like a formula.
pub async fn synced() -> TestApp {
    let app = TestApp::distributor(|sandbox| {
        let lines = ["Compute", "Storage", "=1+1"]
            .map(|name| BillLine::new("0.335").with("ProductName", name));
        sandbox.set_bill(sandbox.customers()[0].uin, closed_month(), lines.into());
    })
    .await;
    app.installation.run(&format!("sync --month {}", closed_month()), "").await.succeeded();
    app
}

pub fn close_command(month: Month) -> String {
    format!("close --connection main --month {month}")
}

pub async fn exported(app: &TestApp, format: &str) -> Vec<u8> {
    let file = app.installation.storage.data_dir().join("invoice");
    let export = format!(
        "export statement --connection main --month {} --customer {} --format {format} --output {}",
        closed_month(),
        app.uin(),
        file.display()
    );
    app.installation.run(&export, "").await.succeeded();
    fs::read(file).unwrap()
}

async fn number_of_first_customer(app: &TestApp) -> String {
    let invoice: Value = serde_json::from_slice(&exported(app, "json").await).unwrap();
    invoice["number"].as_str().unwrap().to_owned()
}

pub async fn unzipped(browser: &mut Browser, which: &str) -> BTreeMap<String, Vec<u8>> {
    let zip = browser.get(&format!("/close/{}/{which}", closed_month())).await;
    let mut archive = zip::ZipArchive::new(Cursor::new(zip.bytes)).unwrap();
    let count = archive.len();
    let read = |index| {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (file.name().unwrap().to_string(), bytes)
    };
    (0..count).map(read).collect()
}

pub fn text_of(pdf: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, pdf).unwrap();
    let read = Command::new("pdftotext").arg("-layout").arg(file.path()).arg("-").output();
    let text = String::from_utf8(read.expect("install poppler-utils").stdout).unwrap();
    Vec::from_iter(text.split_whitespace()).join(" ")
}

pub async fn set_details(app: &TestApp, clerk: &mut Browser, changed: &[(&str, &str)]) {
    let page = format!("/companies/{}/edit", app.company().await);
    let form = clerk.form_at(&page, "/actions/change-company").await;
    let form = changed.iter().fold(form, |form, (name, value)| form.with(name, value));
    form.send(clerk).await.shows("Billing details saved");
}

#[tokio::test]
async fn close_issues_each_invoice_once_and_every_format_agrees() {
    let app = synced().await;
    let early = app.installation.run(&close_command(this_month()), "").await;
    assert_eq!((early.code, early.stdout.as_str()), (1, ""));
    assert!(early.stderr.contains("has not closed this month"), "{}", early.stderr);

    let command = close_command(closed_month());
    let (one, other) =
        tokio::join!(app.installation.run(&command, ""), app.installation.run(&command, ""));
    let printed = [one.succeeded(), other.succeeded()].concat();
    assert_eq!(
        Vec::from_iter(printed.lines().map(|line| &line[..14])),
        ["INV-2026-00001", "INV-2026-00002", "INV-2026-00003"]
    );
    assert!(printed.contains(&format!("\t{}\t1.01\tUSD\n", app.uin())), "{printed}");
    assert_eq!(app.installation.run(&command, "").await.succeeded(), "");

    let invoice: Value = serde_json::from_slice(&exported(&app, "json").await).unwrap();
    assert_eq!([&invoice["currency"], &invoice["total"], &invoice["tax"]], ["USD", "1.01", "0.00"]);
    let amounts =
        Vec::from_iter(invoice["lines"].as_array().unwrap().iter().map(|line| &line["amount"]));
    assert_eq!(amounts, ["0.34", "0.34", "0.34", "-0.01"]);
    let bill = json!({
        "month": closed_month(), "product_code": "", "product": "=1+1", "currency": "USD",
        "list_price": "0.335", "customer_price": "0.335", "rule": null,
    });
    assert_eq!(invoice["lines"][0]["bill"], bill);

    let sheet = Sheet::read(&exported(&app, "xlsx").await);
    assert_eq!(sheet.texts("Description"), ["=1+1", "Compute", "Storage", "Rounding", "Total"]);
    assert_eq!(
        sheet.cells("Amount (USD)")[2..],
        [Data::Float(0.34), Data::Float(-0.01), Data::Empty]
    );
    assert_eq!(sheet.cells("Total (USD)")[4], Data::Float(1.01));

    let text = text_of(&exported(&app, "pdf").await);
    for part in [
        invoice["number"].as_str().unwrap(),
        "Compute USD 0.34",
        "Rounding −USD 0.01",
        "Total USD 1.01",
        "not a tax invoice",
    ] {
        assert!(text.contains(part), "no {part} in {text}");
    }
}

#[tokio::test]
async fn close_names_who_is_held_up_and_issues_the_rest() {
    let app = synced().await;
    set_details(&app, &mut app.signed_in("finance").await, &[("currency", "EUR")]).await;
    let closed = app.installation.run(&close_command(closed_month()), "").await;
    assert_eq!((closed.code, closed.stdout.lines().count()), (1, 2));
    assert!(closed.stderr.contains(&format!("not issued to {}", app.uin())), "{}", closed.stderr);
    assert!(closed.stderr.contains("needs a rate from USD to EUR"), "{}", closed.stderr);

    let export = format!(
        "export statement --connection main --month {} --customer {} --format pdf --output {}",
        closed_month(),
        app.uin(),
        app.installation.storage.data_dir().join("none.pdf").display()
    );
    let unissued = app.installation.run(&export, "").await;
    assert_eq!(unissued.code, 1);
    assert!(unissued.stderr.contains("may not have been issued"), "{}", unissued.stderr);
}

#[tokio::test]
async fn a_customers_files_are_in_their_language_hide_the_markup_and_never_change() {
    let app = synced().await;
    let (mut admin, month) = (app.signed_in("admin").await, closed_month().to_string());
    let details = [
        ("legal_name", "虚构科技有限公司"),
        ("language", "zh-CN"),
        ("currency", "CNY"),
        ("tax_code", "VAT6"),
    ];
    let tax = [("code", "VAT6"), ("percent", "6")];
    admin.fill("/settings/new-tax-code", &tax).await.shows("notice good");
    set_details(&app, &mut admin, &details).await;
    admin
        .fill(&format!("/close/{month}/rates/USD/CNY"), &[("rate", "7.1"), ("meant", "7.1")])
        .await
        .shows("1 USD = 7.1 CNY");
    let rule = [
        ("basis", "customer_price"),
        ("direction", "up"),
        ("size", "37.5"),
        ("first", &month),
        ("step", "confirm"),
    ];
    admin.fill("/prices/new/rule", &rule).await.shows("Customer price plus 37.5%");
    admin.fill("/settings/business", &[("name", "Fictional Partners")]).await;
    app.installation.run(&close_command(closed_month()), "").await.succeeded();

    let pdf = exported(&app, "pdf").await;
    let text = text_of(&pdf);
    for part in [
        "发票",
        "Fictional Partners",
        "虚构科技有限公司",
        "税额（6%） CNY 0.59",
        "CNY 10.40",
        "1 USD = 7.1 CNY",
    ] {
        assert!(text.contains(part), "no {part} in {text}");
    }
    let sheet = format!("{:?}", Sheet::read(&exported(&app, "xlsx").await));
    assert!(sheet.contains("金额") && !sheet.contains("37.5") && !text.contains("37.5"), "{sheet}");

    admin.fill("/settings/business", &[("name", "Renamed")]).await;
    set_details(&app, &mut admin, &[("language", "en"), ("legal_name", "Renamed too")]).await;
    let page = format!("/invoices/{}?format=pdf", number_of_first_customer(&app).await);
    assert!(
        admin.get(&page).await.bytes == pdf,
        "the page gives another file than the command did"
    );
}

#[tokio::test]
async fn a_character_that_no_font_has_is_said_and_never_printed_as_a_box() {
    let app = synced().await;
    let mut clerk = app.signed_in("finance").await;
    set_details(&app, &mut clerk, &[("legal_name", "Acme \u{10fffd}")]).await;
    app.installation.run(&close_command(closed_month()), "").await.failed_with("No font for");

    // As if the font had been removed since.
    set_details(&app, &mut clerk, &[("legal_name", "Acme Ltd")]).await;
    app.installation.run(&close_command(closed_month()), "").await.succeeded();
    let unprintable =
        "UPDATE invoices SET content = REPLACE(content, 'Acme Ltd', 'Acme \u{10fffd}')";
    app.installation.storage.tamper("invoices", unprintable).await;
    let number = number_of_first_customer(&app).await;
    clerk.get(&format!("/invoices/{number}?format=pdf")).await.shows("DESK_PDF_FONT");

    let archive = unzipped(&mut clerk, "zip").await;
    let stem = format!("{number}-{}-{}", app.uin(), closed_month());
    assert!(
        String::from_utf8_lossy(&archive[&format!("MISSING-{stem}.pdf.txt")]).contains("no font")
    );
    assert_eq!(archive[&format!("{stem}.json")], exported(&app, "json").await);
    assert_eq!(archive.len(), 3 * 3);

    let not_a_font = app.installation.storage.data_dir().join("master.key");
    let serve = app
        .installation
        .run(&format!("serve --listen 127.0.0.1:0 --pdf-font {}", not_a_font.display()), "")
        .await;
    assert!(serve.code == 1 && serve.stderr.contains("not a readable"), "{serve:?}");
}

#[tokio::test]
async fn a_form_that_is_posted_twice_emails_the_pdf_once() {
    let (app, listener) = (synced().await, MailListener::start().await);
    let mut admin = app.signed_in("admin").await;
    admin.use_mail_server(&listener).await;
    admin.fill("/settings/business", &[("name", "Fictional Partners")]).await;
    set_details(&app, &mut admin, &[("legal_name", "Acme Ltd"), ("emails", "ap@acme.example")])
        .await;
    app.installation.run(&close_command(closed_month()), "").await.succeeded();
    let number = number_of_first_customer(&app).await;

    let form = admin.get(&format!("/invoices/{number}/email")).await;
    let other_tab = admin.get(&format!("/invoices/{number}/email")).await;
    let page = admin.post_form(&form, &[]).await.location;
    eventually(async || admin.get(&page).await.html.contains("Emailed").then_some(())).await;
    admin.post_form(&form, &[]).await;
    admin.get(&page).await.shows("notice good");
    admin.post_form(&other_tab, &[]).await;
    admin.get(&page).await.shows("nothing more was sent").lacks("In the outbox");
    let [said] = &listener.conversations()[..] else { panic!("{:?}", listener.conversations()) };
    for part in [
        "RCPT TO:<ap@acme.example>",
        &format!("Subject: Invoice {number}"),
        "Dear Acme Ltd,",
        "1.01",
        "JVBERi0",
    ] {
        assert!(said.contains(part), "no {part} in {said}");
    }
}

#[tokio::test]
async fn an_overdue_customer_is_flagged_wherever_credit_is_asked_for_or_approved() {
    let app = synced().await;
    let (mut admin, mut clerk, uin) =
        (app.signed_in("admin").await, app.signed_in("finance").await, app.uin());
    admin.set_threshold("0").await;
    app.installation.run(&close_command(closed_month()), "").await.succeeded();
    let (api, change) =
        (app.api_of("finance").await, json!({ "uin": uin, "amount": "5", "reason": "More" }));
    assert_eq!(api.allocate("first", &change).await.1.get("customer_overdue"), None);
    let customer = format!("/c/main/customers/{uin}");
    clerk.get(&customer).await.lacks("verdue");

    app.installation
        .storage
        .execute(&format!(
            "UPDATE open_balances SET due_on = '2020-01-01' WHERE company_id = {}",
            app.company().await
        ))
        .await;
    let asked = api.allocate("second", &change).await.1;
    assert_eq!(asked["customer_overdue"], true);
    let flag = "is overdue with $1.01";
    clerk.get(&customer).await.shows(flag);
    clerk.get(&format!("{customer}/allocate")).await.shows(flag);
    clerk
        .fill(&format!("{customer}/allocate"), &[("amount", "7"), ("reason", "More")])
        .await
        .shows("Check before")
        .shows(flag);
    let rule = [("below", "1"), ("target", "2"), ("monthly_cap", "3"), ("reason", "Contract")];
    clerk.fill(&format!("{customer}/top-up"), &rule).await.shows("Check before").shows(flag);
    admin.get(&format!("/approvals/{}", asked["id"].as_str().unwrap())).await.shows(flag);
    admin.get("/approvals").await.shows(">Overdue<");

    let preview = clerk.upload("", "", &format!("UIN\tAmount\n{uin}\t9"), "More").await;
    preview.shows("One customer is overdue").shows(">Overdue<");
    clerk.confirm_batch(&preview).await;
    admin
        .get(&format!("/approvals/{}", preview.field("id")))
        .await
        .shows("One customer is overdue");
}

#[tokio::test]
async fn a_previewed_change_and_a_drafts_workings_can_be_exported() {
    let app = synced().await;
    let (mut clerk, month) = (app.signed_in("finance").await, closed_month().to_string());
    let last = this_month().previous();
    app.installation.run(&format!("sync --month {last}"), "").await.succeeded();
    let mut rule =
        vec![("basis", "customer_price"), ("direction", "up"), ("size", "100"), ("first", &month)];
    let review = clerk.fill("/prices/new/rule", &rule).await;
    let link = review
        .html
        .split('"')
        .find(|link| link.ends_with("format=csv"))
        .unwrap()
        .replace("&amp;", "&");
    let effects = Sheet::read(&clerk.get(&link).await.bytes);
    assert_eq!(effects.rows.len(), 3);
    assert!(effects.texts("Change").iter().all(|change| !change.starts_with('-')), "{effects:?}");

    rule.push(("step", "confirm"));
    clerk.fill("/prices/new/rule", &rule).await.shows("notice good");
    let draft = format!("/close/{month}/drafts/{}?export=lines&format=csv", app.company().await);
    let lines = Sheet::read(&clerk.get(&draft).await.bytes);
    assert_eq!([lines.texts("Base price"), lines.texts("Amount")], [["0.335"; 3], ["0.67"; 3]]);
}
