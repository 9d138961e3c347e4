use serde_json::{Value, json};

use crate::harness::{TestApp, eventually};

async fn check(app: &TestApp, content: &[u8], options: &str) -> (i32, Value, String) {
    let file = app.installation.storage.data_dir().join("credit.csv");
    std::fs::write(&file, content).unwrap();
    let finished = app
        .installation
        .run(&format!("import credit {} --connection main {options}", file.display()), "")
        .await;
    (finished.code, serde_json::from_str(&finished.stdout).unwrap_or_default(), finished.stderr)
}

#[tokio::test]
async fn the_command_previews_a_file_and_sends_nothing() {
    let app = TestApp::start().await;
    let (uin, name) = (app.uin(), app.sandbox.customers().remove(0).name);
    let file =
        [b"Reason;UIN;Amount\r\nCaf\xE9", format!(";{uin};1.200,50\r\n").as_bytes()].concat();
    let (code, report, _) = check(&app, &file, "--check --encoding windows-1252").await;
    let row = ["uin", "amount", "reason", "name"].map(|field| report["rows"][0][field].clone());
    assert_eq!(
        (code, row, &report["problems"]),
        (0, [json!(uin), json!("1200.50"), json!("Café"), json!(name)], &json!([]))
    );

    let (code, report, said) =
        check(&app, format!("UIN;Amount\n{uin};1,200\n").as_bytes(), "--check --reason Paid").await;
    assert_eq!((code, &report["rows"], &report["problems"][0]["row"]), (1, &json!([]), &json!(2)));
    assert!(said.contains("row 2: amount: \"1,200\": This separator could mark"), "{said}");
    assert_eq!(check(&app, &file, "--reason Paid").await.0, 2);
    assert_eq!(app.writes_at_vendor(), 0);
}

#[tokio::test]
async fn an_upload_that_is_not_accepted_says_why_and_keeps_what_was_typed() {
    let app = TestApp::start().await;
    let mut browser = app.signed_in("finance").await;
    let huge = "x".repeat(11 << 20);
    for (name, file, cells, words) in [
        ("", "", " ", "Choose a file"),
        ("a.csv", "x", "y", "not both"),
        ("a.csv", &huge, "", "10 MB"),
    ] {
        browser.upload(name, file, cells, "October").await.shows(words).shows("value=\"October\"");
    }
    let rows = "100001,1\n".repeat(10_001);
    browser
        .upload("a.csv", &format!("UIN,Amount\n{rows}"), "", "x")
        .await
        .shows("more than 10000 rows");
    app.guest().upload("", "", "x", "x").await.shows("Your session had ended");
    assert_eq!(app.signed_in("viewer").await.upload("", "", "x", "x").await.status, 403);
}

#[tokio::test]
async fn the_template_and_the_result_download_in_a_form_that_uploads_again() {
    let app = TestApp::start().await;
    let mut browser = app.signed_in("finance").await;
    let mut chinese = browser.clone();
    chinese.headers.push(("accept-language", "zh"));
    let template = chinese.get("/c/main/batches/template?format=csv").await;
    assert_eq!(
        template.headers["content-disposition"],
        "attachment; filename=\"credit-template.csv\""
    );
    let preview = browser
        .upload("a.csv", &format!("{}{},-12.50,=1+1\n", template.html, app.uin()), "", "")
        .await;
    let batch = browser.confirm_batch(preview.shows("Reclaim $12.50 from 1 customer")).await;
    eventually(async || {
        browser.get(&batch).await.html.contains("Every row was applied").then_some(())
    })
    .await;

    for downloader in [&mut browser.clone(), &mut chinese] {
        let result = downloader.get(&format!("{batch}?export=rows&format=csv")).await;
        result.shows(&format!("{},-12.50,'=1+1,", app.uin())).shows("9987.50");
        browser
            .upload("result.csv", &result.html, "", "")
            .await
            .shows("were uploaded before")
            .shows(">=1+1");
    }
}
