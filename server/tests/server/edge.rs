//! What the server does for being behind a proxy, and the limits that it keeps.

use futures::future::join_all;
use reqwest::Method;
use sandbox::Fault;
use serde_json::json;

use crate::harness::{
    ALLOCATE, Browser, Installation, PASSWORD, Sheet, TestApp, answer, client, eventually,
};

const FORWARDED: &str = "x-forwarded-for";

fn from(address: &'static str, url: &str) -> Browser {
    let mut browser = Browser::new(url);
    browser.headers.push((FORWARDED, address));
    browser
}

#[tokio::test]
async fn a_forwarded_address_is_believed_only_from_a_trusted_proxy() {
    let installation = Installation::new().await;
    installation.add_user("admin").await;
    for (proxies, recorded) in [
        (&[][..], "192.0.2.9"),
        (&["--trusted-proxy", "10.0.0.0/8"], "127.0.0.1"),
        (&["--trusted-proxy", "10.0.0.0/8,127.0.0.1"], "192.0.2.9"),
    ] {
        let server = installation.serve(proxies).await;
        let mut browser = from("198.51.100.1, 192.0.2.9", &server.url);
        browser.sign_in("admin", PASSWORD).await;
        let log = browser.get("/audit?export=audit&format=csv").await;
        assert_eq!(Sheet::read(&log.bytes).texts("Address")[0], recorded);
    }
    for range in ["0.0.0.0/0", "proxy.example"] {
        assert_eq!(installation.run(&format!("serve --trusted-proxy {range}"), "").await.code, 2);
    }
}

#[tokio::test]
async fn every_reply_has_the_protective_headers_and_https_adds_its_own() {
    let installation = Installation::new().await;
    installation.add_user("admin").await;
    for (arguments, is_https) in
        [(&[][..], false), (&["--public-url", "https://desk.example"], true)]
    {
        let server = installation.serve(arguments).await;
        let mut browser = Browser::new(&server.url);
        let signed_in = browser.sign_in("admin", PASSWORD).await;
        let cookie = signed_in.headers["set-cookie"].to_str().unwrap().to_owned();
        assert_eq!(
            [cookie.starts_with("__Host-"), cookie.contains("Secure")],
            [is_https; 2],
            "{cookie}"
        );
        let mut replies = vec![signed_in];
        for path in [
            "/audit",
            "/audit?export=audit",
            "/nowhere",
            "/healthz",
            "/api/v1/openapi.json",
            "/api/none",
        ] {
            replies.push(browser.get(path).await);
        }
        for headers in replies.into_iter().map(|reply| reply.headers) {
            for (name, value) in [
                ("cache-control", "no-store"),
                ("x-content-type-options", "nosniff"),
                ("x-frame-options", "DENY"),
                ("cross-origin-opener-policy", "same-origin"),
                ("cross-origin-resource-policy", "same-origin"),
            ] {
                assert_eq!(headers[name], value);
            }
            assert!(
                headers["content-security-policy"]
                    .to_str()
                    .unwrap()
                    .contains("frame-ancestors 'none'")
            );
            assert_eq!(headers.contains_key("strict-transport-security"), is_https);
        }
    }
}

#[tokio::test]
async fn behind_a_proxy_cookies_are_secure_without_any_setting() {
    let installation = Installation::new().await;
    installation.add_user("admin").await;
    let server = installation.serve(&[]).await;
    for (headers, is_secure) in [
        (&[(FORWARDED, "192.0.2.9")][..], true),
        (&[("x-forwarded-proto", "https")], true),
        (&[("forwarded", "for=192.0.2.9;proto=\"https\"")], true),
        (&[("origin", "https://desk.example"), ("sec-fetch-site", "same-origin")], true),
        (&[(FORWARDED, "192.0.2.9"), ("x-forwarded-proto", "http")], false),
        (&[("referer", "https://mail.example/")], false),
    ] {
        let mut browser = Browser::new(&server.url);
        browser.headers.extend(headers);
        let signed_in = browser.sign_in("admin", PASSWORD).await;
        let cookie = signed_in.headers["set-cookie"].to_str().unwrap();
        assert_eq!(cookie.contains("Secure"), is_secure, "{headers:?}");
        assert_eq!(browser.get("/audit").await.status, 200);
    }
}

#[tokio::test]
async fn an_address_that_asks_too_often_is_told_when_to_come_back_and_no_other_is() {
    let installation = Installation::new().await;
    let server = installation.serve(&["--trusted-proxy", "127.0.0.1", "--rate-limit", "1"]).await;
    assert_eq!(from("2001:db8::1", &server.url).get("/login").await.status, 200);
    let mut neighbour = from("2001:db8::2", &server.url);
    neighbour.headers.push(("accept-language", "zh"));
    let refused = neighbour.get("/login").await;
    let seconds: u64 = refused.headers["retry-after"].to_str().unwrap().parse().unwrap();
    assert_eq!(
        (refused.shows(&format!("{seconds} 秒后重试")).status, (1..=61).contains(&seconds)),
        (429, true)
    );
    let api = client().get(format!("{}/api/v1/openapi.json", server.url));
    assert_eq!(answer(api.header(FORWARDED, "2001:db8::1")).await.0, 429);

    assert_eq!(from("2001:db8:0:1::1", &server.url).get("/login").await.status, 200);
    for _ in 0..3 {
        assert_eq!(Browser::new(&server.url).get("/readyz").await.status, 200);
    }
}

#[tokio::test]
async fn guesses_at_many_names_from_one_address_are_limited() {
    let installation = Installation::new().await;
    let server = installation.serve(&[]).await;
    let guess = async |number: usize| {
        from("192.0.2.9", &server.url).sign_in(&format!("user{number}"), "guess").await.status
    };
    let statuses = join_all((0..60).map(guess)).await;
    let [heard, refused] =
        [303, 429].map(|status| statuses.iter().filter(|&&one| one == status).count());
    assert!(heard >= 30 && refused > 0 && heard + refused == 60, "{statuses:?}");
    assert_eq!(from("192.0.2.9", &server.url).get("/login").await.status, 200);
}

#[tokio::test]
async fn a_request_that_is_too_large_or_too_slow_is_refused_in_words_and_loses_nothing() {
    let mut app = TestApp::start().await;
    let (mut browser, api) = (app.signed_in("finance").await, app.api_of("finance").await);
    let huge = "x".repeat(300 * 1024);
    assert_eq!(
        browser
            .post("/actions/set-remark", &[("remark", &huge)])
            .await
            .shows("larger than 256 KiB")
            .status,
        413
    );
    assert_eq!(api.allocate("key", &json!({ "reason": huge })).await.0, 413);

    app.server = app.installation.serve(&["--request-timeout", "1"]).await;
    let api = app.api_with(&api.token);
    app.sandbox.inject(ALLOCATE, 1, Fault::Hang);
    let body = json!({ "uin": app.uin(), "amount": "5", "reason": "Slow" });
    let (status, problem) = api.allocate("key", &body).await;
    assert_eq!(
        (status, problem["detail"].as_str().unwrap().contains("may still go through")),
        (503, true)
    );
    let repeat =
        || api.request(Method::POST, "allocations").header("idempotency-key", "key").json(&body);
    eventually(async || (answer(repeat()).await.1["state"] == "applied").then_some(())).await;
    assert_eq!(app.total_at_vendor(), "10005.00");
}
