use sandbox::{BillLine, Fault};

use crate::harness::{Browser, Installation, PASSWORD, small_sandbox, this_month};

#[tokio::test]
async fn wrong_usage_exits_2_and_a_failure_exits_1_with_the_reason() {
    let installation = Installation::new().await;
    installation.add_user("admin").await;
    let connection = "connection add x --kind tencent-partner --key-id k --secret-stdin";
    for (arguments, stdin, code, reason) in [
        ("user add x --role viewer", "", 2, "--password-stdin"),
        (
            "user add x --role owner --password-stdin",
            PASSWORD,
            2,
            "viewer, finance, approver, admin",
        ),
        ("sync --month 2026-13", "", 2, "YYYY-MM"),
        ("demo --listen 192.0.2.1:80", "", 2, "loopback only"),
        ("sandbox --listen 192.0.2.1:80", "", 2, "loopback only"),
        ("serve --public-url https://desk.example/path", "", 2, "no path"),
        ("user add x --role viewer --password-stdin", "", 1, "empty"),
        ("user add x --role viewer --password-stdin", "short\n", 1, "at least 12"),
        ("user add ADMIN --role viewer --password-stdin", PASSWORD, 1, "already in use"),
        ("token create nobody", "", 1, "no user"),
        ("sync --connection nowhere", "", 1, "no connection"),
        (&format!("{connection} --endpoint http://vendor.example"), "s", 1, "Use https"),
        ("sync --database-url mysql://u:hush@127.0.0.1/x", "", 1, "postgres://"),
    ] {
        let finished = installation.run(arguments, stdin).await;
        assert_eq!((finished.code, finished.stdout.as_str()), (code, ""), "{arguments}");
        assert!(finished.stderr.contains(reason), "{arguments}: {}", finished.stderr);
        assert!(!finished.stderr.contains("hush"));
    }
}

#[tokio::test]
async fn a_password_saved_on_windows_signs_in() {
    let installation = Installation::new().await;
    let as_saved = format!("\u{feff}{PASSWORD}\r\n");
    installation.run("user add 王 --role admin --password-stdin", &as_saved).await.succeeded();
    let server = installation.serve(&[]).await;
    assert_eq!(Browser::new(&server.url).sign_in("王", PASSWORD).await.location, "/");
}

#[tokio::test]
async fn sync_prints_each_total_and_exits_1_while_anything_is_incomplete() {
    let (installation, sandbox) = (Installation::new().await, small_sandbox().await);
    let month = this_month();
    for customer in sandbox.customers() {
        sandbox.set_bill(customer.uin, month, vec![BillLine::new("14")]);
    }
    let keys = sandbox.temporary_keys();
    let secret_and_token = format!("{}\n{}\n", keys.secret, keys.token.unwrap());
    installation.connect_with("main", &sandbox, &keys.key_id, &secret_and_token).await;

    sandbox.inject("DescribeCustomerBillDetail", 1, Fault::Error("InvalidParameter".into()));
    let partial = installation.run("sync", "").await;
    assert_eq!(partial.code, 1);
    assert!(partial.stdout.contains(&format!("main: bills {month}: incomplete")), "{partial:?}");
    assert!(partial.stderr.contains("RequestId"));
    assert!(
        partial.stderr.contains("2 of 3 match the vendor's total, 1 incomplete"),
        "{partial:?}"
    );
    let is_named = |uin| partial.stderr.contains(&format!("{uin} could not be read"));
    assert_eq!(sandbox.customers().iter().filter(|one| is_named(one.uin)).count(), 1);

    let calls = sandbox.calls().len();
    let early = installation.run(&format!("sync --month {}", month.next()), "").await;
    assert_eq!((early.code, early.stdout.as_str(), sandbox.calls().len()), (1, "", calls));
    assert!(early.stderr.contains("has not begun"), "{early:?}");

    let whole = installation.run(&format!("sync --connection main --month {month}"), "").await;
    assert_eq!(whole.succeeded(), format!("main: customers: 3\nmain: bills {month}: $42.00\n"));
}

#[tokio::test]
async fn sync_exits_1_for_cost_that_it_cannot_read_unless_the_key_may_not() {
    let (installation, sandbox) = (Installation::new().await, small_sandbox().await);
    installation.connect("main", &sandbox).await;
    let month = this_month();
    for (error, code) in [("UnauthorizedOperation.CamNoAuth", 0), ("InvalidParameter", 1)] {
        sandbox.inject("DescribeBillDetail", 1, Fault::Error(error.into()));
        let finished = installation.run(&format!("sync --month {month}"), "").await;
        assert_eq!(finished.code, code, "{finished:?}");
        assert!(finished.stderr.contains(&format!("main: costs {month}: ")), "{finished:?}");
    }
}

#[tokio::test]
async fn one_broken_connection_does_not_stop_the_sync_of_another() {
    let (installation, sandbox) = (Installation::new().await, small_sandbox().await);
    installation.connect_with("broken", &sandbox, "AKIDunknown", "secret").await;
    installation.connect("working", &sandbox).await;
    let finished = installation.run("sync", "").await;
    assert_eq!(finished.code, 1);
    assert!(finished.stdout.starts_with("broken: customers: incomplete\nworking: customers: 3\n"));
    assert!(finished.stderr.contains("does not accept the key"));
}

#[tokio::test]
async fn a_sync_beside_a_syncing_server_is_never_throttled() {
    let (installation, sandbox) = (Installation::new().await, small_sandbox().await);
    installation.connect("main", &sandbox).await;
    let _server = installation.serve(&[]).await;
    let (first, second) = tokio::join!(installation.run("sync", ""), installation.run("sync", ""));
    assert_eq!(first.succeeded(), second.succeeded());
    let calls = sandbox.calls();
    assert!(calls.iter().filter(|call| call.action == "DescribeCustomerBillDetail").count() > 6);
    assert_eq!(calls.iter().find(|call| call.error.is_some()), None);
}
