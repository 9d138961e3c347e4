//! Companies and their invoices as scripts and customers get them: the API, the files and the email.

mod api;
mod api_companies;
mod email_templates;
mod sheets;
mod tax_invoices;
mod usage_files;

use reqwest::Method;
use sandbox::{BillLine, Options, Sandbox};
use serde_json::{Value, json};

use crate::{
    closing::{close_command, closed_month, text_of},
    harness::{Api, Browser, Installation, TestApp, now, sandbox_options},
};

const FIRST: &str = "INV-2026-00001";

/// A business in Singapore that charges 9%, and one company that owns every account.
struct Books {
    app: TestApp,
    admin: Browser,
    api: Api,
    company: String,
}

fn used(product: &str, resource: &str, amount: &str) -> BillLine {
    BillLine::new(amount).with("ProductName", product).with("InstanceId", resource)
}

impl Books {
    /// With an account for each bill.
    async fn of(bills: Vec<Vec<BillLine>>) -> Self {
        let options =
            Options { customers: bills.len(), lines: 0, rate_limits: false, ..sandbox_options() };
        let sandbox = Sandbox::start(options).await.unwrap();
        for (customer, lines) in sandbox.customers().into_iter().zip(bills) {
            sandbox.set_bill(customer.uin, closed_month(), lines);
        }
        let installation = Installation { is_paced: false, ..Installation::new().await };
        installation.connect("main", &sandbox).await;
        installation.run(&format!("sync --month {}", closed_month()), "").await.succeeded();
        let app = TestApp { server: installation.serve(&[]).await, installation, sandbox };
        let (admin, api) = (app.signed_in("admin").await, app.api_of("admin").await.at_root());
        let books = Self { company: app.company().await, app, admin, api };

        books.change(Method::PUT, "tax-codes/SR", json!({ "label": "GST", "percent": "9" })).await;
        let business = json!({
            "name": "Fictional Partners", "address": "1 Example Quay\nSingapore 000001", "tax_id": "M0-0000001-X",
            "home_currency": "SGD", "tax_registered": true, "default_tax_code": "SR",
        });
        books.change(Method::PATCH, "business", business).await;
        books.set_rate("USD/SGD", "1.35").await;
        for other in books.api.get("companies").await.1["items"].as_array().unwrap() {
            let id = other["id"].as_str().unwrap();
            if id != books.company {
                books
                    .change(
                        Method::POST,
                        &format!("companies/{id}/merge"),
                        json!({ "into": books.company }),
                    )
                    .await;
            }
        }
        let details = json!({
            "name": "Acme Ltd", "address": "2 Sample Road", "tax_id": "T-0002", "emails": "ap@acme.example",
        });
        books.change_company(details).await;
        books
    }

    /// `FIRST` is for USD 1,000.00 before tax.
    async fn issued() -> Self {
        let books = Self::of(vec![vec![BillLine::new("1000")]]).await;
        books.close().await;
        books
    }

    async fn change(&self, method: Method, path: &str, body: Value) -> Value {
        let (status, reply) = self.api.send(method, path, body).await;
        assert_eq!(status, 200, "{path}: {reply}");
        reply
    }

    /// The field that is named.
    async fn refused(&self, method: Method, path: &str, body: Value) -> String {
        let (status, reply) = self.api.send(method, path, body).await;
        assert_eq!(status, 422, "{path}: {reply}");
        reply["errors"][0]["field"].as_str().unwrap_or_default().to_owned()
    }

    async fn change_company(&self, body: Value) -> Value {
        self.change(Method::PATCH, &format!("companies/{}", self.company), body).await
    }

    async fn set_rate(&self, pair: &str, rate: &str) -> Value {
        self.change(
            Method::PUT,
            &format!("rates/{}/{pair}", closed_month()),
            json!({ "rate": rate }),
        )
        .await
    }

    async fn add_price(&mut self, kind: &str, typed: &[(&str, &str)]) {
        let month = closed_month().to_string();
        let typed = [typed, &[("first", &month), ("step", "confirm")]].concat();
        self.admin.fill(&format!("/prices/new/{kind}"), &typed).await.shows("notice good");
    }

    async fn close(&self) {
        self.app.installation.run(&close_command(closed_month()), "").await.succeeded();
    }

    async fn pay(&mut self, amount: &str) {
        let today = model::vendor_time::day(now()).to_string();
        let payment = [("amount", amount), ("received_on", &today), ("reference", "")];
        self.admin.fill(&format!("/invoices/{FIRST}/payment"), &payment).await.shows("notice good");
    }

    async fn credit(&mut self, correction: &str, amount: &str) {
        let note = [
            ("correction", correction),
            ("amount", amount),
            ("reason", "Agreed"),
            ("step", "confirm"),
        ];
        self.admin.fill(&format!("/invoices/{FIRST}/credit"), &note).await.shows("Issued CN-");
    }

    async fn file(&self, number: &str, format: &str) -> Vec<u8> {
        let request = self.api.request(Method::GET, &format!("invoices/{number}/files/{format}"));
        request.send().await.unwrap().error_for_status().unwrap().bytes().await.unwrap().into()
    }

    async fn pdf(&self, number: &str) -> String {
        text_of(&self.file(number, "pdf").await)
    }
}
