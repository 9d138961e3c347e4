//! Figures that could be taken for more, or for other, than they are.

use model::Amount;
use sandbox::{BillLine, Fault};

use crate::harness::{Sheet, TestApp, this_month};

#[tokio::test]
async fn the_biggest_movers_say_who_is_left_out() {
    let month = this_month().previous().previous();
    let app = TestApp::distributor(|sandbox| {
        for (month, cost) in [(month, "900"), (month.previous(), "1")] {
            sandbox.set_bill(sandbox.customers()[0].uin, month, vec![BillLine::new(cost)]);
        }
    })
    .await;
    app.installation.run(&format!("sync --month {month}"), "").await.succeeded();
    let mut admin = app.signed_in("admin").await;
    let (uin, earlier) = (app.uin().to_string(), month.previous().to_string());
    let one_bill = [("connection", "main"), ("back", "/"), ("month", &earlier), ("uin", &uin)];
    admin.post("/actions/refresh", &one_bill).await;
    let page = admin.get(&format!("/c/main/bills/{month}")).await;
    let note = page
        .content()
        .split_once("2 customers are left out")
        .unwrap_or_else(|| panic!("{}", page.content()))
        .1;
    let (note, customers) = (note.split("</p>").next().unwrap(), app.sandbox.customers());
    let is_named = customers.iter().map(|one| note.contains(&one.name.replace('&', "&amp;")));
    assert_eq!(Vec::from_iter(is_named), [false, true, true]);
}

#[tokio::test]
async fn the_comparison_by_pay_mode_exports_to_the_sum_of_the_bill() {
    let (app, month) = (TestApp::distributor(|_| {}).await, this_month().previous());
    let url = format!("/c/main/bills/{month}/{}/vendor?export=pay-mode&format=csv", app.uin());
    let sheet = Sheet::read(&app.signed_in("viewer").await.get(&url).await.bytes);
    let bill = app.sandbox.bill_total(app.uin(), month);
    assert!(bill.is_positive() && sheet.headings.len() == 6);
    for heading in &sheet.headings[3..5] {
        let amounts = sheet.texts(heading).into_iter().filter_map(|cell| cell.parse().ok());
        assert_eq!(Amount::checked_sum(amounts), Ok(bill), "{heading}");
    }
}

#[tokio::test]
async fn an_export_is_never_made_of_what_the_vendor_said_earlier() {
    let app = TestApp::with_every_kind().await;
    let mut viewer = app.signed_in("viewer").await;
    viewer.get("/c/zone/projects").await.shows("Storefront").lacks("what it said at");
    app.sandbox.inject("*", usize::MAX, Fault::Status(502));
    viewer.get("/c/zone/projects").await.shows("Storefront").shows("what it said at");
    assert_eq!(viewer.get("/c/zone/projects?export=projects&format=csv").await.status, 502);
}
