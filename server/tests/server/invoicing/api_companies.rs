use futures::future::join_all;
use reqwest::Method;
use sandbox::BillLine;
use serde_json::json;

use super::{Books, FIRST};
use crate::closing::closed_month;

#[tokio::test]
async fn a_company_is_added_once_and_changed_field_by_field() {
    let books = Books::issued().await;
    let body =
        json!({ "name": "Birch", "currency": "SGD", "months_to_pay": 1, "credit_limit": "500" });
    let answers = join_all((0..4).map(|_| books.api.post("companies", &body))).await;
    let added = Vec::from_iter(answers.iter().filter(|(status, _)| *status == 200));
    let [(_, added)] = added[..] else { panic!("{answers:?}") };
    assert_eq!((&added["accounts"], &added["payment_days"]), (&json!([]), &json!(null)));
    assert_eq!(
        [&added["currency"], &added["credit_limit"], &added["language"]],
        ["SGD", "500.00", "en"]
    );

    let path = format!("companies/{}", added["id"].as_str().unwrap());
    let changes =
        [json!({ "payment_days": 14 }), json!({ "owner": "Ada" }), json!({ "credit_limit": null })];
    join_all(changes.map(|change| books.change(Method::PATCH, &path, change))).await;
    let mut expected = added.clone();
    for (field, value) in [
        ("payment_days", json!(14)),
        ("months_to_pay", json!(null)),
        ("owner", json!("Ada")),
        ("credit_limit", json!(null)),
    ] {
        expected[field] = value;
    }
    for (body, field) in [
        (json!({ "name": "acme ltd" }), "name"),
        (json!({ "name": null }), "name"),
        (json!({ "payment_days": -1 }), "payment_days"),
        (json!({ "payment_days": 1, "months_to_pay": 1 }), "months_to_pay"),
        (json!({ "emails": "nobody" }), "emails"),
        (json!({ "price_list": "Missing" }), "price_list"),
        (json!({ "accounts": [] }), ""),
    ] {
        assert_eq!(books.refused(Method::PATCH, &path, body).await, field);
    }
    assert_eq!(
        books.api.get("companies?q=birch").await.1,
        json!({ "items": [expected], "total": 1 })
    );
    assert_eq!(books.refused(Method::POST, "companies", json!({})).await, "name");
    for missing in ["companies/999", "companies/x"] {
        assert_eq!(books.api.get(missing).await.0, 404);
    }
}

#[tokio::test]
async fn an_account_moves_from_a_month_not_yet_invoiced_and_a_merge_brings_it_back() {
    let books = Books::of(vec![vec![BillLine::new("1")]; 2]).await;
    books.close().await;
    let (uin, month) = (books.app.uin().to_string(), closed_month());
    let birch =
        books.change(Method::POST, "companies", json!({ "name": "Birch" })).await["id"].clone();
    let birch = birch.as_str().unwrap();
    let (path, from) = (
        format!("companies/{birch}/accounts"),
        |month| json!({ "connection": "main", "id": uin, "first_month": month }),
    );
    assert_eq!(books.refused(Method::POST, &path, from(month)).await, "first_month");
    let gainer = books.change(Method::POST, &path, from(month.next())).await;
    assert_eq!(gainer["accounts"], json!([{ "connection": "main", "id": uin }]));
    assert_eq!(books.api.post(&path, &from(month.next())).await.0, 409);
    let loser = books.api.get(&format!("companies/{}", books.company)).await.1;
    assert_eq!(loser["accounts"].as_array().unwrap().len(), 1);
    assert_eq!(loser["ownership"][0]["last_month"], month.to_string());

    let merge = format!("companies/{}/merge", books.company);
    let merged = books.change(Method::POST, &merge, json!({ "into": birch })).await;
    assert_eq!(merged["accounts"].as_array().unwrap().len(), 2);
    assert_eq!(books.api.post(&merge, &json!({ "into": birch })).await.0, 404);
    assert_eq!(books.api.get(&format!("companies/{}", books.company)).await.1, merged);
    assert_eq!(books.api.get(&format!("invoices/{FIRST}")).await.1["company"], birch);
}
