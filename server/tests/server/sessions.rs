use crate::harness::{Browser, Installation, PASSWORD, Running, TestApp};

const SESSION: &str = "desk_session";

async fn serving_with_an_admin() -> (Installation, Running) {
    let installation = Installation::new().await;
    installation.add_user("admin").await;
    let server = installation.serve(&[]).await;
    (installation, server)
}

#[tokio::test]
async fn signing_in_gives_a_new_session_and_signing_out_ends_it() {
    let (installation, server) = serving_with_an_admin().await;
    let mut browser = Browser::new(&server.url);
    assert_eq!(browser.get("/audit?page=2").await.location, "/login?next=%2Faudit%3Fpage%3D2");

    assert_eq!(browser.sign_in("admin", "wrong password").await.location, "/login");
    let mut before = browser.clone();
    let signed_in = browser.sign_in("admin", PASSWORD).await;
    let cookie = signed_in.headers["set-cookie"].to_str().unwrap();
    assert!(cookie.contains("HttpOnly") && cookie.contains("SameSite=Lax"), "{cookie}");
    assert_ne!(browser.cookies[SESSION], before.cookies[SESSION]);
    assert_eq!(before.get("/audit").await.status, 303);
    browser.get("/audit").await.shows("Sign-in failed").shows("Signed in");
    assert!(!installation.storage.dump().await.contains(&browser.cookies[SESSION]));

    let mut copy = browser.clone();
    browser.submit("sign-out", &[]).await.shows("Password");
    assert_eq!(copy.get("/audit").await.status, 303);
}

#[tokio::test]
async fn a_wrong_password_is_never_kept_and_guessing_is_slowed() {
    let (installation, server) = serving_with_an_admin().await;
    let mut browser = Browser::new(&server.url);
    for _ in 0..5 {
        browser.sign_in("admin", "a-near-miss").await;
        assert!(!installation.storage.dump().await.contains("a-near-miss"));
        browser.get("/login").await.shows("is wrong").shows("value=\"admin\"");
    }
    assert_eq!(browser.sign_in("admin", PASSWORD).await.location, "/login");
    browser.get("/login").await.shows("Too many wrong passwords");
}

#[tokio::test]
async fn no_redirect_leaves_the_site() {
    let (_installation, server) = serving_with_an_admin().await;
    let mut browser = Browser::new(&server.url);
    for (next, location) in [
        ("/audit", "/audit"),
        ("//x.example", "/"),
        ("https://x.example", "/"),
        ("/a\r\nb: c", "/"),
    ] {
        let fields = [("username", "admin"), ("password", PASSWORD), ("next", next)];
        assert_eq!(browser.post("/login", &fields).await.location, location);
        let fields = [("back", next), ("theme", "dark")];
        assert_eq!(browser.post("/actions/set-preference", &fields).await.location, location);
    }
    assert_eq!(browser.get("/login?next=//x.example").await.location, "/");
}

#[tokio::test]
async fn a_post_from_another_site_is_refused() {
    let app = TestApp::start().await;
    let (browser, uin) = (app.signed_in("finance").await, app.uin().to_string());
    let fields = [("connection", "main"), ("uin", &uin), ("remark", "forged")];
    for header in [
        ("origin", "https://x.example"),
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
    ] {
        let mut tricked = browser.clone();
        tricked.headers.push(header);
        assert_eq!(
            tricked.post("/actions/set-remark", &fields).await.shows("another site").status,
            403
        );
        assert_eq!(tricked.sign_in("finance", PASSWORD).await.status, 403);
    }
    let by_link = format!("/actions/set-remark?connection=main&uin={uin}&remark=forged");
    assert_eq!(browser.clone().get(&by_link).await.status, 405);
    assert_eq!(app.writes_at_vendor(), 0);
}

#[tokio::test]
async fn behind_https_the_set_up_link_is_public_works_once_and_gives_a_secure_cookie() {
    let installation = Installation::new().await;
    let mut server = installation.serve(&["--public-url", "https://desk.example"]).await;
    server.next_line();
    let link = server.next_line();
    let token = link.strip_prefix("https://desk.example/setup?token=").unwrap();
    let mut browser = Browser::new(&server.url);
    browser.headers.push(("origin", "https://desk.example"));
    browser.get("/login").await.shows("There is no admin yet");
    let form = |token, name, repeat| {
        [("token", token), ("username", name), ("password", PASSWORD), ("repeat", repeat)]
    };

    browser.submit("create-first-admin", &form("guess", "x", PASSWORD)).await.shows("already used");
    browser.submit("create-first-admin", &form(token, "x", "typo")).await.shows("not the same");
    let created =
        browser.post("/actions/create-first-admin", &form(token, "owner", PASSWORD)).await;
    assert_eq!(created.location, "/connections/new");
    assert!(created.headers["set-cookie"].to_str().unwrap().contains("Secure"));
    browser
        .submit("create-first-admin", &form(token, "second", PASSWORD))
        .await
        .shows("already used");
    assert!(!browser.get("/users").await.shows("owner").html.contains("second"));
}

#[tokio::test]
async fn setting_up_asks_whether_large_changes_need_a_second_person() {
    let installation = Installation::new().await;
    let mut server = installation.serve(&[]).await;
    server.next_line();
    let link = server.next_line();
    let (mut browser, path) = (Browser::new(&server.url), &link[link.find("/setup").unwrap()..]);
    browser
        .get(path)
        .await
        .shows("need a second person?")
        .shows("value=\"over_ten_thousand\" checked");
    let typed = [("username", "owner"), ("password", PASSWORD), ("repeat", PASSWORD)];
    browser.fill(path, &[&typed[..], &[("second_person", "over_a_thousand")]].concat()).await;
    browser.get("/settings").await.shows("over $1,000.00 at once");
}

#[tokio::test]
async fn an_admin_who_was_never_asked_is_asked_until_they_answer_even_with_no() {
    let app = TestApp::start().await;
    let mut admin = app.signed_in("admin").await;
    app.signed_in("finance").await.get("/c/main").await.lacks("second person?");
    admin.get("/c/main").await.shows("need a second person?");
    admin.set_threshold("").await;
    admin.get("/c/main").await.lacks("second person?");
}
