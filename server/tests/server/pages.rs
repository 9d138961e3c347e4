use model::Amount;
use sandbox::{BillLine, Fault};

use crate::harness::{ALLOCATE, PASSWORD, TestApp, other_sandbox, small_sandbox, this_month};

const MARKUP: &str = "\"'></title></script><xss>&amp;";
const MARKUP_IN_URL: &str = "%22%27%3E%3Cxss%3E";

fn pages(app: &TestApp) -> Vec<(String, &'static str)> {
    let (uin, month) = (app.uin(), this_month());
    let customer = format!("/c/main/customers/{uin}");
    vec![
        ("/c/main".into(), "viewer"),
        ("/c/main/customers".into(), "viewer"),
        (customer.clone(), "viewer"),
        (format!("{customer}?edit=remark"), "viewer"),
        (format!("/c/main/bills/{month}"), "viewer"),
        (format!("/c/main/bills/{month}?by=product"), "viewer"),
        (format!("/c/main/bills/{month}/{uin}"), "viewer"),
        (format!("/c/main/bills/{month}/{uin}?by=instance&region={MARKUP_IN_URL}"), "viewer"),
        (format!("/c/main/bills/{month}/lines?column=all"), "viewer"),
        (format!("/c/main/bills/{month}/lines?instance={MARKUP_IN_URL}"), "viewer"),
        (format!("/c/main/bills/{month}/lines/{uin}.0"), "viewer"),
        (format!("/c/main/bills/{month}/checks"), "viewer"),
        ("/c/main/bills/backfill".into(), "admin"),
        ("/audit".into(), "viewer"),
        (format!("{customer}/allocate"), "finance"),
        (format!("{customer}/reclaim"), "finance"),
        ("/audit?topic=access".into(), "admin"),
        ("/users".into(), "admin"),
        ("/users/new".into(), "admin"),
        ("/users/viewer/edit".into(), "admin"),
        ("/connections".into(), "admin"),
        ("/status".into(), "admin"),
        ("/connections/new".into(), "admin"),
        ("/connections/main/edit".into(), "admin"),
        ("/connections/main/remove".into(), "admin"),
    ]
}

fn credit_control_pages(app: &TestApp) -> Vec<(String, &'static str)> {
    let uin = app.uin();
    vec![
        ("/c/main/batches".into(), "viewer"),
        ("/c/main/top-ups".into(), "viewer"),
        ("/approvals".into(), "viewer"),
        ("/approvals?show=ended".into(), "viewer"),
        ("/attention".into(), "viewer"),
        ("/alerts".into(), "viewer"),
        ("/c/main/batches/new".into(), "finance"),
        (format!("/c/main/customers/{uin}/top-up"), "finance"),
        (format!("/c/main/thresholds/{uin}"), "finance"),
        ("/c/main/thresholds/pool".into(), "finance"),
        ("/settings".into(), "admin"),
        ("/settings/approvals".into(), "admin"),
        ("/settings/business".into(), "admin"),
        ("/settings/mail".into(), "admin"),
        ("/settings/channels/new/feishu".into(), "admin"),
    ]
}

#[tokio::test]
async fn each_page_opens_only_for_its_roles_and_in_both_languages() {
    let app = TestApp::start().await;
    let pages = [pages(&app), credit_control_pages(&app)].concat();
    for (path, _) in pages.clone() {
        assert!(app.guest().get(&path).await.location.starts_with("/login?next="), "{path}");
    }
    let roles = ["viewer", "finance", "approver", "admin"];
    for (rank, role) in roles.into_iter().enumerate() {
        let mut english = app.signed_in(role).await;
        let mut chinese = english.clone();
        chinese.headers.push(("accept-language", "fr, zh-TW;q=0.9, en;q=0.8"));
        for (path, lowest_role) in pages.clone() {
            let expected = if roles[..=rank].contains(&lowest_role) { 200 } else { 403 };
            for (browser, sign_out) in [(&mut english, "Sign out"), (&mut chinese, "退出登录")]
            {
                let page = browser.get(&path).await;
                assert_eq!(page.shows(sign_out).status, expected, "{path} as {role}");
                page.shows(" · Reseller Desk</title>");
                assert!(!page.html.contains("Unknown localization"), "{path}");
                assert_eq!(page.headers["cache-control"], "no-store");
            }
        }
    }
}

#[tokio::test]
async fn an_address_that_names_nothing_is_explained() {
    let app = TestApp::start().await;
    let mut browser = app.signed_in("admin").await;
    for (path, status, words) in [
        ("/nowhere", 404, "no page"),
        ("/c/other", 404, "no connection"),
        ("/c/%ff/customers", 404, "no page"),
        ("/c/main/customers/1", 404, "no customer"),
        ("/c/main/bills/2026-13", 404, "no page"),
        ("/c/main/bills/2999-01", 400, "not begun"),
        ("/c/main/bills/2026-01/lines?customer=x", 404, "no page"),
        ("/c/main/bills/2026-01/lines/1.0", 404, "no customer"),
        (&format!("/c/main/bills/2026-01/lines/{}.9", app.uin()), 404, "no such line"),
        ("/c/main/bills/2020-01/lines?page=a1.x&day=x&column=x", 200, "not been read"),
        ("/approvals/RD-0", 404, "no request"),
        ("/c/main/batches/RB-0", 404, "no batch"),
        ("/c/main/allocations/RD-0/settle", 404, "no allocation"),
        ("/settings/channels/9/edit", 404, "no such channel"),
        ("/users/nobody/edit", 404, "no user"),
        ("/c/main/customers?page=4294967295", 200, "past the last"),
        ("/c/main/customers?page=x&sort=x&filter=x&q=%00", 200, "No customer here"),
    ] {
        assert_eq!(browser.get(path).await.shows(words).status, status, "{path}");
    }
}

#[tokio::test]
async fn markup_from_a_user_or_the_vendor_stays_text() {
    let (sandbox, month) = (small_sandbox().await, this_month());
    let uin = sandbox.customers()[0].uin;
    sandbox.allocate_in_console(uin, Amount::from_units(100_000_000), MARKUP);
    sandbox.edit_customer(uin, |customer| {
        for text in
            [&mut customer.name, &mut customer.email, &mut customer.phone, &mut customer.remark]
        {
            *text = MARKUP.to_owned();
        }
        customer.history[0].operator = MARKUP.to_owned();
    });
    let fields =
        ["ProductName", "Region", "ProjectName", "BillingMode", "TransactionType", "InstanceId"];
    let line = fields.into_iter().fold(BillLine::new("1"), |line, field| line.with(field, MARKUP));
    sandbox.set_bill(uin, month, vec![line]);
    let app = TestApp::on(sandbox).await;
    let (mut browser, uin) = (app.signed_in("admin").await, uin.to_string());
    app.installation.add_user("viewer").await;

    let who = [("connection", "main"), ("uin", uin.as_str())];
    let credit = |amount| {
        [
            &who[..],
            &[("is_reclaim", "false"), ("key", MARKUP), ("amount", amount), ("reason", MARKUP)],
            &[("earlier_allocations", "0"), ("leaves_nothing", "false")],
        ]
        .concat()
    };
    let remark = [&who[..], &[("remark", MARKUP)]].concat();
    let keys =
        ["name", "kind", "key_id", "secret", "token", "endpoint"].map(|field| (field, MARKUP));
    app.sandbox.inject("ModifyClientRemark", 1, Fault::Error(MARKUP.into()));
    let mut echoing = Vec::new();
    for (action, fields) in [
        ("review-credit", credit(MARKUP)),
        ("review-credit", credit("5")),
        ("move-credit", credit("5")),
        ("set-remark", remark.clone()),
        ("set-remark", remark),
        ("invite-user", vec![("username", MARKUP), ("proof", PASSWORD), ("role", MARKUP)]),
        ("save-connection", keys.to_vec()),
    ] {
        echoing.push(browser.submit(action, &fields).await);
    }
    echoing.push(
        browser.get(&format!("/c/main/customers?q={MARKUP_IN_URL}&sort={MARKUP_IN_URL}")).await,
    );
    let mut guest = app.guest();
    guest.sign_in(MARKUP, MARKUP).await;
    echoing.push(guest.get(&format!("/login?next={MARKUP_IN_URL}")).await);
    for (path, lowest_role) in pages(&app) {
        if lowest_role != "admin" {
            echoing.push(browser.get(&path).await);
        }
    }
    for page in echoing {
        assert!(!page.shows("&lt;xss&gt;").html.contains("<xss"), "{}", page.html);
        let policy = page.headers["content-security-policy"].to_str().unwrap();
        assert!(policy.contains("'nonce-") && !policy.contains("unsafe-inline"), "{policy}");
    }
}

#[tokio::test]
async fn each_connection_shows_its_own_customers_and_the_last_one_is_remembered() {
    let (app, other) = (TestApp::start().await, other_sandbox().await);
    other.edit_customer(other.customers()[0].uin, |customer| {
        customer.name = "Only over here".to_owned()
    });
    app.installation.connect("other", &other).await;
    app.installation.run("sync --connection other", "").await.succeeded();
    let mut browser = app.signed_in("admin").await;

    assert!(!browser.get("/c/main/customers").await.html.contains("Only over here"));
    browser
        .get("/c/other/customers")
        .await
        .shows("Only over here")
        .shows("href=\"/c/main/customers\"");
    assert_eq!(browser.get("/").await.location, "/c/other");
    browser
        .submit("remove-connection", &[("name", "other"), ("proof", PASSWORD)])
        .await
        .shows("Removed other");
    assert_eq!(browser.get("/").await.location, "/c/main");
}

#[tokio::test]
async fn markup_in_a_request_a_batch_a_rule_or_a_channel_stays_text() {
    let (sandbox, markup) = (small_sandbox().await, "</textarea><xss>&amp;");
    let uin = sandbox.customers()[0].uin;
    sandbox.edit_customer(uin, |customer| customer.name = markup.to_owned());
    let app = TestApp::on(sandbox).await;
    let (mut clerk, mut admin) = (app.signed_in("finance").await, app.signed_in("admin").await);
    app.sandbox.inject(ALLOCATE, 1, Fault::LoseReplyAndRemark);
    let body = serde_json::json!({ "uin": uin, "amount": "1", "reason": markup });
    let (_, unknown) = app.api_of("finance").await.allocate("key", &body).await;
    admin.set_threshold("0").await;

    let preview =
        clerk.upload(markup, &format!("UIN\tAmount\tReason\n{uin}\t5\t{markup}"), "", "").await;
    let (batch, id, uin) =
        (clerk.confirm_batch(&preview).await, preview.field("id").to_owned(), uin.to_string());
    let rule = [
        ("connection", "main"),
        ("uin", &uin),
        ("below", "1"),
        ("target", "2"),
        ("monthly_cap", "3"),
        ("reason", markup),
    ];
    let channel = [
        ("medium", "email"),
        ("name", markup),
        ("address", "a@b.example"),
        ("topics[sync]", "sync"),
        ("language", "en"),
        ("proof", PASSWORD),
    ];
    let overlong = markup.repeat(20);
    let mut seen = vec![
        preview,
        clerk.upload("", "", &format!("UIN\tAmount\n{markup}\t{markup}"), "").await,
        clerk.upload("both.csv", "x", markup, "").await,
        clerk.submit("set-top-up-rule", &rule).await,
        clerk.submit("set-top-up-rule", &[&rule[..], &[("step", "confirm")]].concat()).await,
        admin.submit("save-channel", &channel).await,
        admin
            .submit(
                "decide-request",
                &[("id", &id), ("is_approved", "false"), ("comment", &overlong)],
            )
            .await,
        admin
            .submit("decide-request", &[("id", &id), ("is_approved", "false"), ("comment", markup)])
            .await,
    ];
    let settle = format!("/c/main/allocations/{}/settle", unknown["id"].as_str().unwrap());
    let lists = [
        "/c/main/batches",
        "/c/main/top-ups",
        "/approvals?show=ended",
        "/attention",
        "/alerts",
        "/audit",
    ];
    for path in [&batch[..], &format!("/approvals/{id}"), &settle].into_iter().chain(lists) {
        seen.push(admin.get(path).await);
    }
    for page in seen {
        assert!(!page.shows("&lt;/textarea&gt;&lt;xss&gt;&amp;amp;").html.contains("<xss>"));
    }
}
