//! The log, the metrics and the status page.

use reqwest::Method;
use sandbox::Fault;
use serde_json::{Value, json};

use crate::{
    api::change,
    harness::{Installation, PASSWORD, Receiver, Running, Seen, TestApp, client, eventually, now},
};

fn id_of(seen: &Seen) -> String {
    seen.headers["x-request-id"].to_str().unwrap().to_owned()
}

fn lines_of(server: &Running) -> Vec<Value> {
    let log = server.log();
    let whole_lines = log[..log.rfind('\n').unwrap()].lines();
    whole_lines.map(|line| serde_json::from_str(line).expect(line)).collect()
}

async fn logging_json() -> TestApp {
    let mut app = TestApp::start().await;
    app.server = app.installation.serve_logging(None, &["--log-format", "json"]).await;
    app
}

#[tokio::test]
async fn each_request_has_a_json_line_with_its_id_and_pattern_and_nothing_that_was_typed() {
    let app = logging_json().await;
    let mut browser = app.signed_in("viewer").await;
    browser.headers.push(("x-request-id", "typed-id"));
    let customer = browser.get(&format!("/c/main/customers/{}?q=typed-query", app.uin())).await;
    let nowhere = browser.get("/typed-path").await;
    browser.get("/setup?token=typed-token").await;
    browser.get("/readyz").await;
    let api = app.api_of("viewer").await;
    api.request(Method::from_bytes(b"typed-method").unwrap(), "customers").send().await.unwrap();

    let lines = lines_of(&app.server);
    let line_of = |seen| {
        let line = lines.iter().find(|line| line["request_id"] == id_of(seen)).unwrap();
        assert!(line["duration_ms"].is_u64() && line["timestamp"].is_string(), "{line}");
        json!([line["method"], line["route"], line["status"], line["client"]])
    };
    assert_eq!(
        line_of(&customer),
        json!(["GET", "/c/{connection}/customers/{uin}", 200, "127.0.0.1"])
    );
    assert_eq!(line_of(&nowhere), json!(["GET", "unmatched", 404, "127.0.0.1"]));
    assert!(lines.iter().any(|line| line["method"] == "other" && line["status"] == 405));
    let cookies = browser.cookies.values().map(String::as_str);
    for absent in cookies.chain(["typed-", "/readyz", PASSWORD, &api.token]) {
        assert!(!app.server.log().contains(absent), "{absent}");
    }
}

#[tokio::test]
async fn an_internal_error_shows_the_id_under_which_its_cause_is_logged() {
    let app = logging_json().await;
    let (mut browser, api) = (app.signed_in("admin").await, app.api_of("admin").await);
    app.installation.storage.execute("ALTER TABLE channels RENAME TO lost").await;
    let page = browser.get("/settings").await;
    page.shows(&format!("request id {}", id_of(&page))).lacks("channels");
    let posted = browser.post("/actions/test-channel", &[("id", "1")]).await;
    browser.get("/users").await.shows(&format!("request id {}", id_of(&posted)));

    app.installation.storage.execute("ALTER TABLE customers RENAME TO gone").await;
    let reply = api.request(Method::GET, "customers").send().await.unwrap();
    let api_id = reply.headers()["x-request-id"].to_str().unwrap().to_owned();
    assert!(reply.text().await.unwrap().contains(&api_id));

    let lines = lines_of(&app.server);
    for (id, table) in
        [(id_of(&page), "channels"), (id_of(&posted), "channels"), (api_id, "customers")]
    {
        let cause = lines.iter().find(|line| line["spans"][0]["request_id"] == id).unwrap();
        assert!(cause["message"].as_str().unwrap().contains(table), "{cause}");
    }
}

#[tokio::test]
async fn a_failure_to_start_is_a_json_line_too() {
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let serve = format!(
        "serve --listen 127.0.0.1:0 --log-format json --metrics-listen {}",
        taken.local_addr().unwrap()
    );
    let ended = Installation::new().await.run(&serve, "").await;
    let line: Value = serde_json::from_str(ended.stderr.lines().last().unwrap()).unwrap();
    assert_eq!((ended.code, &line["level"]), (1, &json!("ERROR")));
    assert!(line["message"].as_str().unwrap().contains("--metrics-listen"), "{line}");
}

#[tokio::test]
async fn the_metrics_and_the_status_page_tell_of_a_failing_sync_and_a_stuck_message() {
    let mut app = TestApp::start().await;
    app.installation.add_user("admin").await;
    app.server = app.installation.serve(&["--metrics-listen", "127.0.0.1:0"]).await;
    let url = app.server.next_line().strip_prefix("Metrics are at ").unwrap().to_owned();
    let scrape = async || client().get(&url).send().await.unwrap().text().await.unwrap();
    let (mut admin, receiver) = (app.guest(), Receiver::start().await);
    admin.sign_in("admin", PASSWORD).await;
    assert_eq!(admin.get("/metrics").await.status, 404);

    for _ in 0..50 {
        receiver.answer_next(200, r#"{"errcode":93000,"errmsg":"<xss>no such robot"}"#);
    }
    let channel = [
        ("medium", "wecom"),
        ("name", "Chat"),
        ("address", &receiver.url),
        ("topics[n1]", "approvals"),
        ("language", "en"),
        ("proof", PASSWORD),
    ];
    admin.submit("save-channel", &channel).await;
    admin.set_threshold("50").await;
    let api = app.api_user("finance").await;
    api.allocate("small", &change(&app, "5")).await;
    api.allocate("large", &change(&app, "100")).await;
    app.sandbox.inject(
        "QueryDirectCustomersCredit",
        usize::MAX,
        Fault::Error("AuthFailure.<xss>".into()),
    );
    app.installation.storage.execute("UPDATE sync_runs SET finished_at = NULL").await;

    let wanted = [
        r#"desk_sync_failing{connection="main",kind="credit"} 1"#,
        r#"desk_sync_failing{connection="main",kind="bills"} 0"#,
        r#"desk_allocations{state="applied"} 1"#,
        r#"desk_allocations{state="awaiting_approval"} 1"#,
        r#"desk_allocations{state="unknown"} 0"#,
        r#"desk_outbox_messages{state="waiting"} 1"#,
        "desk_channels_failing 1",
        "desk_database_up 1",
        r#"desk_vendor_calls_total{action="AllocateCustomerCredit",outcome="ok"} 1"#,
        r#"desk_http_requests_total{method="POST",route="/api/v1/connections/{connection}/allocations",status="200"} 2"#,
        r#"desk_http_request_duration_seconds_count{route="unmatched"} 1"#,
    ];
    let has = |metrics: &str, wanted: &str| metrics.lines().any(|line| line == wanted);
    let metrics = eventually(async || {
        Some(scrape().await)
            .filter(|all| has(all, wanted[0]) && has(all, "desk_channels_failing 1"))
    })
    .await;
    for line in wanted {
        assert!(has(&metrics, line), "no {line} in {metrics}");
    }
    assert!(metrics.contains(r#"{action="QueryDirectCustomersCredit",outcome="wrong_key"}"#));
    let synced = r#"desk_sync_last_success_timestamp_seconds{connection="main",kind="customers"} "#;
    let synced = metrics.lines().find_map(|line| line.strip_prefix(synced)).unwrap();
    let age = now().as_second() - synced.parse::<i64>().unwrap();
    assert!((0..3600).contains(&age), "{age}");

    let page = admin.get("/status").await;
    page.shows("does not accept the key").shows("no such robot").shows("It served this page");
    page.lacks("<xss>").lacks("unguessable-token");
    for (table, text) in [("syncs", "Failing"), ("outbox", "no such robot"), ("nodes", "Running")] {
        admin.get(&format!("/status?export={table}&format=csv")).await.shows(text);
    }

    app.installation.storage.execute("ALTER TABLE nodes RENAME TO lost").await;
    let metrics = scrape().await;
    assert!(has(&metrics, "desk_database_up 0") && has(&metrics, wanted[8]), "{metrics}");
}
