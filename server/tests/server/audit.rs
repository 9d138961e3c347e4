use crate::harness::{Sheet, TestApp};

#[tokio::test]
async fn the_log_is_searched_and_exported_and_a_command_names_what_was_tampered_with() {
    let app = TestApp::start().await;
    let mut admin = app.signed_in("admin").await;
    let remark = [("connection", "main"), ("uin", &*app.uin().to_string()), ("remark", "Net 30")];
    admin.submit("set-remark", &remark).await;
    admin.get("/audit?find=net+30").await.shows("Remark changed").lacks("Signed in");
    admin.get("/audit?to=2020-01-01").await.shows("Nothing matches");
    let file = admin.get("/audit?find=net+30&export=audit&format=csv").await;
    let sheet = Sheet::read(&file.bytes);
    assert_eq!(sheet.texts("Address"), ["127.0.0.1"; 2]);
    let [changed, requested] = &sheet.texts("Entry")[..] else { panic!("{sheet:?}") };

    let run = async |arguments: &str| app.installation.run(arguments, "").await;
    let report = run("audit verify").await.succeeded();
    let anchor = report.lines().last().unwrap();
    assert!(
        report.starts_with("The audit log is intact") && anchor.starts_with(&format!("{changed}:")),
        "{report}"
    );
    assert_eq!(run("audit verify --anchor 5").await.code, 2);
    for (tampering, words) in [
        (
            format!("UPDATE audit_entries SET actor = 'other' WHERE id = {changed}"),
            format!("entry {changed} has been altered"),
        ),
        (
            format!("DELETE FROM audit_entries WHERE id = {requested}"),
            format!("entry {requested} has been removed"),
        ),
    ] {
        app.installation.storage.tamper("audit_entries", &tampering).await;
        let failed = run("audit verify").await;
        assert!(failed.code == 1 && failed.stderr.contains(&words), "{failed:?}");
    }
    run("audit reseal").await.succeeded();
    admin.get("/audit").await.shows("Audit log resealed");
    assert_eq!(run("audit verify").await.code, 0);
    assert_eq!(run(&format!("audit verify --anchor {anchor}")).await.code, 1);
}
