//! Bill lines, by `export bills` and by download.

use std::fs;

use calamine::Data;
use model::{Amount, Month};
use sandbox::BillLine;
use tempfile::TempDir;

use crate::harness::{Browser, Finished, Sheet, TestApp, client, small_sandbox, this_month};

const LONG_ID: &str = "20261031123456789012";

/// The first customer has these lines, and the others their generated ones.
async fn billed(lines: Vec<BillLine>) -> TestApp {
    let sandbox = small_sandbox().await;
    let uin = sandbox.customers()[0].uin;
    sandbox.edit_customer(uin, |customer| customer.name = "云帆, \"Ltd\"".to_owned());
    sandbox.set_bill(uin, this_month(), lines);
    TestApp::on(sandbox).await
}

async fn run(app: &TestApp, folder: &TempDir, arguments: &str) -> Finished {
    let output = folder.path().join("bills.out");
    let command =
        format!("export bills --connection main --output {} {arguments}", output.display());
    app.installation.run(&command, "").await
}

fn names_in(folder: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

async fn exported(app: &TestApp, arguments: &str) -> Vec<u8> {
    let folder = TempDir::new().unwrap();
    run(app, &folder, &format!("--month {} {arguments}", this_month())).await.succeeded();
    assert_eq!(names_in(&folder), ["bills.out"]);
    fs::read(folder.path().join("bills.out")).unwrap()
}

fn download_url(app: &TestApp, month: Month, format: &str) -> String {
    format!(
        "/c/main/bills/{month}/lines?customer={}&column=all&export=lines&format={format}",
        app.uin()
    )
}

fn sum(sheet: &Sheet, heading: &str) -> Amount {
    Amount::checked_sum(sheet.texts(heading).iter().map(|text| text.parse().unwrap())).unwrap()
}

#[tokio::test]
async fn a_long_id_stays_whole_a_refund_sums_and_a_formula_stays_text() {
    let refund =
        BillLine::new("-12.50").with("TransactionId", LONG_ID).with("InstanceName", "=1+1");
    let app = billed(vec![refund, BillLine::new("0.000214")]).await;
    let export =
        async |format| exported(&app, &format!("--customer {} --format {format}", app.uin())).await;

    let xlsx = Sheet::read(&export("xlsx").await);
    assert_eq!(xlsx.cells("Transaction ID")[0], Data::from(LONG_ID));
    assert_eq!(xlsx.cells("Net"), [Data::Float(-12.5), Data::Float(0.000_214)]);
    assert_eq!(xlsx.cells("Instance name")[0], Data::from("=1+1"));
    assert_eq!(xlsx.cells("Usage")[0], Data::Float(1.0));
    let Data::DateTime(settled) = xlsx.cells("Settled (UTC+8)")[0] else { panic!("{xlsx:?}") };
    let (_, _, day, hour, ..) = settled.to_ymd_hms_milli();
    assert_eq!((day, hour), (1, 0));

    for (format, start, [id, cost, name, customer]) in [
        ("csv", "\u{FEFF}Settled", ["Transaction ID", "Net", "Instance name", "Customer"]),
        (
            "focus",
            "AvailabilityZone,",
            ["x_TransactionId", "BilledCost", "ResourceName", "BillingAccountName"],
        ),
    ] {
        let bytes = export(format).await;
        assert!(bytes.starts_with(start.as_bytes()), "{format}");
        let csv = Sheet::read(&bytes);
        assert_eq!(csv.texts(cost), ["-12.50", "0.000214"]);
        let first = [id, name, customer].map(|heading| csv.texts(heading).remove(0));
        let long_id = format!("{}{LONG_ID}", if format == "focus" { "txn/" } else { "" });
        assert_eq!(first, [&long_id, "'=1+1", "云帆, \"Ltd\""]);
    }
}

#[tokio::test]
async fn one_bill_is_the_same_on_the_page_in_every_export_and_in_the_api() {
    let app = billed(vec![BillLine::new("42.00")]).await;
    let (mut browser, month, uin) = (app.signed_in("viewer").await, this_month(), app.uin());
    browser.get(&format!("/c/main/bills/{month}")).await.shows("$42.00");
    browser.get(&format!("/c/main/bills/{month}/{uin}")).await.shows("$42.00");
    browser
        .get(&format!("/c/main/bills/{month}/lines?customer={uin}"))
        .await
        .shows("$42.00")
        .shows("format=focus");
    let (_, bill) = app.api_of("viewer").await.get(&format!("bills/{month}?customer={uin}")).await;
    assert_eq!(bill["totals"][0]["total"], "42.00");

    let totals =
        app.sandbox.customers().into_iter().map(|one| app.sandbox.bill_total(one.uin, month));
    let whole_month = Amount::checked_sum(totals).unwrap();
    for (format, cost, ending) in
        [("csv", "Net", ".csv"), ("xlsx", "Net", ".xlsx"), ("focus", "BilledCost", "-focus.csv")]
    {
        let file = browser.get(&download_url(&app, month, format)).await;
        assert_eq!(file.file_name(), format!("bills-main-{month}-{uin}{ending}"));
        let written = exported(&app, &format!("--customer {uin} --format {format}")).await;
        for bytes in [file.bytes, written] {
            assert_eq!(sum(&Sheet::read(&bytes), cost).to_string(), "42.00", "{format}");
        }
        let everyone = Sheet::read(&exported(&app, &format!("--format {format}")).await);
        assert_eq!(sum(&everyone, cost), whole_month, "{format}");
    }
    browser.headers.push(("accept-language", "zh"));
    browser.get(&download_url(&app, month, "csv")).await.shows("产品");
}

#[tokio::test]
async fn focus_names_the_vendor_whose_prices_it_has_whatever_the_company_is_called() {
    let app = billed(vec![BillLine::new("1")]).await;
    let (mut admin, mut clerk) = (app.signed_in("admin").await, app.signed_in("finance").await);
    let url = download_url(&app, this_month(), "focus");
    let names = async |browser: &mut Browser| {
        let sheet = Sheet::read(&browser.get(&url).await.bytes);
        ["ProviderName", "InvoiceIssuerName", "PublisherName"]
            .map(|name| sheet.texts(name).remove(0))
    };
    clerk.submit("set-business", &[("name", "Not mine to name")]).await;
    admin.submit("set-business", &[("name", &"x".repeat(201))]).await.shows("200 characters");
    assert_eq!(names(&mut clerk).await, ["Tencent Cloud"; 3]);

    admin.submit("set-business", &[("name", " 南山 Ltd ")]).await.shows("notice good");
    assert_eq!(names(&mut clerk).await, ["Tencent Cloud"; 3]);
    admin.get("/audit?topic=business").await.shows("→ Name: 南山 Ltd");
}

#[tokio::test]
async fn an_incomplete_month_never_passes_for_a_whole_one() {
    let (app, folder) = (TestApp::start().await, TempDir::new().unwrap());
    let unread = this_month().and_earlier().nth(4).unwrap();
    let ended = run(&app, &folder, &format!("--month {unread} --format csv")).await;
    assert!(ended.code == 1 && ended.stderr.contains("are incomplete"), "{ended:?}");
    assert_eq!(names_in(&folder), ["bills-incomplete.out"]);

    let file = app.signed_in("viewer").await.get(&download_url(&app, unread, "xlsx")).await;
    assert!(file.file_name().ends_with("-incomplete.xlsx"), "{}", file.file_name());
}

#[tokio::test]
async fn a_failure_half_way_leaves_no_file_that_looks_whole() {
    let app = billed(vec![BillLine::new("1"); 700]).await;
    let (browser, month) = (app.signed_in("viewer").await, this_month());
    let damage = "UPDATE bill_lines SET other_fields = 'damaged' WHERE ordinal = 650";
    app.installation.storage.execute(damage).await;

    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("bills.out"), "last month's").unwrap();
    let cookies: Vec<_> =
        browser.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
    for format in ["csv", "xlsx", "focus"] {
        let ended = run(&app, &folder, &format!("--month {month} --format {format}")).await;
        assert!(ended.code == 1 && ended.stderr.contains("damaged"), "{ended:?}");
        assert_eq!(names_in(&folder), ["bills.out"]);
        assert_eq!(fs::read_to_string(folder.path().join("bills.out")).unwrap(), "last month's");

        let url = format!("{}{}", app.server.url, download_url(&app, month, format));
        let mut reply =
            client().get(url).header("cookie", cookies.join("; ")).send().await.unwrap();
        let mut received = Vec::new();
        while let Ok(chunk) = reply.chunk().await {
            received.extend(chunk.expect("the download ended as if it were whole"));
        }
        assert!(format == "xlsx" || received.ends_with(b"Export it again."), "{format}");
    }
}

#[tokio::test]
async fn a_wrong_argument_is_explained_and_writes_nothing() {
    let (app, folder, month) = (TestApp::start().await, TempDir::new().unwrap(), this_month());
    for (arguments, code, words) in [
        (format!("--month {month} --format pdf"), 2, "csv, xlsx, focus"),
        ("--month 2026-13 --format csv".to_owned(), 2, "month"),
        ("--month 2999-01 --format csv".to_owned(), 1, "not begun"),
        (format!("--month {month} --format csv --customer 1"), 1, "no customer"),
    ] {
        let ended = run(&app, &folder, &arguments).await;
        assert!(ended.code == code && ended.stderr.contains(words), "{ended:?}");
        assert!(names_in(&folder).is_empty());
    }
    fs::create_dir(folder.path().join("bills.out")).unwrap();
    let ended = run(&app, &folder, &format!("--month {month} --format csv")).await;
    assert!(ended.code == 1 && ended.stderr.contains("not a regular file"), "{ended:?}");
}

#[tokio::test]
async fn only_its_owner_can_read_an_export_even_where_it_replaces_an_open_file() {
    use std::os::unix::fs::PermissionsExt;
    let (app, folder) = (TestApp::start().await, tempfile::tempdir().unwrap());
    for _ in 0..2 {
        run(&app, &folder, &format!("--month {} --format csv", this_month())).await.succeeded();
        let file = folder.path().join(&names_in(&folder)[0]);
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
        fs::set_permissions(file, fs::Permissions::from_mode(0o644)).unwrap();
    }
}
