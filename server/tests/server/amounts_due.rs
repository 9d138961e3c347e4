//! Every copy of an invoice asks for the same, and customers get only what is theirs.

use calamine::Data;
use sandbox::BillLine;

use crate::{
    closing::{close_command, closed_month, exported, set_details, text_of, unzipped},
    harness::{Browser, MailListener, Sheet, TestApp, eventually, now, this_month},
};

/// `INV-2026-00001` is for 1,000.00.
async fn issued() -> (TestApp, Browser) {
    let app = TestApp::distributor(|sandbox| {
        sandbox.set_bill(sandbox.customers()[0].uin, closed_month(), vec![BillLine::new("1000")]);
    })
    .await;
    app.installation.run(&format!("sync --month {}", closed_month()), "").await.succeeded();
    let mut admin = app.signed_in("admin").await;
    admin.fill("/settings/business", &[("name", "Fictional Partners")]).await;
    set_details(&app, &mut admin, &[("legal_name", "Acme Ltd"), ("emails", "ap@acme.example")])
        .await;
    app.installation.run(&close_command(closed_month()), "").await.succeeded();
    (app, admin)
}

async fn pay(admin: &mut Browser, number: &str, amount: &str) {
    let today = model::vendor_time::day(now()).to_string();
    let payment = [("amount", amount), ("received_on", &today), ("reference", "")];
    admin.fill(&format!("/invoices/{number}/payment"), &payment).await.shows("notice good");
}

async fn credit(admin: &mut Browser, number: &str, correction: &str, amount: &str) {
    let note =
        [("correction", correction), ("amount", amount), ("reason", "Agreed"), ("step", "confirm")];
    admin.fill(&format!("/invoices/{number}/credit"), &note).await.shows("Issued CN-");
}

/// The text of the email, without the encoding's line breaks.
async fn emailed(admin: &mut Browser, number: &str) -> String {
    let listener = MailListener::start().await;
    admin.use_mail_server(&listener).await;
    let page = format!("/invoices/{number}");
    admin.fill(&format!("{page}/email"), &[]).await;
    eventually(async || (!admin.get(&page).await.html.contains("In the outbox")).then_some(()))
        .await;
    listener.conversations()[0].replace("=\n", "").replace("=C2=A0", " ")
}

#[tokio::test]
async fn the_page_the_pdf_the_workbook_and_the_email_ask_for_what_is_outstanding() {
    let (app, mut admin) = issued().await;
    pay(&mut admin, "INV-2026-00001", "400").await;
    credit(&mut admin, "INV-2026-00001", "cancel", "").await;
    app.installation.run(&close_command(closed_month()), "").await.succeeded();
    let number = "INV-2026-00004";
    for (due, column) in [("600.00", 600.0), ("549.50", 549.5)] {
        admin.get(&format!("/invoices/{number}")).await.shows(&format!("${due}"));
        let pdf = text_of(&exported(&app, "pdf").await);
        assert!(pdf.contains(&format!("Amount due USD {due}")) && !pdf.contains('$'), "{pdf}");
        let sheet = Sheet::read(&exported(&app, "xlsx").await);
        let asked = sheet.cells("Total (USD)").into_iter().filter(|cell| *cell != Data::Empty);
        assert_eq!(Vec::from_iter(asked), [Data::Float(column)]);
        let mail = emailed(&mut admin, number).await;
        assert!(mail.contains(&format!(": USD {due}")), "{mail}");
        credit(&mut admin, number, "reduce", "50.50").await;
    }

    pay(&mut admin, number, "499").await;
    let (pdf, mail) = (text_of(&exported(&app, "pdf").await), emailed(&mut admin, number).await);
    assert!(
        pdf.to_lowercase().contains("paid or credited in full") && !pdf.contains("Due by"),
        "{pdf}"
    );
    assert!(mail.contains("paid or credited in full") && mail.contains(": USD 0.00"), "{mail}");
}

#[tokio::test]
async fn customers_get_no_cancelled_invoice_and_the_archive_marks_it() {
    let (app, mut admin) = issued().await;
    credit(&mut admin, "INV-2026-00001", "cancel", "").await;
    app.installation.run(&close_command(closed_month()), "").await.succeeded();
    let theirs = unzipped(&mut admin, "for-customers").await;
    let names = theirs.keys().map(|name| format!("{}{}", &name[..14], &name[name.len() - 4..]));
    assert_eq!(
        Vec::from_iter(names),
        ["INV-2026-00002.pdf", "INV-2026-00003.pdf", "INV-2026-00004.pdf"]
    );

    let archive = unzipped(&mut admin, "zip").await;
    let cancelled =
        Sheet::read(&archive[&format!("INV-2026-00001-{}-{}.xlsx", app.uin(), closed_month())]);
    assert_eq!(cancelled.texts("Details").last().unwrap(), "Cancelled by CN-2026-00001");
    assert_eq!(cancelled.cells("Total (USD)").last(), Some(&Data::Float(0.0)));
    assert!(archive.len() == 5 * 3 && !archive.keys().any(|name| name.contains("journal")));
}

#[tokio::test]
async fn there_is_one_journal() {
    let (_app, mut admin) = issued().await;
    admin.get(&format!("/close/{}", closed_month())).await.lacks("ournal");
    let journal =
        admin.get(&format!("/receivables/{}?export=journal&format=csv", this_month())).await;
    let journal = Sheet::read(&journal.bytes);
    let entry = journal.rows.iter().filter(|row| row[1] == *"INV-2026-00001");
    let entry = Vec::from_iter(entry.map(|row| format!("{} {}/{}", row[2], row[3], row[4])));
    assert_eq!(entry, ["Accounts receivable 1000.00/", "Sales /1000.00"]);
}

#[tokio::test]
async fn the_second_of_two_who_enter_one_credit_note_is_told_of_the_first() {
    let (app, mut admin) = issued().await;
    let mut clerk = app.signed_in("finance").await;
    let form = clerk.get("/invoices/INV-2026-00001/credit").await;
    credit(&mut admin, "INV-2026-00001", "reduce", "30").await;
    let typed = [("correction", "reduce"), ("amount", "30"), ("reason", "Outage in May")];
    let back = clerk.post_form(&form, &typed).await.location;
    let page = clerk.get(&back).await;
    page.shows("admin has already credited $30.00").shows("Outage in May").lacks("Check before");
}

#[tokio::test]
async fn a_rule_that_is_added_from_a_reopened_draft_prices_that_draft() {
    let (app, mut admin) = issued().await;
    credit(&mut admin, "INV-2026-00001", "cancel", "").await;
    let (month, company) = (closed_month().to_string(), app.company().await);
    let draft = format!("/close/{month}/drafts/{company}");
    let link = format!("/prices/new/rule?company={company}");
    admin.get(&draft).await.shows(&format!("{link}&amp;first={month}"));
    admin.get(&link).await.shows(&format!("<option value=\"{month}\" selected"));
}
