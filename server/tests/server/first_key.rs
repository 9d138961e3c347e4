//! An administrator's first hour, with a vendor that gives less than its documents promise.

use sandbox::{Fault, Options, Quirks, Sandbox};

use crate::harness::*;

#[tokio::test(flavor = "multi_thread")]
async fn a_first_sync_completes_and_the_check_names_each_difference() {
    let options =
        Options { customers: 6, lines: 60, quirks: Quirks::strict(), ..sandbox_options() };
    let (sandbox, installation) =
        (Sandbox::start(options).await.unwrap(), Installation::new().await);
    installation.connect("acme-reseller", &sandbox).await;
    let month = this_month().previous();
    let synced = installation.run(&format!("sync --month {month}"), "").await.succeeded();
    let totals = sandbox.customers().into_iter().map(|one| sandbox.bill_total(one.uin, month));
    let exact = model::Amount::checked_sum(totals).unwrap();
    let total = model::Cash::rounded(exact.into(), model::Currency::USD).unwrap().exact();
    let synced = synced.replace(',', "");
    assert!(
        synced.contains("customers: 6") && synced.contains(&total.to_string()),
        "{total}: {synced}"
    );

    let report = installation.run("connection check acme-reseller", "").await.succeeded();
    let differences =
        report.split("\n\n").find(|part| part.starts_with("Where the vendor differs"));
    assert_eq!(
        Vec::from_iter(differences.unwrap().lines().filter(|line| line.starts_with('-'))),
        [
            "- The vendor allows fewer calls a second than it documents.",
            "- A page past the end of a list is an error, or repeats an earlier one.",
            "- Allocation history does not return remarks.",
        ]
    );
    assert!(report.contains("InvalidParameter.Page") && report.contains("Data[].ClientUin number"));
    assert!(!report.contains("What is lost") && !report.contains("acme-reseller"), "{report}");

    sandbox.inject("*", usize::MAX, Fault::Error("AuthFailure.SignatureFailure".into()));
    let failed = installation.run("connection check acme-reseller", "").await;
    assert!(failed.stdout.contains("The vendor does not accept the key."), "{failed:?}");
    failed.failed_with("cannot be used");
}

#[tokio::test(flavor = "multi_thread")]
async fn the_page_says_what_is_lost_and_what_to_ask_the_vendor_for() {
    let app = TestApp::start().await;
    app.sandbox.set_quirks(Quirks { off_allowlist: true, ..Quirks::default() });
    app.signed_in("approver").await.get("/c/main").await.lacks("Check connection");
    let (mut admin, page) = (app.signed_in("admin").await, "/connections/main/check");
    admin.get("/c/main").await.shows("Check connection");
    admin.get(page).await.shows("has not been checked");
    admin.fill(page, &[]).await;
    let checked = eventually(async || {
        Some(admin.get(page).await).filter(|seen| !seen.html.contains("Checking. This takes"))
    });
    checked
        .await
        .shows("Cannot list applicants and invitations.")
        .shows("to allow QueryPendingClientsV2 for your account")
        .shows("Can read bills.");
    assert_eq!(app.writes_at_vendor(), 0);
}
