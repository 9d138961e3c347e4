//! The pages that ask the vendor directly, with a partner's key and with a customer's.

use sandbox::{BillLine, Fault, Quirks};

use crate::harness::{Browser, TestApp, answer, client, this_month};

const MARKUP: &str = "\"'></title></option></select><xss>&amp;";
const MARKUP_IN_URL: &str = "%22%27%3E%3C/option%3E%3Cxss%3E";

async fn with_customer_key() -> TestApp {
    let app = TestApp::start().await;
    let keys = app.sandbox.customer_keys();
    app.installation.connect_as("acme", "tencent-customer", keys, &app.sandbox).await;
    // While background work is reading the balance for the first time, pages go without it.
    app.signed_in("finance").await.wait_until_updated("/c/acme").await;
    app
}

async fn link(admin: &mut Browser, app: &TestApp) {
    let customer = format!("{}/main", app.uin());
    admin.get("/connections/acme/link").await.shows(&format!("value=\"{customer}\" checked"));
    admin.submit("link-key", &[("name", "acme"), ("customer", &customer)]).await.shows("Linked to");
}

#[tokio::test]
async fn one_failed_summary_spoils_one_panel() {
    let app = TestApp::start().await;
    // Or the background sync could catch up with the late line.
    app.sandbox.inject("DescribeCustomerBillDetail", usize::MAX, Fault::Status(503));
    app.sandbox.set_bill(
        app.uin(),
        this_month(),
        vec![BillLine::new("1234.00000056").with("ProductName", "Late")],
    );
    app.sandbox.inject("DescribeBillSummaryByRegion", 1, Fault::Error("InvalidParameter".into()));
    let path = format!("/c/main/bills/{}/{}/vendor", this_month(), app.uin());
    let mut viewer = app.signed_in("viewer").await;
    let page = viewer.get(&path).await;
    page.shows("Late")
        .shows("$1,234.00")
        .shows("000056")
        .shows("Hourly settlement")
        .shows("DescribeBillSummaryByRegion");
    assert_eq!((page.status, page.html.matches("did not give these figures").count()), (200, 1));
    viewer
        .get(&format!("{path}?export=product&format=csv"))
        .await
        .shows("Late,USD,1234.00000056,,1234.00000056");
    assert_eq!(
        viewer.get(&format!("{path}?show=days&check=soon")).await.shows("Choose a day").status,
        400
    );
}

#[tokio::test]
async fn a_file_is_followed_until_its_link_works_and_no_other_scheme_is_linked() {
    let app = TestApp::start().await;
    let takes = |seconds| Quirks { seconds_to_make_a_file: Some(seconds), ..Quirks::default() };
    app.sandbox.set_bill(app.uin(), this_month(), vec![BillLine::new("77.5")]);
    app.sandbox.set_quirks(takes(3600));
    let mut viewer = app.signed_in("viewer").await;
    let asked = format!("/c/main/bills/{}/files?customer={}&file=lines", this_month(), app.uin());
    let waiting = viewer.get(&asked).await.location;
    viewer.get(&waiting).await.shows("data-busy").shows("Check again");
    let given_up = viewer.get(&format!("{asked}&since=1")).await;
    assert!(!given_up.shows("still not ready").html.contains("data-busy"));

    app.sandbox.set_quirks(takes(0));
    let url = format!("{}/files/lines-{}-{}.csv", app.sandbox.endpoint(), app.uin(), this_month());
    viewer.get(&waiting).await.shows(&format!("href=\"{url}\""));
    assert!(client().get(url).send().await.unwrap().text().await.unwrap().contains("\"77.5\""));

    app.sandbox.set_quirks(Quirks { download_url: Some("javascript:alert(1)".into()), ..takes(0) });
    assert!(
        !viewer.get(&waiting).await.shows("could not be understood").html.contains("javascript:")
    );
}

#[tokio::test]
async fn each_kind_is_shown_and_allowed_only_what_it_supports() {
    let app = with_customer_key().await;
    let mut admin = app.signed_in("admin").await;
    assert_eq!(admin.get("/").await.location, "/c/main");
    let partner = admin.get("/c/main").await;
    assert!(
        !partner
            .shows("role=\"search\"")
            .shows("not your remaining credit")
            .html
            .contains("Cost explorer")
    );
    let own = admin.get("/c/acme").await;
    own.shows("/c/acme/costs").shows("Account balance").shows("$10,000.00");
    assert!(own.html.contains("action=\"/search\"") && !own.html.contains("/c/acme/customers"));
    for path in [
        "/alerts",
        "/connections",
        "/connections/acme/edit",
        "/connections?export=connections&format=csv",
    ] {
        assert_eq!(admin.get(path).await.status, 200, "{path}");
    }
    let month = this_month();
    for path in [
        "/c/acme/customers".to_owned(),
        "/c/acme/batches/new".to_owned(),
        "/c/acme/top-ups".to_owned(),
        format!("/c/acme/bills/{month}"),
        format!("/c/acme/bills/{month}/files"),
        format!("/c/main/own-bills/{month}"),
        format!("/c/main/own-bills/{month}/files"),
        "/c/main/costs".to_owned(),
        "/connections/main/link".to_owned(),
    ] {
        assert_eq!(admin.get(&path).await.shows("This kind of connection").status, 400, "{path}");
    }

    let token = app.api_of("admin").await.token;
    for path in ["customers".to_owned(), format!("bills/{month}")] {
        let url = format!("{}/api/v1/connections/acme/{path}", app.server.url);
        assert_eq!(answer(client().get(url).bearer_auth(&token)).await.0, 409, "{path}");
    }
    let file = app.installation.storage.settings().data_dir.join("credit.csv");
    std::fs::write(&file, format!("UIN,Amount,Reason\n{},5,x\n", app.uin())).unwrap();
    let import = format!("import credit {} --connection acme --check", file.display());
    for command in ["sync --connection acme", &import] {
        let finished = app.installation.run(command, "").await;
        assert!(
            finished.code == 1 && finished.stderr.contains("This kind of connection"),
            "{}",
            finished.stderr
        );
    }
    let all = app.installation.run("sync", "").await;
    assert!(all.stderr.contains("acme: skipped") && !all.succeeded().contains("acme"));
}

#[tokio::test]
async fn a_linked_key_and_its_customer_lead_to_each_other() {
    let app = with_customer_key().await;
    let (mut admin, mut viewer) = (app.signed_in("admin").await, app.signed_in("viewer").await);
    assert_eq!(viewer.get("/connections/acme/link").await.status, 403);
    let stranger = format!("{}/main", app.sandbox.customers()[1].uin);
    admin
        .submit("link-key", &[("name", "acme"), ("customer", &stranger)])
        .await
        .shows("belongs to another account");
    link(&mut admin, &app).await;
    let customer = format!("/c/main/customers/{}", app.uin());
    viewer.get("/c/acme").await.shows(&format!("href=\"{customer}\""));
    viewer.get(&customer).await.shows("Their own accounts");
    admin.get("/audit?topic=connections").await.shows("Key linked to a customer");
    admin.submit("link-key", &[("name", "acme"), ("unlink", "true")]).await.shows("not linked");
    assert!(!viewer.get(&customer).await.html.contains("Their own accounts"));
}

#[tokio::test]
async fn markup_from_the_vendor_stays_text_in_both_languages() {
    let app = with_customer_key().await;
    let (uin, month) = (app.uin(), this_month());
    let fields = [
        "ProductName",
        "Region",
        "ProjectName",
        "BillingMode",
        "TransactionType",
        "InstanceId",
        "BusinessCode",
    ];
    let line = fields.into_iter().fold(BillLine::new("1"), |line, field| line.with(field, MARKUP));
    app.sandbox.set_bill(uin, month, vec![line, BillLine::new("2")]);
    app.sandbox.edit_customer(uin, |customer| customer.name = MARKUP.to_owned());
    app.installation.run("sync", "").await.succeeded();
    let mut admin = app.signed_in("admin").await;
    link(&mut admin, &app).await;
    for language in ["en", "zh-CN"] {
        admin.headers = vec![("accept", "text/html"), ("accept-language", language)];
        for path in [
            format!("/c/main/bills/{month}/{uin}/vendor"),
            format!("/c/main/bills/{month}/{uin}/vendor?show=days&check={month}-01"),
            format!("/c/main/bills/{month}/files"),
            format!("/c/main/bills/{month}/files?find={MARKUP_IN_URL}"),
            format!("/c/main/bills/{month}/files?customer={uin}"),
            "/connections/acme/link".to_owned(),
            "/c/acme".to_owned(),
            format!("/c/acme/own-bills/{month}?by=project"),
            format!("/c/acme/own-bills/{month}?by=tag"),
            format!("/c/acme/own-bills/{month}?by=tag&tag={MARKUP_IN_URL}"),
            format!("/c/acme/own-bills/{month}/lines"),
            "/c/acme/costs?by=region".to_owned(),
            format!("/c/acme/costs?project={MARKUP_IN_URL}"),
        ] {
            let page = admin.get(&path).await;
            assert_eq!(page.shows("&lt;xss&gt;").status, 200, "{path}");
            assert!(
                !page.html.contains("<xss>") && !page.html.contains("Unknown localization"),
                "{path}"
            );
        }
    }
}

#[tokio::test]
async fn a_customers_tables_export_what_they_show() {
    let app = with_customer_key().await;
    let (month, staging) =
        (this_month(), BillLine::new("0.12345678").with("ProjectName", "staging"));
    app.sandbox.set_bill(app.uin(), month, [vec![staging], vec![BillLine::new("1"); 60]].concat());
    let mut viewer = app.signed_in("viewer").await;
    let mut csv = async |path: String| viewer.get(&format!("/c/acme{path}&format=csv")).await;
    let lines = csv(format!("/own-bills/{month}/lines?export=lines")).await;
    assert_eq!(lines.shows("environment: staging; role: web").html.lines().count(), 62);
    csv(format!("/own-bills/{month}?by=project&export=summary"))
        .await
        .shows("staging,Cloud Virtual Machine,0.12345678");
    csv("?export=summary".into()).await.shows("Cloud Virtual Machine,60.12345678");
    csv("/costs?span=days_of_one_month&by=project&export=groups".into())
        .await
        .shows("staging,0.12345678");
    csv("/costs?project=staging&export=periods".into()).await.shows(&format!("{month},0.12345678"));
}
