//! The program is killed in the middle of its work.

use std::time::Duration;

use access::Actor;
use reqwest::Method;
use sandbox::{Fault, Options, Sandbox};
use usage::bills::{BillStatus, Dimension};

use crate::{
    api::change,
    harness::{ALLOCATE, Installation, TestApp, eventually, now, sandbox_options, this_month},
};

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
    let cut_off = answer.await.unwrap().unwrap_err();
    assert!(cut_off.is_request() && !cut_off.is_connect(), "{cut_off:?}");

    // The caller never heard back, and so asks again.
    let api = app.api_with(&api.token);
    eventually(async || (api.allocate("key", &body).await.1["state"] == "applied").then_some(()))
        .await;
    assert_eq!((app.total_at_vendor().as_str(), app.writes_at_vendor()), ("10100.00", 1));
}

#[tokio::test]
async fn a_batch_cut_off_by_a_kill_goes_on_and_applies_no_row_twice() {
    let sandbox =
        Sandbox::start(Options { customers: 12, lines: 12, ..sandbox_options() }).await.unwrap();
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

#[tokio::test]
async fn rows_that_wait_for_the_rate_limit_at_a_kill_are_sent_after_it() {
    let mut app = TestApp::start().await;
    let (mut browser, storage) = (app.signed_in("finance").await, &app.installation.storage);
    app.api_of("finance").await.allocate("opens the lane", &change(&app, "9")).await;
    let rows = app.sandbox.customers().into_iter().map(|one| format!("{},1\n", one.uin));
    let preview =
        browser.upload("", "", &format!("UIN,Amount\n{}", String::from_iter(rows)), "Paid").await;
    let free_at = (now() + Duration::from_secs(12)).as_microsecond();
    let only = format!("WHERE lane LIKE '%{ALLOCATE}'");
    storage.execute(&format!("UPDATE call_slots SET free_at = {free_at} {only}")).await;
    let batch = browser.confirm_batch(&preview).await;
    // Each of the three has booked a turn, a quarter of a second long.
    let booked =
        format!("SELECT COUNT(*) FROM call_slots {only} AND free_at >= {free_at} + 750000");
    eventually(async || (storage.count(&booked).await == 1).then_some(())).await;
    kill_and_restart(&mut app, 1).await;

    let mut restarted = app.guest();
    restarted.cookies = browser.cookies;
    let is_done =
        async || restarted.get(&batch).await.html.contains("Every row was applied").then_some(());
    eventually(is_done).await;
    assert_eq!(app.writes_at_vendor(), 4);
}

#[tokio::test]
async fn a_sync_killed_again_and_again_never_shows_half_a_bill_and_ends_as_one_that_was_not() {
    let options = Options { customers: 6, lines: 3000, rate_limits: false, ..sandbox_options() };
    let sandbox = Sandbox::start(options).await.unwrap();
    let month = this_month().previous().previous();
    let (sync, actor) = (format!("sync --month {month}"), Actor::command_line("test"));
    let [killed, undisturbed] = [Installation::new().await, Installation::new().await];
    killed.connect("main", &sandbox).await;
    undisturbed.connect("main", &sandbox).await;
    let desk = killed.open().await;
    let bill_calls = || sandbox.calls().iter().filter(|call| call.action.contains("Bill")).count();

    let mut kills = 0;
    // Each run gets a little further, and dies at another moment between two calls.
    for round in 1.. {
        let (mut child, enough) = (killed.spawn_unpaced(&sync), bill_calls() + round);
        while bill_calls() < enough && child.try_wait().unwrap().is_none() {
            tokio::time::sleep(Duration::from_millis(2)).await;
        }
        tokio::time::sleep(Duration::from_millis(round as u64 * 37 % 90)).await;
        child.kill().unwrap();
        if child.wait().unwrap().success() {
            break;
        }
        kills += 1;
        assert!(round < 90, "the sync never finished");
        let so_far = desk
            .usage
            .bill_summary(&actor, "main", month, None, Dimension::Customer)
            .await
            .unwrap();
        for group in so_far.groups {
            assert_eq!(group.total.amount, sandbox.bill_total(group.uin.unwrap(), month));
        }
    }
    assert!(kills > 3, "only {kills} kills");
    let statuses = desk.usage.bill_statuses(&actor, "main", month, None).await.unwrap();
    assert!(statuses.iter().all(|one| one.status == BillStatus::Matched), "{statuses:?}");
    assert_eq!(desk.usage.late_bill_changes(&actor, "main", month, None).await.unwrap(), []);

    let mut child = undisturbed.spawn_unpaced(&sync);
    assert!(tokio::task::spawn_blocking(move || child.wait()).await.unwrap().unwrap().success());
    let mut exports = Vec::new();
    for installation in [killed, undisturbed] {
        let file = installation.storage.data_dir().join("bills.csv");
        let export =
            format!("export bills --connection main --month {month} --format csv --output");
        installation.run(&format!("{export} {}", file.display()), "").await.succeeded();
        exports.push(std::fs::read_to_string(file).unwrap());
    }
    assert_eq!(exports[0].lines().count(), 3001);
    assert!(exports[0] == exports[1]);
}
