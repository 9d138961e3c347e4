//! The sandbox refuses what the vendor would, and repeats itself for a seed.
#![cfg(test)]

use std::sync::{Arc, Mutex};

use cloud::{Access, Clock, Priority, Route, Transport, tencent::partner::Partner};
use jiff::{SignedDuration, Timestamp};
use model::Month;
use sandbox::{Keys, Options, Sandbox};

const NOW: Timestamp = Timestamp::constant(1_794_715_200, 0);

async fn frozen(seed: u64) -> Sandbox {
    Sandbox::start(Options { seed, now: Arc::new(|| NOW), ..Options::default() }).await.unwrap()
}

fn client(sandbox: &Sandbox, keys: Keys, clock_error_minutes: i64) -> Partner {
    let clock = Clock::starting_at(NOW + SignedDuration::from_mins(clock_error_minutes));
    let transport = Transport::new(clock, None, Transport::DEFAULT_TIMEOUT).unwrap();
    let keys = cloud::Keys { id: keys.key_id.into(), secret: keys.secret.into(), token: None };
    let route = Route { endpoint: Some(sandbox.endpoint().parse().unwrap()), ..Route::default() };
    Partner::new(Access { transport, keys, route, priority: Priority::Person })
}

/// The code that a write is refused with. A refused write must change nothing.
async fn refusal(sandbox: &Sandbox, client: &Partner) -> Option<String> {
    let before = sandbox.customers();
    let failure = client
        .allocate(before[0].uin, "1".parse().unwrap(), "", jiff::Timestamp::MAX)
        .await
        .err()?;
    assert_eq!(sandbox.customers(), before);
    Some(failure.code.unwrap())
}

#[tokio::test]
async fn a_wrong_signature_is_refused() {
    let sandbox = frozen(1).await;
    let mistyped = client(&sandbox, Keys { secret: "wrong".into(), ..sandbox.partner_keys() }, 0);
    assert_eq!(refusal(&sandbox, &mistyped).await.unwrap(), "AuthFailure.SignatureFailure");
}

#[tokio::test]
async fn a_signature_is_good_for_five_minutes_either_side() {
    let (sandbox, expired) = (frozen(1).await, Some("AuthFailure.SignatureExpire"));
    for (minutes, code) in [(-6, expired), (-4, None), (4, None), (6, expired)] {
        let skewed = client(&sandbox, sandbox.partner_keys(), minutes);
        assert_eq!(refusal(&sandbox, &skewed).await.as_deref(), code, "{minutes}");
    }
}

#[tokio::test]
async fn a_customers_key_may_not_call_a_partner_action() {
    let sandbox = frozen(1).await;
    let customer = client(&sandbox, sandbox.customer_keys(), 0);
    assert_eq!(refusal(&sandbox, &customer).await.unwrap(), "UnauthorizedOperation.UinNoAuth");
}

#[tokio::test]
async fn the_sixth_call_of_an_action_within_a_second_is_refused() {
    let time = Arc::new(Mutex::new(NOW));
    let vendor_time = time.clone();
    let now = Arc::new(move || *vendor_time.lock().unwrap());
    let sandbox = Sandbox::start(Options { now, ..Options::default() }).await.unwrap();
    let partner = client(&sandbox, sandbox.partner_keys(), 0);
    for _ in 0..5 {
        assert_eq!(refusal(&sandbox, &partner).await, None);
    }
    *time.lock().unwrap() += SignedDuration::from_millis(999);
    assert_eq!(refusal(&sandbox, &partner).await.unwrap(), "RequestLimitExceeded");
    partner.credit_pool().await.unwrap();
    *time.lock().unwrap() += SignedDuration::from_millis(1);
    assert_eq!(refusal(&sandbox, &partner).await, None);
}

#[tokio::test]
async fn one_seed_gives_the_same_keys_customers_and_bills_and_another_does_not() {
    let contents = async |seed| {
        let sandbox = frozen(seed).await;
        let (keys, customers) = (sandbox.partner_keys(), sandbox.customers());
        let partner = client(&sandbox, keys.clone(), 0);
        let bill = partner.bill(customers[0].uin, Month::containing(NOW)).next().await;
        (keys, customers, bill.unwrap().unwrap())
    };
    let (first, other) = (contents(7).await, contents(8).await);
    assert_eq!(contents(7).await, first);
    assert!(first.0 != other.0 && first.1 != other.1 && first.2 != other.2);
}
