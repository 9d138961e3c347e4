//! What the pages and the command say of a month.

use model::Month;
use sandbox::{BillLine, Fault, Options, Sandbox};

use crate::harness::{Sheet, TestApp, sandbox_options, this_month};

fn of(product: &str, cost: &str) -> BillLine {
    BillLine::new(cost).with("ProductName", product)
}

/// One customer, and a closed month that has been read with the one before it.
async fn app_with_closed_month() -> (TestApp, Month) {
    let sandbox =
        Sandbox::start(Options { customers: 1, lines: 1, ..sandbox_options() }).await.unwrap();
    let (uin, month) = (sandbox.customers()[0].uin, this_month().previous().previous());
    sandbox.set_bill(uin, month.previous(), vec![of("Disk", "80")]);
    let mut lines = vec![of("Disk", "1.00000001"); 100];
    lines.push(of("", "-12.50").with("InstanceId", "ins-refund"));
    sandbox.set_bill(uin, month, lines);
    let app = TestApp::on(sandbox).await;
    app.installation
        .run(&format!("sync --month {month} --month {}", month.previous()), "")
        .await
        .succeeded();
    (app, month)
}

#[tokio::test]
async fn a_summary_leads_down_to_lines_whose_total_follows_the_filter() {
    let (app, month) = app_with_closed_month().await;
    let (mut browser, bills) = (app.signed_in("viewer").await, format!("/c/main/bills/{month}"));
    let page = browser.get(&format!("{bills}?by=product")).await;
    page.shows("$87.50").shows("+$7.50").shows("+9.4%").shows("1 of 1").shows("Not stated");
    page.shows(&format!("{bills}/lines?product=%28none%29"))
        .shows(&format!("{bills}/lines?day={month}-01"));

    browser
        .get(&format!("{bills}/lines?product=%28none%29"))
        .await
        .shows("−$12.50")
        .shows("Showing 1 of 1");
    browser
        .get(&format!("{bills}/lines?instance=+ins-refund+&product="))
        .await
        .shows("Showing 1 of 1");
    browser
        .get(&format!("{bills}/lines?payment=unpaid"))
        .await
        .shows("No line that has been read fits");
    let disks = format!("{bills}/lines?product=Disk&payment=paid&column=net");
    browser.get(&disks).await.shows("$100.00").shows("Showing 50 of 100");
    let file = browser.get(&format!("{disks}&page=last&export=lines&format=csv")).await;
    let sheet = Sheet::read(&file.bytes);
    assert_eq!(sheet.headings, ["UIN", "Currency", "Net"]);
    assert_eq!(sheet.texts("Net"), vec!["1.00000001"; 100]);

    let part = browser.get(&format!("{bills}?product=Disk&export=groups")).await;
    assert!(part.file_name().contains("-filtered"));
    let day = format!("?day={month}-01");
    assert_eq!(browser.get(&format!("{bills}{day}")).await.location, format!("{bills}/lines{day}"));

    for (table, heading, exact) in
        [("groups", "Change", "20.000001"), ("movers", "Change", "20.000001")]
    {
        let file = browser.get(&format!("{bills}?by=product&export={table}&format=csv")).await;
        assert_eq!(Sheet::read(&file.bytes).texts(heading), [exact, "-12.50"], "{table}");
    }
}

#[tokio::test]
async fn a_late_change_and_a_difference_are_told_with_their_amounts() {
    let (app, month) = app_with_closed_month().await;
    app.sandbox.edit_bill(app.uin(), month, |lines| lines.push(BillLine::new("7")));
    app.sandbox.set_unlisted_charge(app.uin(), month, "3".parse().unwrap());
    let finished = app.installation.run(&format!("sync --month {month}"), "").await;
    for words in ["changed by $7.00 after it closed", "differs by $2.999999", "0 of 1 match"] {
        assert!(finished.stderr.contains(words), "{finished:?}");
    }
    assert!(finished.succeeded().ends_with("$94.50\n"));

    let (mut browser, bills) = (app.signed_in("viewer").await, format!("/c/main/bills/{month}"));
    let page = browser.get(&bills).await;
    page.shows("changed by +$7.00 after it had closed").shows("Differs by +$3.00");
    browser.get(&format!("{bills}/checks?status=differs")).await.shows("+$7.00").shows("$97.50");
    browser.get(&format!("{bills}/{}/vendor", app.uin())).await.shows("from its lines by +$3.00");
    let file = browser.get(&format!("{bills}/checks?export=late&format=csv")).await;
    assert_eq!(Sheet::read(&file.bytes).texts("Amount"), ["7.00"]);
}

#[tokio::test]
async fn an_incomplete_month_is_never_a_plain_total() {
    let (app, month) = (TestApp::start().await, this_month());
    app.sandbox.set_bill(app.uin(), month, vec![BillLine::new("twelve")]);
    assert_eq!(app.installation.run("sync", "").await.code, 1);
    let (mut browser, bills) = (app.signed_in("viewer").await, format!("/c/main/bills/{month}"));
    for view in ["", "?by=day", "/lines", "/checks", &format!("/{}", app.uin())] {
        let page = browser.get(&format!("{bills}{view}")).await;
        assert!(!page.shows("Incomplete").html.contains("Projection"), "{view}");
    }
    browser.get(&bills).await.shows("Read so far (incomplete)").shows(", incomplete\"");
    assert!(
        browser.get(&format!("{bills}?export=groups")).await.file_name().contains("incomplete")
    );
}

#[tokio::test]
async fn a_long_sync_says_how_far_it_is_and_how_long_is_left() {
    let sandbox =
        Sandbox::start(Options { customers: 12, lines: 12, ..sandbox_options() }).await.unwrap();
    let app = TestApp::on(sandbox).await;
    let month = this_month();
    let finished = app.installation.run(&format!("sync --month {month}"), "").await;
    assert!(finished.stderr.contains(" of 12 customers"), "{finished:?}");
    assert!(finished.stderr.contains("under a minute left"), "{finished:?}");

    let (mut admin, old) = (app.signed_in("admin").await, "2020-01");
    app.sandbox.inject("DescribeCustomerBillDetail", 4, Fault::Pass);
    app.sandbox.inject("DescribeCustomerBillDetail", usize::MAX, Fault::Hang);
    let back = format!("/c/main/bills/{old}");
    admin.submit("refresh", &[("connection", "main"), ("month", old), ("back", &back)]).await;
    crate::harness::eventually(async || {
        admin.get(&back).await.html.contains(" left<").then_some(())
    })
    .await;
    admin.get(&back).await.shows(" of 12 customers");
}

#[tokio::test]
async fn a_month_that_runs_or_could_not_be_read_does_not_pass_for_a_whole_one() {
    let (app, month) = app_with_closed_month().await;
    let (old, uin) = (month.previous().previous(), app.uin());
    app.sandbox.set_bill(uin, old, vec![BillLine::new("twelve")]);
    let running = this_month();
    app.sandbox.set_bill(uin, running, vec![BillLine::new("5")]);
    assert_eq!(
        app.installation.run(&format!("sync --month {old} --month {running}"), "").await.code,
        1
    );

    let mut browser = app.signed_in("viewer").await;
    browser.get(&format!("/c/main/bills/{month}")).await.shows("$5.00 so far");
    let file = browser.get(&format!("/c/main/customers/{uin}?export=bills&format=csv")).await;
    let sheet = Sheet::read(&file.bytes);
    let oldest = ["Month", "Status", "Total"].map(|heading| sheet.texts(heading).pop().unwrap());
    assert_eq!(oldest, [&old.to_string(), "Incomplete", ""]);
}
