//! Rows of the first schema that later migrations rework.

use desk::{Desk, Settings, bills::Dimension, credit::State};
use strum::IntoEnumIterator;

use crate::harness::*;

/// A database as the first version left it, with the first customer and then `rows`.
async fn stored_by_first_schema(world: &World, rows: &str) -> (Desk, Storage) {
    let (old, uin) = (Storage::new().await, world.uin);
    let schema = old.in_dialect(include_str!("../../../migrations/0001_foundation.sql"));
    old.execute(&format!(
        "{schema} CREATE TABLE schema_versions (version BIGINT PRIMARY KEY); INSERT INTO schema_versions VALUES (1);
         INSERT INTO connections (name, folded_name, kind, sealed_keys, created_at) VALUES ('main', 'main', 'tencent-partner', '', 0);
         INSERT INTO customers (connection_id, uin) VALUES (1, {uin}); {rows}"
    ))
    .await;
    let desk = Desk::open(Settings { clock: world.clock.clone(), ..old.settings() }).await.unwrap();
    let (endpoint, keys) = (world.sandbox.endpoint(), typed(world.sandbox.partner_keys()));
    desk.change_connection(&world.operator, CONNECTION, &TypedRoute::to(&endpoint), &keys)
        .await
        .unwrap();
    (desk, old)
}

#[tokio::test]
async fn bills_stored_by_the_first_schema_open_in_every_view() {
    let world = World::synced().await;
    let (uin, now) = (world.uin, world.desk.now().as_microsecond());
    let settled_at = month(10).starts_at().as_microsecond() + 1;
    let line = |ordinal: u8, settled_at: &str| {
        format!(
            "(1, {ordinal}, {settled_at}, 'Disk', 'R', 'P', 'M', 'T', 'ins-1', 'USD', 9, 1, 5, '{{\"TransactionId\": \"7\"}}')"
        )
    };
    let rows = format!(
        "INSERT INTO bill_copies (connection_id, started_at) VALUES (1, {now});
         INSERT INTO bill_lines VALUES {}, {};
         INSERT INTO customer_bills VALUES (1, '2026-10', {uin}, 1, {now}, 2, NULL)",
        line(0, &settled_at.to_string()),
        line(1, "NULL"),
    );
    let (desk, _storage) = stored_by_first_schema(&world, &rows).await;
    let world = World { desk, ..world };
    world.desk.sweep().await.unwrap();
    for by in Dimension::iter() {
        let all = world.summary(month(10), by).await.overall.remove(0);
        assert_eq!(
            (all.line_count, all.discount.units(), all.total.amount.units()),
            (2, 6, 10),
            "{by}"
        );
    }
    assert_eq!(world.summary(month(10), Dimension::Day).await.groups[1].name, "2026-10-01");
    assert_eq!(world.lines(month(10)).await[1].other_fields.get("TransactionId"), Some("7"));
}

#[tokio::test]
async fn allocations_stored_by_the_first_schema_keep_their_order_and_go_on() {
    let world = World::synced().await;
    let (uin, now) = (world.uin, world.desk.now().as_microsecond());
    let row = |id: &str, dollars: i64| {
        format!(
            "('{id}', 1, '{id}', {uin}, {dollars}00000000, 'Old', 'clerk', 'api', 'queued', {now}, {now})"
        )
    };
    let rows = format!(
        "INSERT INTO allocations (id, connection_id, idempotency_key, uin, amount, reason, requester, via, state, created_at, due_at)
         VALUES {}, {}",
        row("RD-00000000000B", 100),
        row("RD-00000000000A", -30),
    );
    let (desk, _storage) = stored_by_first_schema(&world, &rows).await;
    desk.work_on_allocations().await.unwrap();
    for (id, total_after) in [("RD-00000000000B", "10100"), ("RD-00000000000A", "10070")] {
        let sent = desk.allocation(&world.operator, CONNECTION, id).await.unwrap();
        assert_eq!((sent.state, sent.total_after), (State::Applied, Some(usd(total_after))));
    }
}
