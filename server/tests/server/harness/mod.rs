mod authority;
mod browser;
#[path = "../../../../areas/desk/tests/harness/calendar.rs"]
mod calendar;
mod form;
#[allow(dead_code, reason = "shared with the tests of `desk`")]
#[path = "../../../../areas/desk/tests/harness/listeners.rs"]
mod listeners;
mod program;
mod proxy;
mod relay;
mod secure_mail;
mod sheet;
#[allow(dead_code, reason = "shared with the tests of `desk`")]
#[path = "../../../../areas/desk/tests/harness/storage.rs"]
mod storage;

use std::time::Duration;

use model::{Month, Uin};
use reqwest::{Client, Method, RequestBuilder, redirect::Policy};
use sandbox::{Options, Sandbox};
use serde_json::Value;
use totp_rs::{Builder, Secret};

pub use self::{
    authority::Authority,
    browser::{Browser, Seen},
    calendar::{now, sandbox_options, this_month},
    form::{Form, unescaped},
    listeners::{MailListener, Receiver},
    program::{Finished, Installation, Running},
    proxy::TunnelProxy,
    relay::Relay,
    secure_mail::SecureMail,
    sheet::Sheet,
    storage::Storage,
};

pub const PASSWORD: &str = "correct horse battery";
pub const ALLOCATE: &str = "AllocateCustomerCredit";

/// A small sandbox's own lines may all be older than the week that gives a daily spend.
pub fn spend_yesterday(sandbox: &Sandbox) {
    let then = now() - Duration::from_hours(24);
    let time = format!("{} 00:00:00", model::vendor_time::day(then));
    let line = sandbox::BillLine::new("7").with("TransactionTime", &time);
    let uin = sandbox.customers()[0].uin;
    sandbox.edit_bill(uin, Month::containing(then), |lines| lines.push(line));
}

/// What a page hands over in `<pre id>`.
pub fn text_of(page: &Seen, id: &str) -> String {
    let element = page.html.split_once(&format!("<pre id=\"{id}\"")).expect(&page.html).1;
    element.split(['>', '<']).nth(1).unwrap().to_owned()
}

/// That of an authenticator app.
pub fn code(key: &str, seconds_ahead: i64) -> String {
    let secret = Secret::try_from_base32(key.replace(' ', "")).unwrap();
    let time = (now().as_second() + seconds_ahead).unsigned_abs();
    Builder::new().with_secret(secret).build().unwrap().generate(time).to_string()
}

pub fn client() -> Client {
    #[allow(deprecated, reason = "the provider that the product uses")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    Client::builder().no_proxy().redirect(Policy::none()).build().unwrap()
}

/// Waits for another process. The limit only turns a hang into a failure.
pub async fn eventually<T>(mut probe: impl AsyncFnMut() -> Option<T>) -> T {
    for _ in 0..1200 {
        if let Some(found) = probe().await {
            return found;
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    panic!("it never happened");
}

pub async fn small_sandbox() -> Sandbox {
    Sandbox::start(Options { customers: 3, lines: 12, ..sandbox_options() }).await.unwrap()
}

/// Another vendor account, with other keys and other customers.
pub async fn other_sandbox() -> Sandbox {
    Sandbox::start(Options { customers: 3, lines: 12, seed: 2, ..sandbox_options() }).await.unwrap()
}

/// A running server whose connection `main` has been synced. Users are named after their roles.
pub struct TestApp {
    pub server: Running,
    pub installation: Installation,
    pub sandbox: Sandbox,
}

impl TestApp {
    pub async fn start() -> Self {
        Self::on(small_sandbox().await).await
    }

    pub async fn on(sandbox: Sandbox) -> Self {
        let installation = Installation::new().await;
        installation.connect("main", &sandbox).await;
        installation.run("sync", "").await.succeeded();
        Self { server: installation.serve(&[]).await, installation, sandbox }
    }

    /// `main` is a distributor with two sub-resellers, and `own` its first customer's key.
    pub async fn distributor(prepare: impl FnOnce(&Sandbox)) -> Self {
        let options = Options {
            customers: 3,
            lines: 12,
            sub_resellers: 2,
            rate_limits: false,
            ..sandbox_options()
        };
        let sandbox = Sandbox::start(options).await.unwrap();
        prepare(&sandbox);
        let installation = Installation { is_paced: false, ..Installation::new().await };
        installation.connect("main", &sandbox).await;
        installation.connect_as("own", "tencent-customer", sandbox.customer_keys(), &sandbox).await;
        installation.run("sync", "").await.succeeded();
        Self { server: installation.serve(&[]).await, installation, sandbox }
    }

    /// Beside `main` it has `zone`, `old` and `kingsoft`, and `narrow`, a zone's restricted key.
    pub async fn with_every_kind() -> Self {
        let options = Options { customers: 1, lines: 1, rate_limits: false, ..sandbox_options() };
        let sandbox = Sandbox::start(options).await.unwrap();
        let installation = Installation { is_paced: false, ..Installation::new().await };
        for (name, kind, keys) in [
            ("main", "tencent-partner", sandbox.partner_keys()),
            ("zone", "tencent-enterprise", sandbox.partner_keys()),
            ("narrow", "tencent-enterprise", sandbox.customer_keys()),
            ("old", "tencent-legacy --signature hmac-sha1", sandbox.partner_keys()),
            ("kingsoft", "kingsoft", sandbox.partner_keys()),
        ] {
            installation.connect_as(name, kind, keys, &sandbox).await;
        }
        installation.run("sync", "").await.succeeded();
        Self { server: installation.serve(&[]).await, installation, sandbox }
    }

    pub fn calls_to(&self, action: &str) -> usize {
        self.sandbox.calls().iter().filter(|call| call.action == action).count()
    }

    /// The sandbox's first customer, who has $10,000 of credit.
    pub fn uin(&self) -> Uin {
        self.sandbox.customers()[0].uin
    }

    /// The id of the first customer's company.
    pub async fn company(&self) -> String {
        self.company_of(self.uin()).await
    }

    pub async fn company_of(&self, uin: Uin) -> String {
        let owner = format!("SELECT MIN(company_id) FROM company_accounts WHERE uin = {uin}");
        self.installation.storage.count(&owner).await.to_string()
    }

    pub fn total_at_vendor(&self) -> String {
        self.sandbox.customers()[0].credit.total.to_string()
    }

    pub fn writes_at_vendor(&self) -> usize {
        let writes = [ALLOCATE, "ModifyClientRemark", "ForceQN"];
        self.sandbox.calls().iter().filter(|call| writes.contains(&call.action.as_str())).count()
    }

    pub fn guest(&self) -> Browser {
        Browser::new(&self.server.url)
    }

    pub async fn signed_in(&self, role: &str) -> Browser {
        self.installation.add_user(role).await;
        let mut browser = self.guest();
        assert_eq!(browser.sign_in(role, PASSWORD).await.location, "/");
        browser
    }

    pub async fn api_user(&self, role: &str) -> Api {
        self.installation.add_user(role).await;
        self.api_of(role).await
    }

    /// For a user who already exists.
    pub async fn api_of(&self, role: &str) -> Api {
        let created = self.installation.run(&format!("token create {role}"), "").await;
        self.api_with(created.succeeded().trim())
    }

    pub fn api_with(&self, token: &str) -> Api {
        let base = format!("{}/api/v1/connections/main", self.server.url);
        Api { client: client(), base, token: token.to_owned() }
    }
}

pub struct Api {
    client: Client,
    base: String,
    pub token: String,
}

impl Api {
    /// For the routes that are under no connection.
    pub fn at_root(self) -> Self {
        Self { base: self.base.replace("/connections/main", ""), ..self }
    }

    pub async fn send(&self, method: Method, path: &str, body: Value) -> (u16, Value) {
        answer(self.request(method, path).json(&body)).await
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("{}/{path}", self.base)).bearer_auth(&self.token)
    }

    pub async fn get(&self, path: &str) -> (u16, Value) {
        answer(self.request(Method::GET, path)).await
    }

    pub async fn post(&self, path: &str, body: &Value) -> (u16, Value) {
        answer(self.request(Method::POST, path).json(body)).await
    }

    pub async fn allocate(&self, key: &str, body: &Value) -> (u16, Value) {
        let request = self.request(Method::POST, "allocations");
        answer(request.header("idempotency-key", key).json(body)).await
    }
}

/// Also checks that every error is a problem document.
pub async fn answer(request: RequestBuilder) -> (u16, Value) {
    let response = request.send().await.unwrap();
    let (status, kind) = (response.status().as_u16(), response.headers()["content-type"].clone());
    let body: Value = response.json().await.unwrap();
    if status >= 400 {
        assert_eq!(kind, "application/problem+json");
        assert_eq!(body["status"], status);
        assert!(body["detail"].as_str().is_some_and(|detail| !detail.is_empty()), "{body}");
    }
    (status, body)
}
