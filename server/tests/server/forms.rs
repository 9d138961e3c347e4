use futures::future::join_all;
use sandbox::Fault;

use crate::harness::{ALLOCATE, Form, PASSWORD, TestApp, other_sandbox};

/// As the review of a customer with `earlier` allocations would send it.
fn credit_form<'a>(
    uin: &'a str,
    key: &'a str,
    amount: &'a str,
    earlier: &'a str,
) -> [(&'a str, &'a str); 8] {
    [
        ("connection", "main"),
        ("uin", uin),
        ("is_reclaim", "false"),
        ("key", key),
        ("amount", amount),
        ("reason", "Prepayment"),
        ("earlier_allocations", earlier),
        ("leaves_nothing", "false"),
    ]
}

#[tokio::test]
async fn eight_simultaneous_submissions_of_one_form_move_credit_once() {
    let app = TestApp::start().await;
    let (mut browser, uin) = (app.signed_in("finance").await, app.uin().to_string());
    let url = format!("/c/main/customers/{uin}/allocate");
    let (form, another) = (browser.get(&url).await, browser.get(&url).await);
    assert_ne!(form.field("key"), another.field("key"));
    let fields = credit_form(&uin, form.field("key"), "100", "0");
    assert_eq!(browser.submit("review-credit", &fields).await.field("key"), form.field("key"));
    assert_eq!(app.writes_at_vendor(), 0);

    let mut tabs = vec![browser.clone(); 8];
    let posted =
        join_all(tabs.iter_mut().map(|tab| tab.post("/actions/move-credit", &fields))).await;
    assert!(posted.iter().all(|reply| reply.location == format!("/c/main/customers/{uin}")));
    browser.get(&posted[0].location).await.shows("Added $100.00");
    assert_eq!((app.total_at_vendor().as_str(), app.writes_at_vendor()), ("10100.00", 1));

    let edited =
        browser.submit("move-credit", &credit_form(&uin, form.field("key"), "200", "0")).await;
    assert_ne!(edited.shows("already sent").field("key"), form.field("key"));
    assert_eq!(app.writes_at_vendor(), 1);
}

#[tokio::test]
async fn a_confirmation_keeps_its_key_through_an_outdated_review_and_an_ended_session() {
    let app = TestApp::start().await;
    let (mut browser, uin) = (app.signed_in("finance").await, app.uin().to_string());
    let [first, second] = ["first", "second"].map(|key| credit_form(&uin, key, "30", "0"));
    browser.submit("move-credit", &first).await.shows("Added $30.00");
    let again = browser.submit("move-credit", &second).await;
    again.shows("changed while you were reviewing").shows("within the last 5 days");
    assert_eq!((again.field("key"), again.field("earlier_allocations")), ("second", "1"));

    let mut expired = app.guest();
    expired.submit("move-credit", &first).await.shows("Your session had ended");
    expired.sign_in("finance", "mistyped").await;
    expired.sign_in("finance", PASSWORD).await;
    assert_eq!(
        expired.get(&format!("/c/main/customers/{uin}/allocate")).await.field("key"),
        "first"
    );
    assert_eq!(app.total_at_vendor(), "10030.00");
}

#[tokio::test]
async fn a_refusal_returns_to_the_form_and_a_waiting_change_can_be_cancelled() {
    let app = TestApp::start().await;
    let (mut browser, uin) = (app.signed_in("finance").await, app.uin().to_string());
    let refusal = Fault::Error("InvalidParameterValue.CreditAmountOutOfRange".into());
    app.sandbox.inject(ALLOCATE, 1, refusal);
    let refused = browser.submit("move-credit", &credit_form(&uin, "first", "1,000.50", "0")).await;
    refused
        .shows("No credit was moved")
        .shows("CreditAmountOutOfRange")
        .shows("value=\"1,000.50\"");

    app.sandbox.inject(ALLOCATE, 1, Fault::LoseRequest);
    let unknown = browser.submit("move-credit", &credit_form(&uin, "second", "1", "1")).await;
    unknown.shows("Do not enter it again");
    let waiting = browser.submit("move-credit", &credit_form(&uin, "third", "2", "2")).await;
    waiting.shows("if the outcome of an earlier change is known");
    browser.get("/c/main").await.shows("not finished yet");
    let fields = [("connection", "main"), ("uin", &uin), ("id", waiting.field("id"))];
    browser.submit("cancel-allocation", &fields).await.shows("Cancelled. No credit was moved.");
    assert_eq!(app.total_at_vendor(), "10000.00");
}

#[tokio::test]
async fn a_form_posted_without_the_role_or_a_session_changes_nothing() {
    let app = TestApp::start().await;
    let (uin, endpoint) = (app.uin().to_string(), app.sandbox.endpoint());
    let keys = [("key_id", "k"), ("secret", "s"), ("token", ""), ("endpoint", &endpoint)];
    let for_finance: [(&str, &[(&str, &str)]); 3] = [
        ("review-credit", &credit_form(&uin, "key", "5", "0")),
        ("move-credit", &credit_form(&uin, "key", "5", "0")),
        ("set-remark", &[("connection", "main"), ("uin", &uin), ("remark", "x")]),
    ];
    let for_admin: [(&str, &[(&str, &str)]); 5] = [
        ("invite-user", &[("username", "mole"), ("proof", PASSWORD), ("role", "admin")]),
        (
            "change-user",
            &[
                ("username", "approver"),
                ("role", "admin"),
                ("disabled", "false"),
                ("is_limited", "false"),
            ],
        ),
        (
            "save-connection",
            &[&keys[..], &[("name", "mole"), ("kind", "tencent-partner")]].concat(),
        ),
        ("save-connection", &[&keys[..], &[("existing", "main")]].concat()),
        ("remove-connection", &[("name", "main")]),
    ];

    let (mut viewer, mut approver) =
        (app.signed_in("viewer").await, app.signed_in("approver").await);
    for (action, fields) in for_finance {
        viewer.submit(action, fields).await.shows("needs the Finance role");
    }
    for (action, fields) in for_admin {
        approver.submit(action, fields).await.shows("needs the Admin role");
    }
    for (action, fields) in for_finance.iter().chain(&for_admin) {
        app.guest().submit(action, fields).await.shows("Your session had ended");
    }

    assert_eq!(app.writes_at_vendor(), 0);
    let log = app.signed_in("admin").await.get("/audit").await.html;
    for trace in ["mole", "Role changed", "Key replaced", "Connection removed", "requested"] {
        assert!(!log.contains(trace), "{trace}");
    }
}

#[tokio::test]
async fn vendor_keys_reach_no_page_log_or_table() {
    let app = TestApp::start().await;
    let mut browser = app.signed_in("admin").await;
    let other = other_sandbox().await;
    let (keys, endpoint) = (other.temporary_keys(), other.endpoint());
    let typed = [keys.key_id, keys.secret, keys.token.unwrap()];
    let action = "/actions/save-connection";
    let fields = [("name", "main"), ("endpoint", &endpoint), ("proof", PASSWORD)];
    let keys = ["key_id", "secret", "token"].into_iter().zip(typed.iter().map(String::as_str));
    let empty = browser.form_at("/connections/new", action).await;
    let form = keys.chain(fields).fold(empty, |form, (name, value)| form.with(name, value));
    let again = |page| Form::on(page, action).unwrap();

    let tested = form.with("only_test", "true").send(&mut browser).await;
    let clash = again(&tested).send(&mut browser).await;
    let saved = again(&clash).with("name", "second").send(&mut browser).await;
    tested.shows("The connection works");
    clash.shows("already in use");
    saved.shows("Added second");
    app.installation.run("sync --connection second", "").await.succeeded();

    let mut everything = tested.html + &clash.html + &saved.html;
    for path in ["/connections", "/connections/second/edit", "/audit"] {
        everything += &browser.get(path).await.shows("second").html;
    }
    everything += &(app.server.log() + &app.installation.storage.dump().await);
    for secret in typed.iter().map(String::as_str).chain([PASSWORD]) {
        assert!(!everything.contains(secret), "{secret}");
    }
}
