//! Every table exports what it shows.

use calamine::Data;
use model::{Amount, Credit};
use sandbox::{Fault, Options, Sandbox};

use crate::harness::{
    ALLOCATE, Browser, Installation, PASSWORD, Sheet, TestApp, eventually, sandbox_options,
    small_sandbox,
};

const FORMULA: &str = "=1+1";
const TOKEN: &str = "token-of-the-webhook";

/// Follows the page's own link, so it fails if the page has none.
async fn export(browser: &mut Browser, page: &str, table: &str, format: &str) -> Sheet {
    let (shown, ending) = (browser.get(page).await, format!("export={table}&amp;format={format}"));
    let link = shown.shows(&ending).html.split('"').find(|link| link.ends_with(&ending)).unwrap();
    let file = browser.get(&link.replace("&amp;", "&")).await;
    assert!(file.file_name().ends_with(format), "{page}");
    assert!(!file.html.contains("Unknown localization"), "{page}");
    Sheet::read(&file.bytes)
}

#[tokio::test]
async fn an_export_follows_the_filter_and_order_over_all_pages() {
    let options = Options { customers: 230, lines: 0, ..sandbox_options() };
    let sandbox = Sandbox::start(options).await.unwrap();
    let mut expected = Vec::new();
    for (place, customer) in (1..=210).zip(sandbox.customers()) {
        let total = Amount::from_units(place * 100_000_000);
        sandbox.edit_customer(customer.uin, |customer| {
            customer.remark = "华南 wanted".to_owned();
            customer.credit = Credit { total, available: total };
        });
        expected.insert(0, Data::String(customer.uin.to_string()));
    }
    // The command would go on to read 230 bills.
    let installation = Installation::new().await;
    installation.connect("main", &sandbox).await;
    let app = TestApp { server: installation.serve(&[]).await, installation, sandbox };
    let mut browser = app.signed_in("viewer").await;
    eventually(async || {
        browser.get("/c/main/customers").await.html.contains("of 230").then_some(())
    })
    .await;

    let page = "/c/main/customers?q=wanted&sort=total&order=desc&page=2";
    for format in ["csv", "xlsx"] {
        let sheet = export(&mut browser, page, "customers", format).await;
        assert_eq!(sheet.cells("UIN"), expected);
        assert_eq!(sheet.texts("Remark")[0], "华南 wanted");
        let largest = if format == "csv" { Data::from("210.00") } else { Data::Float(210.0) };
        assert_eq!(sheet.cells("Total credit (USD)")[0], largest);
    }
    browser.headers.push(("accept-language", "zh"));
    let file = browser.get("/c/main/customers?export=customers&format=csv").await;
    assert!(file.file_name().starts_with("customers-main-20"));
    assert!(file.html.starts_with("\u{FEFF}客户UIN,客户,"), "{}", file.html);
    assert_eq!(Sheet::read(&file.bytes).rows.len(), 230);
}

#[tokio::test]
async fn a_history_exports_times_as_dates_and_reclaims_as_numbers() {
    let sandbox = small_sandbox().await;
    let uin = sandbox.customers()[0].uin;
    sandbox.edit_customer(uin, |customer| customer.history.clear());
    (0..12).for_each(|_| sandbox.allocate_in_console(uin, "-12.50".parse().unwrap(), FORMULA));
    let app = TestApp::on(sandbox).await;
    let mut browser = app.signed_in("viewer").await;

    let sheet =
        export(&mut browser, &format!("/c/main/customers/{uin}?show=credit"), "history", "xlsx")
            .await;
    assert_eq!(sheet.cells("Moved (USD)"), vec![Data::Float(-12.5); 12]);
    assert_eq!(sheet.cells("What"), vec![Data::from(FORMULA); 12]);
    assert!(sheet.cells("When (UTC+8)").iter().all(|cell| matches!(cell, Data::DateTime(_))));
}

/// Puts `FORMULA` in every table. Gives the addresses of a batch, a faulty upload and some evidence.
async fn fill_every_table(app: &TestApp, admin: &mut Browser) -> [String; 3] {
    let (mut clerk, uin) = (app.signed_in("finance").await, app.uin().to_string());
    app.sandbox.inject(ALLOCATE, 1, Fault::LoseReplyAndRemark);
    let body = serde_json::json!({ "uin": uin, "amount": "1", "reason": FORMULA });
    let (_, unknown) = app.api_of("finance").await.allocate("key", &body).await;
    let settle = format!("/c/main/allocations/{}/settle", unknown["id"].as_str().unwrap());
    admin.set_threshold("0").await;
    let cells = format!("UIN\tAmount\tReason\n{uin}\t5\t{FORMULA}");
    let preview = clerk.upload(FORMULA, &cells, "", "").await;
    let batch = clerk.confirm_batch(&preview).await;
    let faulty = admin.upload("", "", &format!("{cells}\n{FORMULA}\t1\tx"), "").await;
    let faulty = faulty.html.split('"').find(|link| link.contains("export=problems")).unwrap();
    let terms = [("below", "1"), ("target", "2"), ("monthly_cap", "3"), ("reason", FORMULA)];
    let rule = [&[("connection", "main"), ("uin", &uin), ("step", "confirm")], &terms[..]].concat();
    clerk.submit("set-top-up-rule", &rule).await;
    let hook = format!("{}/{TOKEN}", app.server.url);
    let channel = [("medium", "slack"), ("name", FORMULA), ("address", &hook), ("proof", PASSWORD)];
    let channel = [&channel[..], &[("topics[sync]", "sync"), ("language", "en")]].concat();
    admin.submit("save-channel", &channel).await;
    eventually(async || admin.get(&settle).await.html.contains("<table").then_some(())).await;
    [batch, faulty.split('?').next().unwrap().to_owned(), settle]
}

#[tokio::test]
async fn each_export_holds_its_rows_and_no_formula_or_secret() {
    let sandbox = small_sandbox().await;
    let uin = sandbox.customers()[0].uin;
    sandbox.edit_customer(uin, |customer| {
        customer.name = FORMULA.to_owned();
        customer.credit.available = "-5".parse().unwrap();
    });
    crate::harness::spend_yesterday(&sandbox);
    let app = TestApp::on(sandbox).await;
    let (mut admin, mut viewer) = (app.signed_in("admin").await, app.signed_in("viewer").await);
    let [batch, faulty, settle] = fill_every_table(&app, &mut admin).await;
    let customer = format!("/c/main/customers/{uin}");
    let bills = admin.get("/c/main/bills").await.location;

    for (page, table, heading, expected) in [
        ("/c/main", "runway", "Customer", FORMULA),
        ("/c/main", "low-credit", "Customer", FORMULA),
        ("/c/main", "open", "Customer", FORMULA),
        ("/c/main/customers", "customers", "Customer", FORMULA),
        (&customer, "history", "What", FORMULA),
        ("/c/main/bills/2020-01/checks", "checks", "Customer", FORMULA),
        (&bills, "groups", "Customer", FORMULA),
        (&format!("{bills}/lines"), "lines", "Customer", FORMULA),
        (&format!("{bills}/lines/{uin}.0"), "line", "Customer", FORMULA),
        (&customer, "bills", "Status", "Open"),
        ("/c/main/batches", "batches", "File", FORMULA),
        (&batch, "rows", "Reason", FORMULA),
        (&faulty, "rows", "Reason", FORMULA),
        (&faulty, "problems", "Cell", FORMULA),
        ("/c/main/top-ups", "top-ups", "Reason", FORMULA),
        ("/approvals", "approvals", "Name", FORMULA),
        ("/attention", "attention", "Customer", FORMULA),
        (&settle, "evidence", "Who", &app.sandbox.customers()[0].history.last().unwrap().operator),
        ("/alerts", "alerts", "Topic", "Approvals"),
        ("/audit", "audit", "Subject", FORMULA),
        ("/settings", "channels", "Name", FORMULA),
        ("/users", "users", "Username", "finance"),
        ("/connections", "connections", "Name", "main"),
    ] {
        let xlsx = export(&mut admin, page, table, "xlsx").await;
        assert!(xlsx.cells(heading).contains(&expected.into()), "{table}: {xlsx:?}");
        let csv = export(&mut admin, page, table, "csv").await;
        assert!(csv.texts(heading).contains(&expected.replace('=', "'=")), "{table}: {csv:?}");
        assert!(!csv.rows.concat().iter().any(|cell| cell.to_string().starts_with('=')), "{csv:?}");
        let (everything, keys) = (format!("{csv:?}"), app.sandbox.partner_keys());
        for secret in [TOKEN, &keys.key_id, &keys.secret] {
            assert!(!everything.contains(secret), "{everything}");
        }

        let file = format!("{page}?export={table}");
        assert!(app.guest().get(&file).await.location.starts_with("/login"), "{file}");
        assert_eq!(viewer.get(&file).await.status, viewer.get(page).await.status, "{file}");
    }

    let sign_ins = export(&mut admin, "/audit?topic=access", "audit", "csv").await.texts("What");
    assert!(sign_ins.contains(&"Signed in".into()) && !sign_ins.contains(&"Channel added".into()));
    let for_viewer = export(&mut viewer, "/audit", "audit", "csv").await.texts("What");
    assert!(!for_viewer.contains(&"Signed in".into()), "{for_viewer:?}");
    let ended = admin.get("/approvals?show=ended&export=approvals").await;
    assert_eq!(Sheet::read(&ended.bytes).rows.len(), 0);
}
