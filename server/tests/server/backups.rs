//! The commands that look after an installation, beside a running server.

use std::{fs, os::unix::fs::PermissionsExt};

use sandbox::Fault;
use serde_json::json;

use crate::harness::{Installation, PASSWORD, Storage, TestApp, eventually, small_sandbox};

#[tokio::test]
async fn a_running_server_is_backed_up_restored_and_given_new_keys() {
    let app = TestApp::start().await;
    let run = async |arguments: &str| app.installation.run(arguments, "").await;
    let (mut browser, api) = (app.signed_in("admin").await, app.api_user("finance").await);
    let change = json!({"uin": app.uin().to_string(), "amount": "100", "reason": "Paid"});
    app.sandbox.inject(
        "AllocateCustomerCredit",
        usize::MAX,
        Fault::Error("AuthFailure.SecretIdNotFound".into()),
    );
    let id = api.allocate("first", &change).await.1["id"].as_str().unwrap().to_owned();
    let is_applied = async || {
        (api.get(&format!("allocations/{id}")).await.1["state"] == "applied").then_some(())
    };

    let file = app.installation.storage.data_dir().join("desk.backup");
    assert!(
        run(&format!("backup {}", file.display()))
            .await
            .succeeded()
            .contains("not hold master.key")
    );
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o600);
    app.sandbox.clear_faults();
    eventually(is_applied).await;
    assert!(run("master-key rotate").await.succeeded().contains(": 2\n"));

    run("restore no-such-file").await.failed_with("cannot restore no-such-file");
    let report = run(&format!("restore {}", file.display())).await.succeeded();
    assert!(report.contains("never sent: 1") && report.contains("before-restore-"), "{report}");
    assert!(browser.get("/").await.location.starts_with("/login"));
    eventually(is_applied).await;
    assert_eq!(app.total_at_vendor(), "10100.00");

    let keys = app.sandbox.temporary_keys();
    let set_key = format!("connection set-key main --key-id {} --secret-stdin", keys.key_id);
    app.installation.run(&set_key, "mistyped").await.succeeded();
    assert_eq!(run("sync").await.code, 1);
    app.installation
        .run(&set_key, &format!("{}\n{}", keys.secret, keys.token.unwrap()))
        .await
        .succeeded();
    assert_eq!(api.allocate("second", &change).await.1["state"], "applied");
    run("audit verify").await.succeeded();
    browser.sign_in("admin", PASSWORD).await;
    browser.get("/audit").await.shows("Backup restored");
}

#[tokio::test]
async fn a_copy_to_postgres_asks_where_to() {
    let source = Installation { storage: Storage::sqlite(), ..Installation::new().await };
    source.connect("main", &small_sandbox().await).await;
    source.run("copy-to-postgres", "").await.failed_with("DESK_DATABASE_URL");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_copied_sqlite_database_says_where_its_data_has_gone() {
    let source = Installation { storage: Storage::sqlite(), ..Installation::new().await };
    source.connect("main", &small_sandbox().await).await;
    let target = Storage::postgres().await;
    let on_target =
        async |command| source.run(&format!("{command} --database-url {}", target.url()), "").await;
    assert!(on_target("copy-to-postgres").await.succeeded().starts_with("Copied and counted"));
    on_target("audit verify").await.succeeded();
    source.run("serve --listen 127.0.0.1:0", "").await.failed_with("copied to PostgreSQL");
}

#[tokio::test]
async fn on_a_new_machine_an_admin_is_led_to_one_page_that_lets_everyone_else_back_in() {
    let mut app = TestApp::start().await;
    let token = app.api_user("finance").await.token;
    for role in ["admin", "viewer"] {
        app.installation.add_user(role).await;
    }
    let (old, new) = (app.installation.storage.data_dir().to_owned(), Installation::new().await);
    let file = old.join("desk.backup");
    app.installation.run(&format!("backup {}", file.display()), "").await.succeeded();
    fs::copy(old.join("master.key"), new.storage.data_dir().join("master.key")).unwrap();
    let report = new.run(&format!("restore {}", file.display()), "").await.succeeded();
    assert!(report.contains("confirm-restore --next-statement"), "{report}");
    app.server = new.serve(&[]).await;

    let (mut browser, api) = (app.guest(), app.api_with(&token));
    assert_eq!(api.get("customers").await.0, 409);
    let refused = browser.sign_in("finance", PASSWORD).await.location;
    browser.get(&refused).await.shows("only admins can sign in");
    browser.sign_in("admin", PASSWORD).await;
    browser.get("/c/main").await.shows("href=\"/settings/restore\"");
    let mut typed = vec![
        ("next_credit_note", "1"),
        ("users[n1]", "viewer"),
        ("proof", PASSWORD),
        ("next_invoice", ""),
    ];
    browser.fill("/settings/restore", &typed).await.shows("value=\"viewer\" checked");
    typed[3].1 = "12";
    browser.fill("/settings/restore", &typed).await;
    browser
        .get("/settings")
        .await
        .shows("The restore is confirmed.")
        .shows("INV-2026-00012")
        .lacks("has yet to confirm");

    assert_eq!(api.get("customers").await.0, 200);
    assert_eq!(app.guest().sign_in("finance", PASSWORD).await.location, "/");
    assert_ne!(app.guest().sign_in("viewer", PASSWORD).await.location, "/");
    new.run("confirm-restore --next-statement 1 --next-credit-note 1", "")
        .await
        .failed_with("No restore is waiting");
}
