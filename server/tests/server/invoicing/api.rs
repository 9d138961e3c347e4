use reqwest::Method;
use sandbox::BillLine;
use serde_json::{Value, json};

use super::{Books, FIRST};
use crate::{closing::closed_month, harness::Sheet};

#[tokio::test]
async fn a_change_to_the_business_keeps_what_it_leaves_out() {
    let books = Books::issued().await;
    let changed = books
        .change(Method::PATCH, "business", json!({ "tax_id": "NEW", "default_tax_code": null }))
        .await;
    let expected = json!({
        "name": "Fictional Partners", "address": "1 Example Quay\nSingapore 000001", "tax_id": "NEW",
        "home_currency": "SGD", "tax_registered": true, "default_tax_code": null,
    });
    assert_eq!(changed, expected);
    for (body, field) in [
        (json!({ "home_currency": "Dollars" }), "home_currency"),
        (json!({ "home_currency": "USD" }), "home_currency"),
        (json!({ "name": "Other", "default_tax_code": "ZZ" }), "default_tax_code"),
        (json!({ "nmae": "Other" }), ""),
    ] {
        assert_eq!(books.refused(Method::PATCH, "business", body).await, field);
    }
    assert_eq!(books.api.get("business").await, (200, expected));
}

#[tokio::test]
async fn a_tax_code_keeps_its_note_and_is_not_removed_while_in_use() {
    let books = Books::issued().await;
    books
        .change(
            Method::PUT,
            "tax-codes/ZR",
            json!({ "label": "GST", "percent": "0", "note": "Export" }),
        )
        .await;
    let kept = json!({ "code": "ZR", "label": "VAT", "percent": "7.5", "note": "Export" });
    assert_eq!(
        books
            .change(Method::PUT, "tax-codes/zr", json!({ "label": "VAT", "percent": "7.5" }))
            .await,
        kept
    );
    assert_eq!(
        books.api.get("tax-codes?page=2&per_page=1").await.1,
        json!({ "items": [kept], "total": 2 })
    );
    let cleared = json!({ "label": "VAT", "percent": "0", "note": null });
    assert_eq!(books.change(Method::PUT, "tax-codes/ZR", cleared).await["note"], "");
    for (path, percent, field) in [
        ("tax-codes/ZR", json!("101"), "percent"),
        ("tax-codes/ZR", json!(9), ""),
        ("tax-codes/a%20b", json!("9"), "code"),
    ] {
        assert_eq!(
            books.refused(Method::PUT, path, json!({ "label": "", "percent": percent })).await,
            field
        );
    }
    for (code, status, after) in [("SR", 409, 200), ("ZR", 204, 404), ("ZR", 204, 404)] {
        let path = format!("tax-codes/{code}");
        assert_eq!(books.api.request(Method::DELETE, &path).send().await.unwrap().status(), status);
        assert_eq!(books.api.get(&path).await.0, after);
    }
}

#[tokio::test]
async fn a_plain_rate_is_taken_as_written_and_any_other_is_refused() {
    let (books, month) = (Books::issued().await, closed_month());
    let path = format!("rates/{month}/USD/CNY");
    assert_eq!(books.api.get(&path).await.0, 404);
    for rate in ["7.125", "25400", "0.000039", "7.125"] {
        assert_eq!(books.set_rate("USD/CNY", rate).await["rate"], rate);
    }
    for rate in ["7,125", "1,000.5", "7.1.2", "1e3", "-7", "0", " 7", "", "7."] {
        assert_eq!(
            books.refused(Method::PUT, &path, json!({ "rate": rate })).await,
            "rate",
            "{rate}"
        );
    }
    for (path, field) in
        [("2026-13/USD/CNY", "month"), ("2026-10/XXY/CNY", "from"), ("2026-10/USD/yuan", "to")]
    {
        assert_eq!(
            books.refused(Method::PUT, &format!("rates/{path}"), json!({ "rate": "7" })).await,
            field
        );
    }
    let stored = json!({ "month": month, "from": "USD", "to": "CNY", "rate": "7.125" });
    assert_eq!(books.api.get(&path).await, (200, stored));
    assert_eq!(books.api.get(&format!("rates/{month}")).await.1["total"], 2);
}

#[tokio::test]
async fn an_invoice_has_the_outstanding_of_its_page_and_nothing_of_the_markup() {
    let mut books = Books::of(vec![vec![BillLine::new("800")]]).await;
    books
        .add_price("rule", &[("direction", "up"), ("size", "25"), ("basis", "customer_price")])
        .await;
    books.close().await;
    books.pay("400").await;
    books.credit("reduce", "100").await;
    let expected = json!({
        "number": FIRST, "kind": "invoice", "company": books.company, "recipient": "Acme Ltd", "month": closed_month(),
        "currency": "USD", "subtotal": "1000.00", "tax": "90.00", "total": "1090.00", "outstanding": "581.00",
        "issued_on": "2026-11-15", "due_on": "2026-12-15", "corrects": null, "cancelled_by": null,
        "lines": [{
            "kind": "usage", "account": { "connection": "main", "id": books.app.uin().to_string() },
            "description": "Cloud Virtual Machine", "detail": null, "amount": "1000.00",
        }],
    });
    assert_eq!(books.api.get(&format!("invoices/{FIRST}")).await, (200, expected.clone()));
    books.admin.get(&format!("/invoices/{FIRST}")).await.shows("$581.00");

    let (company, month) = (&books.company, closed_month());
    let theirs =
        books.api.get(&format!("invoices?company={company}&month={month}&kind=invoice")).await;
    assert_eq!(theirs.1, json!({ "items": [expected], "total": 1 }));
    for (query, total) in
        [("company=&month=", 2), ("company=999", 0), ("month=2020-01", 0), ("status=overdue", 0)]
    {
        assert_eq!(books.api.get(&format!("invoices?{query}")).await.1["total"], total, "{query}");
    }
    for field in ["company", "month", "kind", "status"] {
        assert_eq!(
            books.refused(Method::GET, &format!("invoices?{field}=x"), Value::Null).await,
            field
        );
    }
    let note = books.api.get("invoices/CN-2026-00001").await.1;
    assert_eq!(
        [&note["total"], &note["outstanding"], &note["corrects"]],
        ["-109.00", "0.00", FIRST]
    );
    assert_eq!(books.api.get("invoices/INV-9").await.0, 404);
}

#[tokio::test]
async fn a_number_with_slashes_leads_to_its_invoice_and_its_files() {
    let mut books = Books::of(vec![vec![BillLine::new("1000")]]).await;
    let form = books.admin.form_at("/settings/numbering", "/actions/set-numbering").await;
    form.with("invoice_pattern", "INV/{YYYY}/{000}")
        .send(&mut books.admin)
        .await
        .shows("notice good");
    books.close().await;
    let number = "INV%2F2026%2F001";
    assert_eq!(books.api.get(&format!("invoices/{number}")).await.1["number"], "INV/2026/001");
    assert!(books.pdf(number).await.contains("INV/2026/001"));
    assert_eq!(
        Sheet::read(&books.file(number, "focus").await).texts("InvoiceId"),
        ["INV/2026/001"; 2]
    );
    let reply = books
        .api
        .request(Method::GET, &format!("invoices/{number}/files/usage"))
        .send()
        .await
        .unwrap();
    let name = format!("INV_2026_001-{}-{}-usage.xlsx", books.app.uin(), closed_month());
    assert_eq!(reply.headers()["content-disposition"], format!("attachment; filename=\"{name}\""));
    assert_eq!(
        books.refused(Method::GET, &format!("invoices/{number}/files/doc"), Value::Null).await,
        "format"
    );
}

#[tokio::test]
async fn an_opening_item_has_no_lines_and_no_files() {
    let books = Books::issued().await;
    let file = books.app.installation.storage.data_dir().join("open.csv");
    let table = "Company,Number,Date,Due,Currency,Amount\nAcme Ltd,OLD-7,2026-09-01,2026-10-01,SGD,12000.00";
    std::fs::write(&file, table).unwrap();
    books
        .app
        .installation
        .run(&format!("import open-items {}", file.display()), "")
        .await
        .succeeded();
    let item = &books.api.get("invoices?status=overdue").await.1["items"][0];
    assert_eq!(
        [&item["number"], &item["kind"], &item["outstanding"]],
        ["OLD-7", "opening", "12000.00"]
    );
    assert_eq!(item["lines"], json!([]));
    assert_eq!(books.api.get("invoices/OLD-7").await.1, *item);
    assert_eq!(books.api.get("invoices/OLD-7/files/pdf").await.0, 409);
}
