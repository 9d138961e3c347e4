//! Twins and archiving, through the commands and the pages.

use serde_json::json;

use crate::harness::{PASSWORD, TestApp};

#[tokio::test]
async fn a_second_connection_to_one_account_is_refused_or_stopped_and_says_why() {
    let app = TestApp::start().await;
    let (keys, endpoint) = (app.sandbox.partner_keys(), app.sandbox.endpoint());
    let add = |id: &str| {
        format!(
            "connection add again --kind tencent-partner --key-id {id} --secret-stdin --endpoint {endpoint}"
        )
    };
    app.installation
        .run(&add(&keys.key_id), &keys.secret)
        .await
        .failed_with("already has this key");
    let keys = app.sandbox.temporary_keys();
    let secrets = format!("{}\n{}", keys.secret, keys.token.unwrap());
    app.installation.run(&add(&keys.key_id), &secrets).await.succeeded();
    app.installation
        .run("sync --connection again", "")
        .await
        .failed_with("the same vendor account as main");

    let mut admin = app.signed_in("admin").await;
    admin.get("/connections").await.shows("It is the same vendor account as main.");
    admin.get("/c/again").await.shows("syncs, sends and issues nothing");
    admin.fill("/connections/again/remove", &[("proof", PASSWORD)]).await.shows("Removed again.");
}

#[tokio::test]
async fn a_connection_with_records_is_offered_for_archiving_and_stays_readable() {
    let app = TestApp::start().await;
    let (mut admin, api) = (app.signed_in("admin").await, app.api_of("admin").await);
    let change = json!({ "uin": app.uin(), "amount": "5", "reason": "Paid by wire" });
    api.allocate("first", &change).await;
    admin.get("/connections").await.lacks("Remove");
    admin.fill("/connections/main/remove", &[("proof", PASSWORD)]).await.shows("Archived main.");

    let customer = format!("/c/main/customers/{}", app.uin());
    admin.get(&customer).await.shows("This connection is archived").shows("Paid by wire");
    for page in ["", "/customers", "/bills", "/batches", "/margin", "/vouchers"] {
        let status = admin.get(&format!("/c/main{page}")).await.status;
        assert!([200, 303].contains(&status), "{page}: {status}");
    }
    assert_eq!(
        [api.allocate("first", &change).await.0 / 100, api.allocate("second", &change).await.0],
        [2, 409]
    );
    app.installation.run("sync", "").await.succeeded();
    app.installation.run("connection unarchive main", "").await.succeeded();
    assert_eq!(api.allocate("second", &change).await.1["state"], "applied");
}
