//! A form that comes back has lost nothing, and says truly what became of it.

use sandbox::Fault;

use crate::harness::{Form, PASSWORD, Receiver, TestApp};

#[tokio::test]
async fn saving_again_after_a_stale_save_keeps_both_peoples_changes() {
    let app = TestApp::start().await;
    let (mut first, mut second) = (app.signed_in("finance").await, app.signed_in("admin").await);
    let url = format!("/companies/{}/edit", app.company().await);
    let action = "/actions/change-company";
    let stale = second.form_at(&url, action).await.with("po_number", "PO-7");
    first.form_at(&url, action).await.with("payment_days", "45").send(&mut first).await;

    // A mistake on the way must not hide the other change.
    let mistaken = stale.clone().with("emails", "nobody").send(&mut second).await;
    mistaken.shows("it was “30” and is now “45”");
    let told = stale.send(&mut second).await;
    told.shows("nothing of yours was saved").shows("it was “30” and is now “45”");
    Form::on(&told, action).unwrap().send(&mut second).await.shows("notice good");
    let saved = first.form_at(&url, action).await;
    assert_eq!(
        ["payment_days", "po_number"].map(|name| saved.value(name).unwrap()),
        ["45", "PO-7"]
    );
}

#[tokio::test]
async fn of_two_saves_at_the_same_moment_only_one_is_made() {
    let app = TestApp::start().await;
    let (mut one, mut other) = (app.signed_in("finance").await, app.signed_in("admin").await);
    let url = format!("/c/main/customers/{}?edit=remark", app.uin());
    let mine = one.form_at(&url, "/actions/set-remark").await.with("remark", "Mine");
    let theirs = other.form_at(&url, "/actions/set-remark").await.with("remark", "Theirs");
    let (first, second) = tokio::join!(mine.send(&mut one), theirs.send(&mut other));
    let refused = [first, second].map(|page| page.html.contains("nothing of yours was saved"));
    assert!(refused[0] != refused[1] && app.writes_at_vendor() == 1, "{refused:?}");
}

#[tokio::test]
async fn a_webhooks_new_address_outlasts_a_mistake_in_another_field() {
    let app = TestApp::start().await;
    let (mut admin, action) = (app.signed_in("admin").await, "/actions/save-channel");
    let (old, new) = (Receiver::start().await, Receiver::start().await);
    let form = admin.form_at("/settings/channels/new/slack", action).await;
    form.with("address", &old.url).with("proof", PASSWORD).send(&mut admin).await;

    let form = admin.form_at("/settings/channels/1/edit", action).await;
    let mut page = form.with("address", &new.url).with("name", "").send(&mut admin).await;
    for name in ["", "Alerts"] {
        page.shows("Kept as you entered it").lacks("unguessable-token");
        page = Form::on(&page, action).unwrap().with("name", name).send(&mut admin).await;
    }
    page.shows("notice good").shows(new.url.split('/').nth(2).unwrap().split(':').next().unwrap());
    admin.submit("test-channel", &[("id", "1")]).await.shows("notice good");
    assert_eq!([old.received().len(), new.received().len()], [0, 1]);
    assert!(!app.installation.storage.dump().await.contains("unguessable-token"));
}

#[tokio::test]
async fn a_held_secret_that_cannot_be_opened_is_asked_for_again() {
    let app = TestApp::start().await;
    let (mut admin, action) = (app.signed_in("admin").await, "/actions/set-mail-server");
    let form = admin.form_at("/settings/mail", action).await.with("proof", PASSWORD);
    let form = form.with("host", "127.0.0.1").with("username", "desk").with("password", "hush");
    let back = Form::on(&form.send(&mut admin).await, action).unwrap();
    let back = back.with("sender", "desk@desk.example");
    let expired = back.clone().with("form_held_password", "2020-01-01T00:00:00Z sealed");
    expired.send(&mut admin).await.shows("Enter it again");
    back.send(&mut admin).await.shows("notice good");
}

#[tokio::test]
async fn a_read_that_fails_before_a_change_keeps_the_input_and_says_that_nothing_changed() {
    let app = TestApp::distributor(|_| {}).await;
    let mut clerk = app.signed_in("finance").await;
    let applicant = app.sandbox.pending_customers()[0];
    let applicant = format!("/c/main/onboarding/applicants/customer/{applicant}");
    let decision = clerk.form_at(&applicant, "/actions/decide-on-applicant").await;
    let sign_up = clerk.form_at("/c/main/customers/new", "/actions/save-sign-up").await;
    app.sandbox.inject("*", usize::MAX, Fault::Status(502));
    for (form, field) in [(decision.with("is_approved", "true"), "reason"), (sign_up, "name")] {
        let page = form.clone().with(field, "Kestrel Ltd").send(&mut clerk).await;
        page.shows("nothing was changed").lacks("not certain");
        assert_eq!(Form::on(&page, &form.action).unwrap().value(field).unwrap(), "Kestrel Ltd");
    }
}

#[tokio::test]
async fn input_waits_for_a_form_that_cannot_be_shown_without_the_vendor() {
    let mut app = TestApp::distributor(|_| {}).await;
    let (mut clerk, action) = (app.signed_in("finance").await, "/actions/save-sign-up");
    let form = clerk.form_at("/c/main/customers/new", action).await.with("name", "Kestrel Ltd");
    // A new process remembers none of the vendor's answers.
    app.server = app.installation.serve(&[]).await;
    let mut later = app.guest();
    later.cookies = clerk.cookies;
    app.sandbox.inject("*", usize::MAX, Fault::Status(502));
    let address = form.post(&mut later).await.location;
    later.get(&address).await.shows("nothing was changed").lacks(action);
    app.sandbox.clear_faults();
    assert_eq!(later.form_at(&address, action).await.value("name").unwrap(), "Kestrel Ltd");
}

#[tokio::test]
async fn a_review_outlasts_a_reload_and_does_not_stand_in_for_a_new_form() {
    let app = TestApp::start().await;
    let mut clerk = app.signed_in("finance").await;
    let url = format!("/c/main/customers/{}/allocate", app.uin());
    let form = clerk.form_at(&url, "/actions/review-credit").await;
    let review = form.with("amount", "75").with("reason", "Paid").post(&mut clerk).await.location;
    for _ in 0..2 {
        clerk.get(&review).await.shows("$75.00");
        clerk.get(&url).await.lacks("$75.00");
    }
    clerk.form_at(&review, "/actions/move-credit").await.send(&mut clerk).await;
    clerk.get(&review).await.lacks("/actions/move-credit");
}

#[tokio::test]
async fn a_form_that_cannot_be_read_is_a_bad_request_that_names_the_missing_field() {
    let app = TestApp::start().await;
    let mut clerk = app.signed_in("finance").await;
    clerk.headers.push(("referer", "http://127.0.0.1/"));
    for (fields, words) in [
        (&[("connection", "main"), ("uin", "200000000001")][..], "without its field “remark”"),
        (&[("connection", "main"), ("uin", "many"), ("remark", "")], "nothing was changed"),
    ] {
        assert_eq!(clerk.post("/actions/set-remark", fields).await.shows(words).status, 400);
    }
}

#[tokio::test]
async fn the_second_person_to_ask_for_a_suspension_is_told_of_the_first() {
    let app = TestApp::start().await;
    let (mut first, mut second) = (app.signed_in("finance").await, app.signed_in("admin").await);
    second.set_threshold("0").await;
    let (url, name) =
        (format!("/c/main/customers/{}/suspend", app.uin()), &app.sandbox.customers()[0].name);
    let action = "/actions/request-suspension";
    let late = second.form_at(&url, action).await.with("reason", "Abuse").with("name", name);
    let form = first.form_at(&url, action).await.with("reason", "Unpaid").with("name", name);
    form.send(&mut first).await;
    let told = late.send(&mut second).await;
    told.shows("already been asked for").shows("finance asked for it").shows("“Unpaid”");
    assert_eq!(Form::on(&told, action).unwrap().value("reason").unwrap(), "Abuse");

    let again = serde_json::json!({ "reason": "By script", "name": name });
    let path = format!("customers/{}/suspend", app.uin());
    let (status, request) = app.api_of("admin").await.post(&path, &again).await;
    assert_eq!((status, request["state"].as_str()), (200, Some("awaiting_approval")));
    assert_eq!(app.installation.storage.count("SELECT COUNT(*) FROM suspensions").await, 1);
}
