//! The second factor, invitations and tokens, through the pages and the command line.

use jiff::Timestamp;

use crate::harness::{Browser, Installation, PASSWORD, TestApp, code, now, text_of};

const NEW: &str = "plums under the stairs";

fn path_of(link: &str) -> &str {
    &link.trim()[link.find("/welcome").unwrap()..]
}

#[tokio::test]
async fn by_default_everyone_sets_up_an_app_first_and_then_always_needs_its_code() {
    let installation = Installation { second_factor_for: None, ..Installation::new().await };
    installation.add_user("admin").await;
    installation.add_user("viewer").await;
    let server = installation.serve(&[]).await;
    let [mut browser, mut viewer] = [(); 2].map(|()| Browser::new(&server.url));
    viewer.sign_in("viewer", PASSWORD).await;
    assert_eq!(viewer.get("/audit").await.location, "/login/second-factor?next=%2Faudit");
    browser.sign_in("admin", PASSWORD).await;
    let set_up = browser.get("/audit").await.location;
    assert_eq!(set_up, "/login/second-factor?next=%2Faudit");
    let invitation = [("username", "mole"), ("role", "admin"), ("proof", PASSWORD)];
    browser.post("/actions/invite-user", &invitation).await;
    let token = [("name", ""), ("days", "1"), ("is_read_only", "false"), ("proof", PASSWORD)];
    browser.post("/actions/create-token", &token).await;
    assert_eq!(installation.run("token list admin", "").await.succeeded(), "");

    let key = text_of(browser.get(&set_up).await.shows("qr-code"), "key");
    let mistyped = browser.fill(&set_up, &[("code", &code(&key, 900))]).await;
    assert_eq!(text_of(mistyped.shows("This code is wrong"), "key"), key);
    let codes = text_of(&browser.fill(&set_up, &[("code", &code(&key, 0))]).await, "secret");
    let kept = server.log() + &installation.storage.dump().await;
    for secret in codes.lines().chain([key.as_str(), &key.replace(' ', "")]) {
        assert!(!kept.contains(secret), "{secret}");
    }
    browser.fill("/handover", &[]).await.shows("Two-step sign-in set up");
    browser.get("/users").await.lacks("mole");
    assert_eq!(browser.get("/handover").await.location, "/account");

    let recovery_code = codes.lines().next().unwrap().to_owned();
    for (answer, is_right) in
        [(code(&key, 30), true), (recovery_code.clone(), true), (recovery_code.clone(), false)]
    {
        let mut browser = Browser::new(&server.url);
        assert_eq!(browser.sign_in("admin", PASSWORD).await.location, "/login/code");
        assert_eq!(browser.get("/users").await.location, "/login?next=%2Fusers");
        let mut halfway = browser.clone();
        browser.fill("/login/code", &[("code", &answer)]).await;
        assert_eq!(browser.get("/users").await.status == 200, is_right, "{answer}");
        assert_eq!(halfway.get("/users").await.status, 303);
    }

    let bare_host = installation.run("user recover admin --public-url desk.example", "").await;
    assert!(bare_host.stderr.contains("give a scheme and host"), "{bare_host:?}");
    assert_eq!(browser.get("/users").await.status, 200);
    let recover = "user recover admin --public-url https://desk.example";
    let link = installation.run(recover, "").await.succeeded();
    assert!(link.starts_with("https://desk.example/welcome?token="), "{link}");
    assert_eq!(browser.get("/users").await.status, 303);
    browser.fill(path_of(&link), &[("password", NEW), ("repeat", NEW)]).await;
    assert_ne!(text_of(&browser.get("/login/second-factor").await, "key"), key);
}

#[tokio::test]
async fn a_key_that_was_shown_too_long_ago_is_refused_and_replaced() {
    let installation = Installation { second_factor_for: None, ..Installation::new().await };
    installation.add_user("admin").await;
    let server = installation.serve(&[]).await;
    let mut browser = Browser::new(&server.url);
    browser.sign_in("admin", PASSWORD).await;
    let page = browser.get("/login/second-factor").await;
    let old_key = text_of(&page, "key");

    let long_ago = r#"UPDATE sessions SET data = replace(data, '"enrolment_until":"2', '"enrolment_until":"1')"#;
    installation.storage.execute(long_ago).await;
    browser.post_form(&page, &[("code", &code(&old_key, 0))]).await;
    let again = browser.get("/login/second-factor").await;
    assert_ne!(text_of(again.shows("This code is wrong"), "key"), old_key);
    assert_eq!(browser.get("/users").await.status, 303);
}

#[tokio::test]
async fn an_invitation_takes_the_admins_password_and_is_never_stored() {
    let app = TestApp::start().await;
    let (mut admin, mut guest) = (app.signed_in("admin").await, app.guest());
    let form = |proof| [("username", "clerk"), ("role", "finance"), ("proof", proof)];
    admin
        .fill("/users/new", &form(""))
        .await
        .shows("Confirm that it is you")
        .shows("value=\"clerk\"");
    admin.fill("/users/new", &form("a near miss")).await.shows("neither your password");
    let mut copy = admin.clone();
    let link = text_of(&admin.fill("/users/new", &form(PASSWORD)).await, "secret");
    assert!(link.starts_with(&app.server.url), "{link}");
    assert_eq!(copy.get("/users").await.status, 303);
    admin.get("/settings/approvals").await.lacks("name=\"proof\"");

    let page = guest.get(path_of(&link)).await;
    guest
        .post_form(page.shows("Your username is clerk"), &[("password", NEW), ("repeat", "typo")])
        .await;
    let kept = app.server.log() + &app.installation.storage.dump().await;
    for secret in [link.rsplit('=').next().unwrap(), NEW, "a near miss"] {
        assert!(!kept.contains(secret), "{secret}");
    }
    guest.get(path_of(&link)).await.shows("not the same");
    guest.post_form(&page, &[("password", NEW), ("repeat", NEW)]).await;
    guest.get("/account").await.shows("Finance").shows("This one").shows("127.0.0.1");
    assert_eq!(app.guest().get(path_of(&link)).await.shows("already used").status, 400);
}

#[tokio::test]
async fn a_script_is_told_when_its_token_is_read_only_or_revoked() {
    let app = TestApp::start().await;
    app.installation.add_user("finance").await;
    let run = async |command: &str| app.installation.run(command, "").await;
    let token = run("token create finance --name reports --days 7 --read-only").await.succeeded();
    let api = app.api_with(token.trim());
    assert_eq!(api.get("customers").await.0, 200);
    let change = serde_json::json!({ "uin": app.uin(), "amount": "1", "reason": "Trial" });
    let (status, problem) = api.allocate("key", &change).await;
    assert!(
        status == 403 && problem["detail"].as_str().unwrap().contains("read-only"),
        "{problem}"
    );

    let listed = run("token list finance").await.succeeded();
    let [id, expiry, "read-only", "reports"] = Vec::from_iter(listed.trim().split('\t'))[..] else {
        panic!("{listed}");
    };
    let left = expiry.parse::<Timestamp>().unwrap().duration_since(now());
    assert_eq!(left.as_hours(), 7 * 24 - 1);
    let mut admin = app.signed_in("admin").await;
    admin.get("/users/finance/access?export=tokens&format=csv").await.shows("reports,Read only,");
    admin.get("/account?export=sessions&format=csv").await.shows("Unknown browser,127.0.0.1,");
    run(&format!("token revoke {id}")).await.succeeded();
    assert_eq!(api.get("customers").await.0, 401);
    assert_eq!(run(&format!("token revoke {id}")).await.code, 1);
    assert_eq!(run("token create finance --days 0").await.code, 2);
}

#[tokio::test]
async fn single_sign_on_that_is_half_set_up_or_in_the_clear_does_not_start() {
    let installation = Installation::new().await;
    let whole = "serve --public-url https://desk.example --oidc-client-id desk";
    for (arguments, words) in [
        ("serve --oidc-issuer https://id.example".to_owned(), "--oidc-client-id"),
        (format!("{whole} --oidc-issuer https://id.example"), "--oidc-role"),
        (format!("{whole} --oidc-role admin=a --oidc-issuer http://id.example"), "HTTPS"),
        (
            format!("{whole} --oidc-issuer https://id.example --oidc-role boss=a"),
            "finance=accounts",
        ),
    ] {
        let refused = installation.run(&arguments, "").await;
        assert!(refused.code == 2 && refused.stderr.contains(words), "{refused:?}");
    }
}
