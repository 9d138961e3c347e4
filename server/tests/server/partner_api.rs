//! The JSON API for vouchers and suspension.

use serde_json::{Value, json};

use crate::harness::{TestApp, eventually};

fn texts<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list["items"].as_array().unwrap().iter().map(|item| item[field].as_str().unwrap()).collect()
}

#[tokio::test]
async fn a_script_suspends_and_resumes_with_a_second_person_once_approvals_are_on() {
    let app = TestApp::start().await;
    let (clerk, approver) = (app.api_user("finance").await, app.api_user("approver").await);
    let customer = format!("customers/{}", app.uin());
    let [suspend, resume] = ["suspend", "resume"].map(|act| format!("{customer}/{act}"));
    let body = json!({ "reason": "Overdue", "name": app.sandbox.customers()[0].name });
    let (status, wrong) =
        clerk.post(&suspend, &json!({ "reason": "Overdue", "name": "Other" })).await;
    assert_eq!((status, &wrong["errors"][0]["field"]), (422, &json!("name")));

    let (_, done) = clerk.post(&suspend, &body).await;
    assert_eq!([&done["state"], &done["action"]], ["applied", "suspend"]);
    assert_eq!(clerk.get(&customer).await.1["suspended"], true);
    assert_eq!(clerk.post(&suspend, &body).await.0, 409);
    let at = |request: &Value, act: &str| {
        format!("suspensions/{}{act}", request["id"].as_str().unwrap())
    };
    assert_eq!(approver.post(&at(&done, "/approve"), &json!({})).await.0, 409);

    app.signed_in("admin").await.set_threshold("1000").await;
    for (by, act, state) in [
        (&approver, "/reject", "rejected"),
        (&clerk, "/cancel", "cancelled"),
        (&approver, "/approve", "applied"),
    ] {
        let (_, waiting) = clerk.post(&resume, &body).await;
        assert_eq!(
            (&waiting["state"], app.sandbox.customers()[0].suspended),
            (&json!("awaiting_approval"), true)
        );
        assert_eq!(clerk.post(&at(&waiting, "/approve"), &json!({})).await.0, 403);
        assert_eq!(by.post(&at(&waiting, act), &json!({})).await.1["state"], state);
        assert_eq!(clerk.get(&at(&waiting, "")).await.1["state"], state);
    }
    assert_eq!(
        (clerk.get(&customer).await.1["suspended"].as_bool(), app.calls_to("ForceQN")),
        (Some(false), 2)
    );
}

#[tokio::test]
async fn a_script_reads_vouchers_exactly_as_the_vendor_has_them() {
    let app = TestApp::distributor(|_| {}).await;
    let (api, uin) = (app.api_user("viewer").await, app.uin());
    let all = eventually(async || {
        Some(api.get("vouchers").await.1).filter(|list| !list["read_at"].is_null())
    })
    .await;
    let at_vendor = app.sandbox.vouchers();
    assert_eq!(all["total"], at_vendor.len());
    assert_eq!(
        texts(&api.get("vouchers?per_page=2&page=2").await.1, "id"),
        texts(&all, "id")[2..4]
    );
    assert_eq!(texts(&api.get("vouchers?status=Canceled").await.1, "status"), ["Canceled"]);
    assert_eq!(api.get("voucher-pool").await.1["issued"], at_vendor.len());

    let (_, expiring) = api.get(&format!("vouchers?expiring=true&customer={uin}")).await;
    let [id] = texts(&expiring, "id")[..] else { panic!("{expiring}") };
    let theirs = at_vendor.iter().find(|one| one.id.to_string() == id).unwrap();
    let (_, voucher) = api.get(&format!("vouchers/{id}")).await;
    assert_eq!(
        [&voucher["remaining"], &voucher["expires_at"]],
        [&theirs.remaining.to_string(), &theirs.expires_at.to_string()]
    );
    let (_, uses) = api.get(&format!("vouchers/{id}/uses")).await;
    let spent = model::Amount::checked_sum(
        texts(&uses, "amount").iter().map(|amount| amount.parse().unwrap()),
    );
    assert_eq!(spent, theirs.total.checked_sub(theirs.remaining));
    let (_, balances) = api.get(&format!("customers/{uin}/voucher-balances")).await;
    assert!(texts(&balances, "remaining").contains(&&*theirs.remaining.to_string()));

    assert_eq!(texts(&api.get("../own/vouchers?expiring=true").await.1, "id"), [id]);
    assert_eq!(balances["voucher_remaining"], "220.990205");
    let (_, quota) = api.get("../own/billing-quota").await;
    assert_eq!(
        [&quota["credit_total"], &quota["voucher_remaining"]],
        [&json!("10000.00"), &json!("220.99")]
    );
    for (path, status) in [
        ("vouchers?expiring=soon", 422),
        ("vouchers?customer=x", 422),
        ("vouchers?per_page=201", 422),
        (&format!("vouchers/{id}/uses?month=13"), 422),
        ("vouchers/1", 404),
        ("billing-quota", 409),
        ("../own/voucher-pool", 409),
    ] {
        assert_eq!(api.get(path).await.0, status, "{path}");
    }
}
