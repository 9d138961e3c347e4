//! What people are told when the installation itself is in trouble, and that it then goes on.

use std::fs;

use serde_json::json;

use crate::harness::{
    Api, Browser, Installation, PASSWORD, Relay, Storage, TestApp, client, small_sandbox,
};

async fn allocate(app: &TestApp, api: &Api) -> (u16, String) {
    let change = json!({"uin": app.uin().to_string(), "amount": "100", "reason": "Paid"});
    let (status, body) = api.allocate("once", &change).await;
    (status, body.to_string())
}

/// In the API, and after a form in both languages. Nothing reaches the vendor.
async fn assert_told(app: &TestApp, api: &Api, browser: &mut Browser, words: [&str; 2]) {
    let (status, body) = allocate(app, api).await;
    assert!(status == 503 && body.contains(words[0]), "{status} {body}");
    let remark = [("connection", "main"), ("uin", &*app.uin().to_string()), ("remark", "Net 30")];
    for (language, words) in ["en", "zh-CN"].into_iter().zip(words) {
        browser.headers = vec![("accept-language", language)];
        let mut seen = browser.post("/actions/set-remark", &remark).await;
        if seen.status == 303 {
            seen = browser.get(&seen.location).await;
        }
        seen.shows(words);
    }
    browser.headers.clear();
    assert_eq!(app.writes_at_vendor(), 0);
}

async fn assert_goes_on(app: &TestApp, api: &Api, browser: &mut Browser) {
    assert!(allocate(app, api).await.1.contains("applied"));
    assert_eq!(
        (app.total_at_vendor().as_str(), browser.get("/audit").await.status),
        ("10100.00", 200)
    );
    app.installation.run("audit verify", "").await.succeeded();
}

async fn readiness(app: &TestApp) -> u16 {
    client().get(format!("{}/readyz", app.server.url)).send().await.unwrap().status().as_u16()
}

#[tokio::test]
async fn a_full_disk_is_named_and_loses_nothing() {
    let app = TestApp::start().await;
    let (mut browser, api) = (app.signed_in("finance").await, app.api_of("finance").await);
    let storage = &app.installation.storage;
    if storage.is_postgres() {
        // Its disk is not ours to fill, so it is made to give the same error.
        let full = "CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
             CREATE TRIGGER is_full BEFORE INSERT ON audit_entries EXECUTE FUNCTION full_disk()";
        storage.execute(full).await;
    }
    // For PostgreSQL this is the server's log alone.
    app.server.set_disk_full(true);
    assert_told(&app, &api, &mut browser, ["disk is full", "磁盘已满"]).await;
    assert_eq!(api.get("customers").await.1["total"], 3);

    app.server.set_disk_full(false);
    if storage.is_postgres() {
        storage.execute("DROP TRIGGER is_full ON audit_entries").await;
    }
    assert_goes_on(&app, &api, &mut browser).await;
}

#[tokio::test]
async fn a_command_on_a_full_disk_says_so_and_keeps_what_was_there() {
    let installation = Installation { storage: Storage::sqlite(), ..Installation::new().await };
    installation.connect("main", &small_sandbox().await).await;
    let file = installation.storage.data_dir().join("desk.backup");
    let [backup, restore] =
        ["backup", "restore"].map(|command| format!("{command} {}", file.display()));
    installation.run(&backup, "").await.succeeded();
    // It does not compress, and makes a backup larger than the room below.
    let filler = "INSERT INTO settings VALUES ('filler', hex(randomblob(100000)))";
    let (earlier, room) = (fs::read(&file).unwrap(), 64 * 1024);
    installation.run_with_little_disk(room, &restore).await.failed_with("disk is full");
    installation.storage.execute(filler).await;
    let before = installation.storage.tables().await;

    for command in [&backup, &restore] {
        installation.run_with_little_disk(room, command).await.failed_with("disk is full");
    }
    installation.run_with_little_disk(0, "master-key rotate").await.failed_with("disk is full");
    assert_eq!((fs::read(&file).unwrap(), installation.storage.tables().await), (earlier, before));
    installation.run("audit verify", "").await.succeeded();
}

// The relay must run while the harness blocks for the server to start.
#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL"]
async fn a_lost_database_is_named_and_the_server_goes_on_when_it_is_back() {
    let mut app = TestApp::start().await;
    assert!(app.installation.storage.is_postgres());
    let relay = Relay::to(&app.installation.storage.url()).await;
    app.server = app.installation.serve(&["--database-url", &relay.url]).await;
    let (mut browser, api) = (app.signed_in("finance").await, app.api_of("finance").await);

    relay.set_cut(true);
    assert_told(&app, &api, &mut browser, ["database does not answer", "数据库没有响应"]).await;
    assert_eq!(browser.get("/").await.shows("database does not answer").status, 503);
    app.guest().sign_in("finance", PASSWORD).await.shows("database does not answer");
    assert_eq!(readiness(&app).await, 503);
    let command = app.installation.run(&format!("sync --database-url {}", relay.url), "").await;
    command.failed_with("the database does not answer");

    relay.set_cut(false);
    assert_goes_on(&app, &api, &mut browser).await;
}

#[tokio::test]
async fn a_database_that_a_newer_version_has_migrated_is_no_longer_written_to() {
    let app = TestApp::start().await;
    let (mut browser, api) = (app.signed_in("finance").await, app.api_of("finance").await);
    let storage = &app.installation.storage;
    storage.execute("INSERT INTO schema_versions VALUES (999)").await;
    assert_told(&app, &api, &mut browser, ["A newer Reseller Desk", "更新版本"]).await;
    assert_eq!(readiness(&app).await, 503);
    app.installation
        .run("serve --listen 127.0.0.1:0", "")
        .await
        .failed_with("newer Reseller Desk; upgrade");

    storage.execute("DELETE FROM schema_versions WHERE version = 999").await;
    assert_goes_on(&app, &api, &mut browser).await;
}

#[tokio::test]
async fn a_missing_or_wrong_master_key_is_named_and_never_replaced() {
    let mut app = TestApp::start().await;
    let mut admin = app.signed_in("admin").await;
    let file = app.installation.storage.data_dir().join("master.key");
    let right_key = fs::read(&file).unwrap();
    let typed = [("name", "other"), ("kind", "kingsoft"), ("key_id", "id"), ("secret", "secret")];
    let form = [&typed[..], &[("token", ""), ("endpoint", "")]].concat();
    let add = "connection add other --kind kingsoft --key-id id --secret-stdin";

    fs::remove_file(&file).unwrap();
    admin.fill("/connections/new", &form).await.shows("master.key is missing");
    app.installation.run(add, "secret").await.failed_with("master.key is missing");
    app.server = app.installation.serve(&[]).await;
    assert!(app.server.log().contains("master.key is missing") && !file.exists());

    fs::write(&file, "22".repeat(32)).unwrap();
    let mut admin = app.guest();
    admin.sign_in("admin", PASSWORD).await;
    admin.headers = vec![("accept-language", "zh-CN")];
    admin.fill("/connections/new", &form).await.shows("不是保存密钥时使用的那一个");
    app.installation.run(add, "secret").await.failed_with("is not the one");

    fs::write(&file, right_key).unwrap();
    assert!(allocate(&app, &app.api_of("admin").await).await.1.contains("applied"));
}

#[tokio::test]
async fn a_damaged_database_is_named_and_a_restore_says_what_to_do() {
    let installation = Installation { storage: Storage::sqlite(), ..Installation::new().await };
    let file = installation.storage.data_dir().join("desk.db");
    fs::write(&file, "x".repeat(4096)).unwrap();
    installation.run("sync", "").await.failed_with("file is not a database");
    installation.run("restore any", "").await.failed_with("restore into an empty one");
    assert_eq!(fs::read_to_string(file).unwrap(), "x".repeat(4096));
}
