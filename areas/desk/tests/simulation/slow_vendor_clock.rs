//! A coincidence that a short simulation seldom meets.

use std::{sync::Arc, time::Duration};

use connections::TypedKeys;
use credit::allocations::State;
use sandbox::{Fault, Options, Sandbox};

use crate::harness::*;

#[tokio::test]
async fn a_request_that_a_slow_vendor_clock_still_accepts_is_never_called_not_applied() {
    let mut world = World::synced().await;
    let ours = world.clock.clone();
    let now = Arc::new(move || ours.now() - Duration::from_secs(285));
    let options = Options { customers: 3, lines: 0, rate_limits: false, now, ..Options::default() };
    world.sandbox = Sandbox::start(options).await.unwrap();
    let (endpoint, keys) = (world.sandbox.endpoint(), TypedKeys::default());
    world.reconnect(&endpoint, &keys).await;

    world.sandbox.inject(ALLOCATE, 1, Fault::DeliverLate(580));
    let late = world.allocate("form", "100").await;
    for minute in 1..=8 {
        world.work_later().await;
        assert_eq!(world.reload(&late).await.state, State::Unknown, "after {minute} minutes");
    }
    world.advance_minutes(1).await;
    world.work_later().await;
    assert_eq!(world.reload(&late).await.state, State::Applied);
    assert_eq!(world.vendor_credit().total, usd("10100"));
}
