use std::collections::BTreeSet;

use futures::future::join_all;
use reqwest::Method;
use sandbox::{BillLine, Fault};
use serde_json::{Value, json};

use crate::harness::{TestApp, answer, client, small_sandbox, this_month};

pub fn change(app: &TestApp, amount: impl Into<Value>) -> Value {
    json!({ "uin": app.uin(), "amount": amount.into(), "reason": "Prepayment" })
}

#[tokio::test]
async fn customers_are_searched_paged_and_given_with_text_amounts() {
    let app = TestApp::start().await;
    let (api, at_vendor) = (app.api_user("viewer").await, app.sandbox.customers().remove(0));
    let expected = json!({
        "uin": at_vendor.uin.to_string(),
        "name": at_vendor.name,
        "remark": at_vendor.remark,
        "credit_total": "10000.00",
        "credit_available": at_vendor.credit.available.to_string(),
        "suspended": false,
    });
    assert_eq!(api.get(&format!("customers/{}", app.uin())).await, (200, expected.clone()));
    let found = api.get(&format!("customers?q={}&page=&per_page=", app.uin())).await;
    assert_eq!(found, (200, json!({ "items": [expected], "total": 1 })));

    let (_, last) = api.get("customers?page=2&per_page=2").await;
    assert_eq!((last["items"].as_array().unwrap().len(), &last["total"]), (1, &json!(3)));
    for query in ["page=0", "page=x", "per_page=201", "per_page=-1"] {
        let (status, problem) = api.get(&format!("customers?{query}")).await;
        assert_eq!(
            (status, problem["errors"][0]["field"].as_str()),
            (422, query.split('=').next())
        );
    }
    for missing in ["customers/1", "customers/x", "allocations/x", "nothing", "../other/customers"]
    {
        assert_eq!(api.get(missing).await.0, 404, "{missing}");
    }
    assert_eq!(answer(api.request(Method::DELETE, "customers")).await.0, 405);
}

#[tokio::test]
async fn one_key_moves_credit_once_and_cannot_be_reused_for_another_amount() {
    let app = TestApp::start().await;
    let (api, body) = (app.api_user("finance").await, change(&app, "100"));
    let answers = join_all((0..8).map(|_| api.allocate("once", &body))).await;
    let id = &answers[0].1["id"];
    let applied = json!({ "id": id, "uin": app.uin(), "amount": "100.00", "state": "applied" });
    assert_eq!(answers, vec![(200, applied.clone()); 8]);
    assert_eq!(api.get(&format!("allocations/{}", id.as_str().unwrap())).await, (200, applied));
    assert_eq!(api.allocate("once", &change(&app, "101")).await.0, 422);
    assert_eq!((app.total_at_vendor().as_str(), app.writes_at_vendor()), ("10100.00", 1));

    assert_eq!(api.allocate("back", &change(&app, "-0.01")).await.1["state"], "applied");
    assert_eq!(app.total_at_vendor(), "10099.99");
    let (_, refused) = api.allocate("too-much", &change(&app, "-99999")).await;
    assert_eq!(refused["state"], "refused");
    assert!(refused["detail"].as_str().unwrap().contains("RequestId"));
}

#[tokio::test]
async fn bad_requests_are_refused_before_the_vendor_hears_of_them() {
    let app = TestApp::start().await;
    let api = app.api_user("finance").await;
    for amount in [json!("1e9"), json!("0"), json!("0.001"), json!("abc"), json!(5), json!(null)] {
        assert_eq!(api.allocate("key", &change(&app, amount.clone())).await.0, 422, "{amount}");
    }
    let (_, stranger) =
        api.allocate("key", &json!({ "uin": "1", "amount": "5", "reason": "x" })).await;
    assert_eq!(stranger["errors"][0]["field"], "uin");
    let post = || api.request(Method::POST, "allocations");
    assert_eq!(answer(post().json(&change(&app, "5"))).await.0, 400);
    assert_eq!(answer(post().header("content-type", "application/json").body("{")).await.0, 400);

    let remark = || api.request(Method::PUT, &format!("customers/{}/remark", app.uin()));
    assert_eq!(answer(remark().json(&json!({ "remark": "x".repeat(201) }))).await.0, 422);
    assert_eq!(answer(remark().json(&json!({ "remark": "x", "name": "y" }))).await.0, 422);
    assert_eq!(answer(remark().json(&json!({ "remark": "x".repeat(270_000) }))).await.0, 413);
    assert_eq!(app.writes_at_vendor(), 0);
}

#[tokio::test]
async fn a_remark_is_saved_or_the_vendors_failure_is_passed_on() {
    let app = TestApp::start().await;
    let api = app.api_user("finance").await;
    let path = format!("customers/{}/remark", app.uin());
    let put = |remark| answer(api.request(Method::PUT, &path).json(&json!({ "remark": remark })));
    assert_eq!(put("月结 <b>").await.1["remark"], "月结 <b>");
    app.sandbox.inject("ModifyClientRemark", 1, Fault::Error("InternalError".into()));
    let (status, problem) = put("lost").await;
    assert_eq!((status, problem["request_id"].is_string()), (502, true));
    assert_eq!(app.sandbox.customers()[0].remark, "月结 <b>");
}

#[tokio::test]
async fn a_bill_is_unrounded_by_currency_and_says_whether_it_is_complete() {
    let (sandbox, month) = (small_sandbox().await, this_month());
    let lines = vec![BillLine::new("42.000214"), BillLine::new("10000").with("Currency", "JPY")];
    sandbox.set_bill(sandbox.customers()[0].uin, month, lines);
    let app = TestApp::on(sandbox).await;
    let api = app.api_user("viewer").await;

    let group =
        |currency, total| json!({ "name": "default", "currency": currency, "total": total });
    let expected = json!({
        "totals": [{ "currency": "JPY", "total": "10000.00" }, { "currency": "USD", "total": "42.000214" }],
        "groups": [group("JPY", "10000.00"), group("USD", "42.000214")],
        "complete": true,
    });
    assert_eq!(
        api.get(&format!("bills/{month}?customer={}&by=project", app.uin())).await,
        (200, expected)
    );
    let unread = month.and_earlier().nth(4).unwrap();
    assert_eq!(api.get(&format!("bills/{unread}")).await.1["complete"], false);
    for wrong in ["2026-13".to_owned(), format!("{month}?by=colour"), format!("{month}?customer=x")]
    {
        assert_eq!(api.get(&format!("bills/{wrong}")).await.0, 422, "{wrong}");
    }
}

#[tokio::test]
async fn every_described_route_needs_a_token_and_every_change_a_role() {
    let app = TestApp::start().await;
    let open = |path| client().get(format!("{}{path}", app.server.url));
    for path in ["/healthz", "/readyz"] {
        assert_eq!(open(path).send().await.unwrap().text().await.unwrap(), "ok\n");
    }
    let (viewer, stranger) = (app.api_user("viewer").await, app.api_with("desk_unknown"));
    let (_, description) = answer(open("/api/v1/openapi.json")).await;
    app.signed_in("admin").await.set_threshold("0").await;
    let (_, waiting) = app.api_user("finance").await.allocate("waiting", &change(&app, "5")).await;
    let id = waiting["id"].as_str().unwrap();
    let mut described = BTreeSet::new();
    for (pattern, methods) in description["paths"].as_object().unwrap() {
        let Some(pattern) = pattern.strip_prefix("/api/v1/connections/{connection}/") else {
            continue;
        };
        let path = pattern.replace("{uin}", &app.uin().to_string()).replace("{id}", id);
        for method in methods.as_object().unwrap().keys() {
            let method: Method = method.to_uppercase().parse().unwrap();
            assert_eq!(answer(stranger.request(method.clone(), &path)).await.0, 401);
            if method != Method::GET {
                let body = match pattern {
                    "customers/{uin}/remark" => json!({ "remark": "x" }),
                    "customers/{uin}/suspend" | "customers/{uin}/resume" => {
                        json!({ "reason": "x", "name": "x" })
                    }
                    "allocations" => change(&app, "5"),
                    _ => json!({}),
                };
                let request =
                    viewer.request(method.clone(), &path).header("idempotency-key", "key");
                assert_eq!(answer(request.json(&body)).await.0, 403);
            }
            described.insert(format!("{method} {pattern}"));
        }
    }
    let expected = [
        "GET allocations/{id}",
        "GET billing-quota",
        "GET bills/{month}",
        "GET customers",
        "GET customers/{uin}",
        "GET customers/{uin}/voucher-balances",
        "GET suspensions/{id}",
        "GET voucher-pool",
        "GET vouchers",
        "GET vouchers/{id}",
        "GET vouchers/{id}/uses",
        "POST allocations",
        "POST allocations/{id}/approve",
        "POST allocations/{id}/cancel",
        "POST allocations/{id}/reject",
        "POST customers/{uin}/resume",
        "POST customers/{uin}/suspend",
        "POST suspensions/{id}/approve",
        "POST suspensions/{id}/cancel",
        "POST suspensions/{id}/reject",
        "PUT customers/{uin}/remark",
    ];
    assert_eq!(Vec::from_iter(described), expected);
    assert_eq!(app.writes_at_vendor(), 0);

    let cookie_only =
        app.signed_in("approver").await.get("/api/v1/connections/main/customers").await;
    assert_eq!(cookie_only.status, 401);
}
