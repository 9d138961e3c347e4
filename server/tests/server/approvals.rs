use reqwest::Method;
use serde_json::{Value, json};

use crate::{
    api::change,
    harness::{Api, TestApp, answer},
};

async fn act(api: &Api, allocation: &Value, act: &str) -> (u16, Value) {
    let path = format!("allocations/{}/{act}", allocation["id"].as_str().unwrap());
    let (status, body) = answer(api.request(Method::POST, &path)).await;
    (status, body["state"].clone())
}

#[tokio::test]
async fn the_api_approves_rejects_and_cancels_but_never_approves_ones_own() {
    let app = TestApp::start().await;
    app.signed_in("admin").await.set_threshold("50").await;
    let (admin, approver) = (app.api_of("admin").await, app.api_user("approver").await);
    let (_, first) = admin.allocate("first", &change(&app, "100")).await;
    assert_eq!(first["state"], "awaiting_approval");
    assert_eq!((act(&admin, &first, "approve").await.0, app.writes_at_vendor()), (403, 0));
    let (one, other) =
        tokio::join!(act(&approver, &first, "approve"), act(&approver, &first, "approve"));
    assert_eq!([one, other], [(200, json!("applied")), (200, json!("applied"))]);
    assert_eq!(act(&approver, &first, "reject").await.0, 409);

    let (_, second) = admin.allocate("second", &change(&app, "100")).await;
    let path = format!("allocations/{}/reject", second["id"].as_str().unwrap());
    let rejection = approver.request(Method::POST, &path).json(&json!({ "comment": "Unpaid" }));
    assert_eq!(answer(rejection).await.1["state"], "rejected");
    assert_eq!(act(&approver, &second, "approve").await.0, 409);

    let (_, third) = admin.allocate("third", &change(&app, "100")).await;
    assert_eq!(act(&admin, &third, "cancel").await, (200, json!("cancelled")));
    let (_, small) = admin.allocate("small", &change(&app, "50")).await;
    assert_eq!(act(&approver, &small, "approve").await.0, 409);
    assert_eq!((app.total_at_vendor().as_str(), app.writes_at_vendor()), ("10150.00", 2));
}

#[tokio::test]
async fn an_approved_change_that_the_vendor_refuses_shows_that_on_its_request_and_in_an_alert() {
    let app = TestApp::start().await;
    let mut admin = app.signed_in("admin").await;
    admin.set_threshold("50").await;
    let (_, asked) = app.api_user("finance").await.allocate("key", &change(&app, "100")).await;
    let refusal = sandbox::Fault::Error("InvalidParameterValue.CreditAmountOutOfRange".into());
    app.sandbox.inject(crate::harness::ALLOCATE, 1, refusal);
    assert_eq!(act(&app.api_of("admin").await, &asked, "approve").await.1, "refused");
    let request = admin.get(&format!("/approvals/{}", asked["id"].as_str().unwrap())).await;
    request.shows("No credit was moved").shows("CreditAmountOutOfRange");
    admin.get("/approvals?show=ended").await.shows("badge bad");
    admin.get("/alerts").await.shows("No credit moved");
}
