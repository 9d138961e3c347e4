//! SIGTERM in the middle of work.

use std::time::Duration;

use access::Actor;
use connections::runs::Part;
use credit::allocations::State;
use reqwest::Method;
use sandbox::{Fault, Sandbox};
use serde_json::Value;
use tokio::{
    io::copy_bidirectional,
    net::{TcpListener, TcpStream},
    sync::watch,
};

use crate::{
    api::change,
    harness::{Installation, TestApp, client, eventually, small_sandbox},
};

/// A way to the sandbox on which new connections wait while the switch is off.
async fn gate(sandbox: &Sandbox) -> (String, watch::Sender<bool>) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let endpoint = format!("http://{}", listener.local_addr().unwrap());
    let (vendor, (switch, is_open)) =
        (sandbox.endpoint().replace("http://", ""), watch::channel(true));
    tokio::spawn(async move {
        while let Ok((mut caller, _)) = listener.accept().await {
            let (vendor, mut is_open) = (vendor.clone(), is_open.clone());
            tokio::spawn(async move {
                let _ = is_open.wait_for(|is_open| *is_open).await;
                copy_bidirectional(&mut caller, &mut TcpStream::connect(vendor).await?).await
            });
        }
    });
    (endpoint, switch)
}

#[tokio::test]
async fn an_allocation_on_its_way_ends_as_applied_whether_or_not_its_caller_still_waits() {
    for caller_waits in [true, false] {
        let (sandbox, installation) = (small_sandbox().await, Installation::new().await);
        let (keys, (endpoint, switch)) = (sandbox.partner_keys(), gate(&sandbox).await);
        let add = format!(
            "connection add main --kind tencent-partner --key-id {} --secret-stdin --endpoint {endpoint}",
            keys.key_id
        );
        installation.run(&add, &keys.secret).await.succeeded();
        let desk = installation.open().await;
        let actor = Actor::command_line("test");
        desk.sync(&actor, "main", Part::Customers).await.unwrap();
        let mut app = TestApp { server: installation.serve(&[]).await, installation, sandbox };
        let has_one = async |state| {
            desk.allocations_by_state(&actor).await.unwrap().contains(&(state, 1)).then_some(())
        };

        let request = app.api_user("finance").await.request(Method::POST, "allocations");
        switch.send_replace(false);
        let request = request.header("idempotency-key", "key").json(&change(&app, "100"));
        let answer = tokio::spawn(request.send());
        eventually(async || has_one(State::Sending).await).await;
        if !caller_waits {
            answer.abort();
        }
        app.server.terminate();
        let health = format!("{}/healthz", app.server.url);
        eventually(async || client().get(&health).send().await.err()).await;
        // Time for a server that does not wait to exit.
        tokio::time::sleep(Duration::from_millis(300)).await;
        switch.send_replace(true);

        if caller_waits {
            let answer: Value = answer.await.unwrap().unwrap().json().await.unwrap();
            assert_eq!(answer["state"], "applied");
        }
        assert!(app.server.ended().await.success());
        assert!(has_one(State::Applied).await.is_some(), "{}", app.server.log());
        assert_eq!((app.total_at_vendor().as_str(), app.writes_at_vendor()), ("10100.00", 1));
    }
}

#[tokio::test]
async fn a_sync_under_way_is_dropped_and_its_lease_given_back() {
    let (sandbox, installation) = (small_sandbox().await, Installation::new().await);
    installation.connect("main", &sandbox).await;
    sandbox.inject("*", usize::MAX, Fault::Hang);
    let mut server = installation.serve(&[]).await;
    let leases = async || installation.storage.count("SELECT COUNT(*) FROM leases").await;
    eventually(async || (leases().await > 0).then_some(())).await;

    server.terminate();
    assert!(server.ended().await.success());
    assert_eq!(leases().await, 0);
    assert_eq!(installation.storage.count("SELECT COUNT(*) FROM nodes").await, 0);
}
