//! The server is killed while the vendor holds its request.

use reqwest::Method;
use sandbox::{Fault, Options, Sandbox};

use crate::{
    api::change,
    harness::{TestApp, eventually},
};

const ALLOCATE: &str = "AllocateCustomerCredit";

async fn kill_and_restart(app: &mut TestApp, after_writes: usize) {
    eventually(async || (app.writes_at_vendor() >= after_writes).then_some(())).await;
    app.server.kill();
    app.server = app.installation.serve(&[]).await;
}

#[tokio::test]
async fn an_allocation_cut_off_by_a_kill_is_applied_once() {
    let mut app = TestApp::start().await;
    let (api, body) = (app.api_user("finance").await, change(&app, "100"));
    app.sandbox.inject(ALLOCATE, 1, Fault::Hang);
    let request = api.request(Method::POST, "allocations").header("idempotency-key", "key");
    let answer = tokio::spawn(request.json(&body).send());
    kill_and_restart(&mut app, 1).await;
    assert!(answer.await.unwrap().is_err());

    // The caller never heard back, and so asks again.
    let api = app.api_with(&api.token);
    eventually(async || (api.allocate("key", &body).await.1["state"] == "applied").then_some(()))
        .await;
    assert_eq!((app.total_at_vendor().as_str(), app.writes_at_vendor()), ("10100.00", 1));
}

#[tokio::test]
async fn a_batch_cut_off_by_a_kill_goes_on_and_applies_no_row_twice() {
    let sandbox =
        Sandbox::start(Options { customers: 12, lines: 12, ..Options::default() }).await.unwrap();
    let mut app = TestApp::on(sandbox).await;
    let before = app.sandbox.customers();
    let rows: Vec<String> = before.iter().map(|customer| format!("{},1\n", customer.uin)).collect();
    let mut browser = app.signed_in("finance").await;
    let preview =
        browser.upload("week.csv", &format!("UIN,Amount\n{}", rows.concat()), "", "Paid").await;
    // Every lane is left waiting for an answer, so none is between marking a row and sending it.
    app.sandbox.inject(ALLOCATE, 3, Fault::Pass);
    app.sandbox.inject(ALLOCATE, 4, Fault::Hang);
    let batch = browser.confirm_batch(&preview).await;
    kill_and_restart(&mut app, 7).await;

    let mut restarted = app.guest();
    restarted.cookies = browser.cookies;
    eventually(async || {
        restarted.get(&batch).await.html.contains("Every row was applied").then_some(())
    })
    .await;
    for (old, new) in before.iter().zip(app.sandbox.customers()) {
        assert_eq!(new.credit.total.checked_sub(old.credit.total).unwrap().to_string(), "1.00");
    }
}
