//! The questions that a close asks, and one that is interrupted.

use std::{
    io::{BufRead, BufReader, Read},
    process::Command,
};

use sandbox::{BillLine, Options, Sandbox};

use crate::{
    closing::{close_command, closed_month, synced},
    harness::{Installation, sandbox_options},
};

#[tokio::test]
async fn the_close_page_asks_for_the_companys_name_before_it_offers_to_issue() {
    let app = synced().await;
    let (mut admin, page) = (app.signed_in("admin").await, format!("/close/{}", closed_month()));
    admin.get(&page).await.shows("Your business needs a name").lacks("Issue 3 invoices");
    admin.fill("/settings/business", &[("name", "Fictional Partners")]).await;
    admin.get(&page).await.lacks("Your business needs a name").shows("Issue 3 invoices");
}

#[tokio::test]
async fn a_rate_that_reads_two_ways_shows_what_each_makes_of_a_thousand() {
    let app = synced().await;
    let (mut clerk, form) =
        (app.signed_in("finance").await, format!("/close/{}/rates/USD/VND", closed_month()));
    let asked = clerk.fill(&form, &[("rate", "25.400")]).await;
    asked.shows("becomes VND\u{a0}25,400<").shows("becomes VND\u{a0}25,400,000<").lacks(" checked");
    let saved = clerk.post_form(&asked, &[("rate", "25.400"), ("meant", "25400")]).await.location;
    clerk.get(&saved).await.shows("1 USD = 25400 VND");
}

#[tokio::test]
async fn the_close_lists_a_vanished_bill_and_an_approver_decides_on_it() {
    let app = synced().await;
    let month = closed_month();
    app.installation.run(&close_command(month), "").await.succeeded();
    app.sandbox.set_bill(app.uin(), month, Vec::new());
    app.installation.run(&format!("sync --month {month}"), "").await.succeeded();
    let again = app.installation.run(&close_command(month), "").await;
    assert!(again.stderr.contains("waits for an approver"), "{again:?}");

    let (close, mut approver) = (format!("/close/{month}"), app.signed_in("approver").await);
    let page = format!("{close}/changes/main/{}", app.uin());
    approver.get(&close).await.shows("Needs an approver").shows(&page).shows("−$1.01");
    app.signed_in("finance").await.get(&page).await.lacks("on the next invoice</button>");
    approver
        .fill(&page, &[("accepts", "true")])
        .await
        .shows("The change is accepted")
        .lacks("Needs an approver");
}

#[tokio::test]
async fn close_exits_1_while_someone_who_left_is_unbilled() {
    let app = synced().await;
    let forget = format!(
        "UPDATE customer_bills SET copy_id = NULL WHERE uin = {0}; UPDATE customers SET left_at = 4000000000000000 WHERE uin = {0}",
        app.uin()
    );
    app.sandbox.remove_customer(app.uin());
    app.installation.storage.execute(&forget).await;
    app.installation.run(&close_command(closed_month()), "").await.failed_with("on no invoice");
}

#[tokio::test]
async fn a_close_that_is_interrupted_has_printed_all_that_it_issued() {
    const CUSTOMERS: usize = 300;
    let options =
        Options { customers: CUSTOMERS, lines: 1, rate_limits: false, ..sandbox_options() };
    let (sandbox, month) = (Sandbox::start(options).await.unwrap(), closed_month());
    for customer in sandbox.customers() {
        sandbox.set_bill(customer.uin, month, vec![BillLine::new("1")]);
    }
    let installation = Installation { is_paced: false, ..Installation::new().await };
    installation.connect("main", &sandbox).await;
    installation.run(&format!("sync --month {month}"), "").await.succeeded();

    let mut close = installation.spawn_unpaced(&close_command(month));
    let (mut stdout, mut printed) = (BufReader::new(close.stdout.take().unwrap()), String::new());
    stdout.read_line(&mut printed).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", close.id())]).status().unwrap();
    stdout.read_to_string(&mut printed).unwrap();
    let code = close.wait().unwrap().code();
    let issued = installation.storage.count("SELECT COUNT(*) FROM invoices").await;
    let count = printed.lines().count();
    assert_eq!(i64::try_from(count).unwrap(), issued);
    assert!(code == Some(1) || count == CUSTOMERS, "{code:?} after {count}");
    let rest = installation.run(&close_command(month), "").await.succeeded();
    assert_eq!(count + rest.lines().count(), CUSTOMERS);
}
