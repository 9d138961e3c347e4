//! The commands and pages that import and export companies, prices and open items.

use serde_json::{Value, json};

use crate::harness::{Browser, Form, Seen, TestApp};

const CONFIRM: &str = "/actions/confirm-import";

async fn preview(browser: &mut Browser, path: &str, table: &str) -> Seen {
    let posted = browser.upload_to(path, "table.csv", table, "", "").await;
    browser.get(&posted.location).await
}

async fn confirm(browser: &mut Browser, preview: &Seen) -> Seen {
    Form::on(preview, CONFIRM).unwrap().send(browser).await
}

fn tables(app: &TestApp) -> [(&'static str, String); 3] {
    [
        ("companies", format!("Company,Connection,Account,Address\nCafé <b>,main,{},1 Example Road", app.uin())),
        ("prices", "Company,Percent,Above\nCafé <b>,10,\nCafé <b>,-5,10000".into()),
        ("open-items", "Company,Number,Date,Due,Currency,Amount\nCafé <b>,OLD/1,2026-09-01,2026-10-01,USD,12000".into()),
    ]
}

async fn import(
    app: &TestApp,
    subject: &str,
    content: &[u8],
    options: &str,
) -> (i32, Value, String) {
    let file = app.installation.storage.data_dir().join("table");
    std::fs::write(&file, content).unwrap();
    let finished = app
        .installation
        .run(format!("import {subject} {} {options}", file.display()).trim_end(), "")
        .await;
    (finished.code, serde_json::from_str(&finished.stdout).unwrap(), finished.stderr)
}

#[tokio::test]
async fn the_commands_check_store_once_and_export_what_imports_unchanged() {
    let app = TestApp::start().await;
    for (subject, table) in tables(&app) {
        let western = Vec::from_iter(table.chars().map(|c| u8::try_from(c).unwrap()));
        let (code, report, said) = import(&app, subject, &western, "").await;
        assert_eq!((code, &report["stored"]), (1, &json!(false)));
        assert!(said.contains("--encoding"), "{said}");
        for (options, is_stored, has_changes) in
            [("--check", false, true), ("", true, true), ("", false, false)]
        {
            let (code, report, _) =
                import(&app, subject, &western, &format!("--encoding windows-1252 {options}"))
                    .await;
            let outcome =
                (code, &report["problems"], &report["stored"], report["changes"] != json!([]));
            assert_eq!(
                outcome,
                (0, &json!([]), &json!(is_stored), has_changes),
                "{subject} {options}"
            );
        }
        for format in ["csv", "xlsx"] {
            let file = app.installation.storage.data_dir().join("export");
            app.installation
                .run(&format!("export {subject} --format {format} --output {}", file.display()), "")
                .await
                .succeeded();
            let (code, report, _) = import(&app, subject, &std::fs::read(file).unwrap(), "").await;
            assert_eq!((code, &report["changes"]), (0, &json!([])), "{subject} {format}");
        }
    }
    let (code, report, said) = import(&app, "prices", b"Percent\n5\nten", "").await;
    let message = "Enter a number in digits, such as 12.5.";
    assert_eq!(
        (code, &report["problems"]),
        (1, &json!([{ "row": 3, "column": "percent", "text": "ten", "message": message }]))
    );
    assert!(said.contains("nothing was stored"), "{said}");
}

#[tokio::test]
async fn each_table_is_previewed_and_confirmed_and_its_download_uploads_unchanged_in_both_languages()
 {
    let app = TestApp::start().await;
    let mut browser = app.signed_in("finance").await;
    let mut chinese = browser.clone();
    chinese.headers.push(("accept-language", "zh"));
    let template = browser.get("/import/open-items?export=present&format=csv").await;
    assert_eq!(
        template.html.trim_start_matches('\u{FEFF}'),
        "Company,Number,Date,Due,Currency,Amount,Rate\r\n"
    );
    for ((subject, table), list) in
        tables(&app).into_iter().zip(["/companies", "/prices", "/receivables"])
    {
        let path = format!("/import/{subject}");
        browser.get(list).await.shows(&path);
        let shown = preview(&mut browser, &path, &table).await;
        shown.shows("Café &lt;b&gt;").shows("Nothing has been stored");
        confirm(&mut browser, &shown).await.shows("The import made");
        for downloader in [&mut browser.clone(), &mut chinese] {
            let file = downloader.get(&format!("{path}?export=present&format=csv")).await;
            let again = preview(&mut browser, &path, &file.html).await;
            again.shows("nothing to change").lacks("are not read").lacks(CONFIRM);
        }
    }
    browser.get("/invoices/OLD%2F1").await.shows("$12,000.00");
    let faulty = preview(&mut browser, "/import/prices", "Company\tPercent\nNobody\t5").await;
    preview(&mut browser, "/import/prices", "Percent\n0.08").await.shows("less than 1%");
    faulty.shows("No company has this name").lacks(CONFIRM);
}

#[tokio::test]
async fn of_two_people_with_a_preview_the_second_is_shown_what_is_so_now() {
    let app = TestApp::start().await;
    let (mut first, mut second) = (app.signed_in("finance").await, app.signed_in("approver").await);
    let ten = preview(&mut first, "/import/prices", "Percent\n10").await;
    let twenty = preview(&mut second, "/import/prices", "Percent\n20").await;
    assert_eq!(second.get(&format!("/import/prices/{}", ten.field("id"))).await.status, 404);
    confirm(&mut first, &ten).await.shows("plus 10%");
    let refused = confirm(&mut second, &twenty).await;
    refused
        .shows("since you saw the preview")
        .shows("Before: All products · Customer price plus 10%");
    confirm(&mut second, &refused).await.shows("plus 20%").lacks("plus 10%");
}
