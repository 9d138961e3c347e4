//! The pages of onboarding, suspension, vouchers, sub-resellers, discount policies and search.

use sandbox::{Fault, Quirks, VERIFY_CODE};

use crate::harness::{Browser, Seen, Sheet, TestApp, this_month};

const MARKUP: &str = "=1+1</textarea><xss>&amp;";
const ESCAPED: &str = "&lt;/textarea&gt;&lt;xss&gt;&amp;amp;";
const THEIR_PASSWORD: &str = "Kestrel&42!";

/// Waits for the background work that fills the two mirrors.
async fn signed_in(app: &TestApp, role: &str) -> Browser {
    let mut browser = app.signed_in(role).await;
    for list in ["/c/main/sub-resellers", "/c/main/vouchers"] {
        browser.wait_until_updated(list).await;
    }
    browser
}

/// Returns the page of the second step.
async fn begin_sign_up(browser: &mut Browser, name: &str) -> Seen {
    let details = [
        ("account_type", "company"),
        ("name", name),
        ("email", "it@kestrel.example"),
        ("country", "HK"),
        ("phone", "55500142"),
        ("industry", "kghy_0101"),
        ("remark", name),
        ("credit", ""),
        ("reason", ""),
    ];
    browser.fill("/c/main/customers/new", &details).await
}

async fn confirm(browser: &mut Browser, step: &Seen, code: &str) -> Seen {
    let typed = [("code", code), ("password", THEIR_PASSWORD), ("confirmation", THEIR_PASSWORD)];
    let posted = browser.post_form(step, &typed).await;
    browser.get(&posted.location).await
}

/// Each page with the lowest role that may open it, and the tables that it exports.
fn pages(app: &TestApp) -> Vec<(String, &'static str, &'static [&'static str])> {
    let customer = format!("/c/main/customers/{}", app.uin());
    let sub_reseller = format!("/c/main/sub-resellers/{}", app.sandbox.sub_resellers()[0].uin);
    let (voucher, applicant) =
        (app.sandbox.vouchers()[0].id, app.sandbox.pending_sub_resellers()[0]);
    vec![
        ("/c/main/onboarding".into(), "viewer", &["pending-customers", "pending-sub-resellers"]),
        (format!("/c/main/onboarding/applicants/sub_reseller/{applicant}"), "viewer", &[]),
        ("/c/main/sub-resellers".into(), "viewer", &["sub-resellers"]),
        (sub_reseller.clone(), "viewer", &[]),
        (format!("{sub_reseller}?show=customers"), "viewer", &["customers"]),
        ("/c/main/vouchers".into(), "viewer", &["vouchers"]),
        ("/c/main/vouchers?show=expiring".into(), "viewer", &["vouchers"]),
        ("/c/main/vouchers?show=customers".into(), "viewer", &["customers"]),
        (format!("/c/main/vouchers/{voucher}"), "viewer", &["uses"]),
        (format!("{customer}/vouchers"), "viewer", &["vouchers", "balances"]),
        ("/c/own/vouchers".into(), "viewer", &["vouchers"]),
        (format!("/c/own/vouchers/{voucher}"), "viewer", &["uses"]),
        ("/c/main/discounts?code=GamingPolicy2026".into(), "viewer", &["products"]),
        ("/search?q=e".into(), "viewer", &[]),
        ("/c/main/customers/new".into(), "finance", &[]),
        ("/c/main/onboarding/invite/customer".into(), "finance", &[]),
        (format!("{customer}/suspend"), "finance", &[]),
        (format!("{customer}/resume"), "finance", &[]),
        (format!("{customer}/notes/new"), "finance", &[]),
        (format!("{sub_reseller}/allocate"), "finance", &[]),
        (format!("{sub_reseller}/reclaim"), "finance", &[]),
    ]
}

#[tokio::test]
async fn each_page_opens_only_for_its_roles_in_both_languages_and_exports_its_tables() {
    let app = TestApp::distributor(|_| {}).await;
    let (mut viewer, mut chinese) =
        (signed_in(&app, "viewer").await, app.signed_in("finance").await);
    chinese.headers.push(("accept-language", "zh"));
    for (path, lowest_role, tables) in pages(&app) {
        assert!(app.guest().get(&path).await.location.starts_with("/login?next="), "{path}");
        let page = chinese.get(&path).await;
        assert_eq!(
            page.shows("退出登录").lacks("Unknown localization").lacks("RequestId").status,
            200,
            "{path}"
        );
        let page = viewer.get(&path).await;
        assert_eq!(page.status, if lowest_role == "viewer" { 200 } else { 403 }, "{path}");
        for table in tables {
            page.shows(&format!("export={table}&amp;format=csv"));
            let joint = if path.contains('?') { '&' } else { '?' };
            let file = viewer.get(&format!("{path}{joint}export={table}&format=csv")).await;
            assert!(
                file.file_name().ends_with(".csv") && !Sheet::read(&file.bytes).rows.is_empty(),
                "{path}"
            );
        }
    }
    viewer.get("/search?q=new").await.lacks("New customer");
    chinese.get("/search?q=new").await.shows("新建客户");
}

#[tokio::test]
async fn a_page_that_a_connection_cannot_use_says_why_and_what_to_ask_for() {
    let app = TestApp::start().await;
    app.installation
        .connect_as("own", "tencent-customer", app.sandbox.customer_keys(), &app.sandbox)
        .await;
    app.installation
        .connect_as("wrong", "tencent-customer", app.sandbox.partner_keys(), &app.sandbox)
        .await;
    app.sandbox.set_quirks(Quirks { off_allowlist: true, ..Quirks::default() });
    let mut browser = signed_in(&app, "finance").await;
    let allow =
        |action: &str| format!("Ask your channel manager at Tencent Cloud to allow {action}");

    browser
        .get("/c/main/sub-resellers")
        .await
        .shows("lists this account as a reseller")
        .shows("about becoming one");
    browser
        .get("/c/main/onboarding")
        .await
        .shows(&allow("QueryPendingClientsV2"))
        .lacks("sub-reseller");
    browser.get("/c/main/discounts?code=x").await.shows(&allow("QueryPolicyProductListByCode"));
    browser.get("/c/own/sub-resellers").await.shows("sub-resellers a distributor");
    browser.get("/c/wrong/vouchers").await.shows("only to a customer");
    let invited =
        browser.fill("/c/main/onboarding/invite/customer", &[("email", "a@b.example")]).await;
    invited.shows(&allow("CreateAndSendClientInvitationMail")).shows("a@b.example");
    let typed = [("reason", "Overdue"), ("name", &*app.sandbox.customers().remove(0).name)];
    browser
        .fill(&format!("/c/main/customers/{}/suspend", app.uin()), &typed)
        .await
        .shows(&allow("ForceQN"));
    let step = begin_sign_up(&mut browser, "Kestrel").await;
    confirm(&mut browser, &step, VERIFY_CODE).await.shows(&allow("CreateAccount"));
}

#[tokio::test]
async fn a_customers_password_is_in_no_page_session_or_log() {
    let app = TestApp::distributor(|_| {}).await;
    let mut browser = app.signed_in("finance").await;
    let step = begin_sign_up(&mut browser, "Kestrel").await;
    // Its failure stays in the session, since no page is opened after it.
    let typed =
        [("code", "654321"), ("password", THEIR_PASSWORD), ("confirmation", THEIR_PASSWORD)];
    browser.post_form(&step, &typed).await;
    let stored = app.installation.storage.dump().await;
    assert!(stored.contains("does not accept this code"));

    app.sandbox.inject("CreateAccount", 1, Fault::LoseRequest);
    let lost = confirm(&mut browser, &step, VERIFY_CODE).await;
    let done = confirm(&mut browser, lost.shows("No account was found"), VERIFY_CODE).await;
    done.shows("Opened an account for Kestrel");
    let audit = browser.get("/audit?topic=onboarding").await;
    audit.shows("Account opened");
    for text in [
        stored,
        app.installation.storage.dump().await,
        lost.html,
        done.html,
        audit.html,
        app.server.log(),
    ] {
        assert!(!text.contains("Kestrel&") && !text.contains("Kestrel%26"), "{text}");
    }
}

#[tokio::test]
async fn a_suspended_customer_is_marked_on_every_list() {
    let app = TestApp::distributor(|sandbox| {
        sandbox.edit_customer(sandbox.customers()[0].uin, |customer| customer.suspended = true);
        crate::harness::spend_yesterday(sandbox);
    })
    .await;
    let (mut browser, uin) = (signed_in(&app, "admin").await, app.uin());
    browser.set_threshold("0").await;
    let preview = browser.upload("", "", &format!("UIN\tAmount\n{uin}\t5"), "Prepayment").await;
    let batch = browser.confirm_batch(&preview).await;
    let rule = [
        ("below", "1"),
        ("target", "2"),
        ("monthly_cap", "3"),
        ("reason", "x"),
        ("step", "confirm"),
    ];
    browser.fill(&format!("/c/main/customers/{uin}/top-up"), &rule).await;
    let bills = format!("/c/main/bills/{}", this_month().previous());
    let mut seen = vec![preview];
    for path in [
        "/c/main",
        "/c/main/customers",
        "/c/main/top-ups",
        "/c/main/vouchers",
        "/c/main/vouchers?show=customers",
        "/approvals",
        &format!("/search?q={uin}"),
        &batch,
        &bills,
        &format!("{bills}/files"),
    ] {
        seen.push(browser.get(path).await);
    }
    for page in seen {
        assert!(page.content().contains("class=\"badge bad\">Suspended<"), "{}", page.content());
    }
}

#[tokio::test]
async fn markup_from_a_user_or_the_vendor_stays_text() {
    let app = TestApp::distributor(|sandbox| {
        sandbox.edit_customer(sandbox.customers()[0].uin, |customer| customer.name = MARKUP.into());
        sandbox.edit_sub_reseller(sandbox.sub_resellers()[0].uin, |one| one.name = MARKUP.into());
        sandbox.edit_voucher(sandbox.vouchers()[0].id, |one| one.status = MARKUP.into());
    })
    .await;
    let (mut browser, customer) =
        (signed_in(&app, "finance").await, format!("/c/main/customers/{}", app.uin()));
    browser.fill("/c/main/onboarding/invite/customer", &[("email", "a@b.example")]).await;
    let applicant = format!(
        "/c/main/onboarding/applicants/customer/{}",
        app.sandbox.accept_invitation("a@b.example", MARKUP)
    );
    let (too_long, voucher) = (MARKUP.repeat(100), app.sandbox.vouchers()[0].id);
    let mut seen = vec![
        begin_sign_up(&mut browser, MARKUP).await,
        browser.fill(&applicant, &[("is_approved", "false"), ("reason", &too_long)]).await,
        browser.fill(&format!("{customer}/notes/new"), &[("text", &too_long)]).await,
        browser.fill(&format!("{customer}/notes/new"), &[("text", MARKUP)]).await,
        browser.fill(&format!("{customer}/suspend"), &[("reason", MARKUP), ("name", MARKUP)]).await,
    ];
    for path in [
        "/c/main/onboarding",
        "/c/main/sub-resellers",
        &format!("/c/main/sub-resellers/{}", app.sandbox.sub_resellers()[0].uin),
        "/c/main/vouchers",
        "/c/own/vouchers",
        &format!("/c/main/vouchers/{voucher}"),
        &format!("{customer}/vouchers"),
        "/search?q=xss",
        "/c/main/discounts?code=%3C%2Ftextarea%3E%3Cxss%3E%26amp%3B",
        "/audit",
    ] {
        seen.push(browser.get(path).await);
    }
    for page in seen {
        assert!(!page.shows(ESCAPED).html.contains("<xss>"), "{}", page.html);
    }
    let file = browser.get("/c/main/sub-resellers?find=xss&export=sub-resellers&format=csv").await;
    assert_eq!(Sheet::read(&file.bytes).texts("Sub-reseller"), [format!("'{MARKUP}")]);
}
