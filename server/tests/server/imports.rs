use serde_json::{Value, json};

use crate::harness::{Browser, Seen, TestApp, eventually};

/// `回收` in Big5.
const RECLAIM: &[u8] = b"\xA6\x5E\xA6\xAC";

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

fn reclaim_in_big5(app: &TestApp) -> Vec<u8> {
    [format!("UIN,Amount,Reason,Type\n{},500,Q4,", app.uin()).as_bytes(), RECLAIM].concat()
}

/// Sends the upload form at `path`, and returns the page that it leads to.
async fn send(browser: &mut Browser, path: &str, parts: &[(&str, &[u8])]) -> (String, Seen) {
    let mut body = Vec::new();
    for (name, content) in parts {
        let file_name = if *name == "file" { "; filename=\"q4.csv\"" } else { "" };
        let head =
            format!("--edge\r\nContent-Disposition: form-data; name=\"{name}\"{file_name}\r\n\r\n");
        body.extend([head.as_bytes(), content, b"\r\n"].concat());
    }
    body.extend(b"--edge--\r\n");
    let request = browser.request(reqwest::Method::POST, path);
    let request = request.header("content-type", "multipart/form-data; boundary=edge").body(body);
    let location = browser.send(request).await.location;
    let page = browser.get(&location).await;
    (location, page)
}

#[tokio::test]
async fn the_command_guesses_no_encoding() {
    let app = TestApp::start().await;
    let (code, report, said) = check(&app, &reclaim_in_big5(&app), "--check").await;
    assert_eq!((code, &report["rows"]), (1, &json!([])));
    assert!(said.contains("another text encoding") && said.contains("--encoding"), "{said}");
    let (code, report, _) = check(&app, &reclaim_in_big5(&app), "--check --encoding big5").await;
    assert_eq!((code, &report["problems"][0]["text"]), (1, &json!("回收")));
}

#[tokio::test]
async fn a_form_asks_for_the_encoding_keeps_the_file_and_remembers_the_answer() {
    const FORM: &str = "/c/main/batches/new";
    let app = TestApp::start().await;
    let (mut browser, file) = (app.signed_in("finance").await, reclaim_in_big5(&app));
    browser.get(FORM).await.lacks("Big5");
    let (url, asked) = send(&mut browser, FORM, &[("file", &file), ("reason", b"October")]).await;
    asked.shows("q4.csv cannot be read").shows("value=\"October\"").lacks(" checked");
    asked.shows("Traditional Chinese (Big5)").shows("<small>回收");
    app.signed_in("approver").await.get(&url).await.lacks("q4.csv");

    let held = ("upload", asked.field("upload").as_bytes());
    let (_, unanswered) = send(&mut browser, FORM, &[held]).await;
    unanswered.shows("Say which one it has").shows("<small>回收");
    let (_, preview) = send(&mut browser, FORM, &[held, ("encoding", b"Big5")]).await;
    preview.shows("1 problem").shows("回收");

    let (_, asked) = send(&mut browser, FORM, &[("file", &file)]).await;
    asked.shows("value=\"Big5\" checked");
    let in_utf8 = format!("UIN,Amount,Reason\n{},5,预付款\n", app.uin());
    send(&mut browser, FORM, &[("file", in_utf8.as_bytes())]).await.1.shows("预付款");
    send(&mut browser, FORM, &[("upload", b"gone")]).await.1.shows("no longer kept");
}

#[tokio::test]
async fn the_form_for_quotas_asks_too() {
    let app = TestApp::with_every_kind().await;
    let mut browser = app.signed_in("finance").await;
    let list = browser.get("/c/zone/projects").await.html;
    let id = list.split("/c/zone/projects/pr-").nth(1).unwrap().split(['"', '/']).next().unwrap();
    let form = format!("/c/zone/projects/pr-{id}/quotas/import");
    let (_, asked) = send(&mut browser, &form, &[("file", b"Product,Limit\nCaf\xE9,5\n")]).await;
    let answer = [("upload", asked.field("upload").as_bytes()), ("encoding", b"windows-1252")];
    send(&mut browser, &form, &answer).await.1.shows("Café").lacks("cannot be read");
}
