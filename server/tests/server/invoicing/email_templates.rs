use serde_json::json;

use super::{Books, FIRST};
use crate::{
    closing::closed_month,
    harness::{Form, MailListener, PASSWORD, Seen, TestApp, eventually},
};

const PAGE: &str = "/settings/invoice-email/en";
const ACTION: &str = "/actions/set-email-template";

impl Books {
    async fn template(&mut self, subject: &str, text: &str) -> Form {
        self.admin
            .form_at(PAGE, ACTION)
            .await
            .with("subject", subject)
            .with("text", text)
            .with("proof", PASSWORD)
    }

    async fn save_template(&mut self, subject: &str, text: &str) -> Seen {
        self.template(subject, text).await.send(&mut self.admin).await
    }

    /// The page that sends it, and the email without its encoding's line breaks.
    async fn emailed(&mut self, number: &str) -> (Seen, String) {
        let listener = MailListener::start().await;
        self.admin.use_mail_server(&listener).await;
        let invoice = format!("/invoices/{number}");
        let page = self.admin.get(&format!("{invoice}/email")).await;
        self.admin.post_form(&page, &[]).await;
        eventually(async || {
            (!self.admin.get(&invoice).await.html.contains("In the outbox")).then_some(())
        })
        .await;
        (page, listener.conversations()[0].replace("=\n", "").replace("=C2=A0", " "))
    }
}

#[tokio::test]
async fn the_email_says_what_its_preview_showed_and_a_value_stays_text() {
    let mut books = Books::of(vec![vec![sandbox::BillLine::new("1000")]]).await;
    books.change_company(json!({ "legal_name": "{number} <b>Ltd" })).await;
    books
        .admin
        .fill(
            "/settings/how-to-pay",
            &[("how_to_pay", "By transfer\nBcc: x@y.example"), ("proof", PASSWORD)],
        )
        .await;
    books.close().await;
    books.pay("90").await;
    let text = "Hello {company}\r\n\r\nOrder {po_number}\r\n\r\nPay {amount_due} by {due_date}.\r\n{kind}, {period}, {our_name}";
    books
        .save_template("{number} {how_to_pay}", text)
        .await
        .shows("notice good")
        .shows("{number} {how_to_pay}");

    let (page, mail) = books.emailed(FIRST).await;
    let subject = format!("{FIRST} By transfer Bcc: x@y.example");
    page.shows(&subject).shows("Hello {number} &lt;b&gt;Ltd\n\nPay USD").lacks("Order");
    assert!(mail.contains(&format!("Subject: {subject}\n")) && !mail.contains("\nBcc"), "{mail}");
    let sent = "Hello {number} <b>Ltd\n\nPay USD 1,000.00 by 15 December 2026.\n\
        Tax invoice, 1 to 31 October 2026, Fictional Partners";
    assert!(mail.contains(sent), "{mail}");
    books.admin.get("/audit").await.shows("Invoice email changed").shows("Hello {company}");
}

#[tokio::test]
async fn a_credit_note_and_a_paid_invoice_are_never_sent_the_template() {
    let mut books = Books::issued().await;
    books.save_template("Pay now", "Pay now: {amount_due}").await.shows("notice good");
    books.credit("reduce", "100").await;
    books.pay("981").await;
    for (number, words) in [
        ("CN-2026-00001", "Credited to your account: USD 109.00"),
        (FIRST, "paid or credited in full"),
    ] {
        let (page, mail) = books.emailed(number).await;
        page.lacks("Pay now");
        assert!(
            mail.contains(words) && !mail.contains("Pay now") && !mail.contains("Due by"),
            "{mail}"
        );
    }
}

#[tokio::test]
async fn an_unknown_placeholder_is_named_a_preview_saves_nothing_and_there_is_a_way_back() {
    let mut books = Books::issued().await;
    let refused = books.save_template("{nubmer}", "Pay {amount}").await;
    refused
        .shows("Not a placeholder: {nubmer}, {amount}")
        .shows("Pay {amount}")
        .lacks("Preview for");
    let preview = books.template("Our {number}", "Thanks").await.with("step", "preview");
    let previewed = preview.send(&mut books.admin).await;
    previewed.shows(&format!("Our {FIRST}"));
    books.admin.get("/settings").await.lacks("Our {number}");

    let saved =
        Form::on(&previewed, ACTION).unwrap().with("proof", PASSWORD).send(&mut books.admin).await;
    saved.shows("Our {number}");
    books.admin.get("/settings/invoice-email/zh-CN").await.shows("Acme Ltd，您好").lacks("Thanks");
    let reset = books.template("{broken", "").await.with("step", "reset");
    reset.send(&mut books.admin).await.shows("notice good").lacks("Our {number}");
    books.admin.get(PAGE).await.shows("Dear Acme Ltd,").lacks("Use the built-in words");
}

#[tokio::test]
async fn nothing_is_sent_in_words_that_changed_after_the_preview() {
    let mut books = Books::issued().await;
    let listener = MailListener::start().await;
    books.admin.use_mail_server(&listener).await;
    let page = books.admin.get(&format!("/close/{}/email", closed_month())).await;
    page.shows(&format!("Preview for {FIRST}")).shows("Dear Acme Ltd,");
    books.save_template("Other", "Words").await;
    let back = books.admin.post_form(&page, &[]).await.location;
    books.admin.get(&back).await.shows("Nothing was sent");
    assert_eq!(books.api.get("invoices?status=unsent").await.1["total"], 1);
}

#[tokio::test]
async fn before_the_first_invoice_the_preview_is_of_a_fictional_one() {
    let app = TestApp::start().await;
    let page = app.signed_in("admin").await.get(PAGE).await;
    page.shows("Preview for a fictional invoice")
        .shows("Dear Example Trading Ltd,")
        .shows("PO-4567");
}

#[tokio::test]
async fn an_empty_placeholder_takes_neither_a_sentence_nor_the_whole_text_with_it() {
    for (text, sent) in [
        ("Quote {po_number} when you pay.", "Quote  when you pay."),
        ("Pay to 0042, quoting {po_number}", "Pay to 0042, quoting"),
        ("Your order: {po_number}", "Dear Acme Ltd,"),
    ] {
        let mut books = Books::issued().await;
        books.save_template("{number}", text).await.shows("notice good");
        let (_, mail) = books.emailed(FIRST).await;
        assert!(mail.contains(sent), "{mail}");
    }
}
