use std::{pin::pin, time::Duration};

use access::audit::{Action, Topic};
use connections::TypedKeys;
use credit::allocations::State;
use desk::{Desk, Settings};
use model::Cause;
use sandbox::Fault;

use crate::harness::*;

pub fn error(code: &str) -> Fault {
    Fault::Error(code.to_owned())
}

#[tokio::test]
async fn a_business_refusal_is_final_and_holds_nothing_back() {
    let world = World::synced().await;
    let too_much = world.allocate("first", "-20000").await;
    assert_eq!(too_much.state, State::Refused);
    assert!(too_much.request_id.is_some());
    let code = too_much.failure.unwrap().code.unwrap();
    assert_eq!(code, "InvalidParameterValue.CreditAmountOutOfRange");
    world.work_later().await;
    assert_eq!(world.allocate("second", "1").await.state, State::Applied);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10001"), 2));
}

#[tokio::test]
async fn what_certainly_did_not_run_is_queued_and_sent_again() {
    let world = World::synced().await;
    for (fault, cause) in [
        (error("RequestLimitExceeded"), Cause::Throttled),
        (Fault::Status(429), Cause::Throttled),
        (error("AuthFailure.SignatureExpire"), Cause::WrongClock),
        (error("AuthFailure.SignatureFailure"), Cause::WrongKey),
    ] {
        world.sandbox.inject(ALLOCATE, 1, fault.clone());
        let waiting = world.allocate(&format!("{fault:?}"), "100").await;
        assert_eq!((waiting.state, waiting.failure.clone().unwrap().cause), (State::Queued, cause));
        world.work_later().await;
        let sent = world.reload(&waiting).await;
        assert_eq!((sent.state, sent.failure), (State::Applied, None), "{fault:?}");
    }
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10400"), 8));
}

#[tokio::test]
async fn allocations_wait_out_an_unreachable_vendor_and_then_go_in_order() {
    let (world, closed) = (World::synced().await, ClosedPort::new());
    let point_at = async |endpoint: String| {
        let keys = TypedKeys::default();
        world.reconnect(&endpoint, &keys).await;
    };
    point_at(closed.endpoint()).await;
    let first = world.allocate("first", "100").await;
    assert_eq!((first.state, first.failure.unwrap().cause), (State::Queued, Cause::Unreachable));
    assert_eq!(world.allocate("second", "-30").await.state, State::Queued);

    point_at(world.sandbox.endpoint()).await;
    world.work_later().await;
    let history = world.sandbox.customer(world.uin).unwrap().history;
    let totals: Vec<_> = history.iter().map(|entry| entry.credit_after.total).collect();
    assert!(totals.ends_with(&["10000", "10100", "10070"].map(usd)), "{totals:?}");
}

#[tokio::test]
async fn an_allocation_whose_reply_is_lost_is_found_in_history_and_never_resent() {
    let world = World::synced().await;
    let internal_error = Fault::ErrorAfterRunning("InternalError".into());
    for fault in [Fault::LoseReply, Fault::Garble, Fault::Oversize, internal_error] {
        world.sandbox.edit_customer(world.uin, |customer| customer.credit = credit("10", "10"));
        world.sandbox.inject(ALLOCATE, 1, fault.clone());
        let key = format!("{fault:?}");
        assert_eq!(world.allocate(&key, "100").await.state, State::Unknown, "{key}");
        world.work_later().await;
        let found = world.allocate(&key, "100").await;
        assert_eq!((found.state, found.total_after), (State::Applied, Some(usd("110"))), "{key}");
        assert_eq!(world.vendor_credit(), credit("110", "110"));
        assert_eq!(world.customer().await.credit, Some(credit("110", "110")));
    }
    assert_eq!(world.calls_to(ALLOCATE), 4);
    let story = [Action::CreditRequested, Action::CreditUnknown, Action::CreditApplied];
    assert_eq!(world.audited(Topic::Credit).await, story.repeat(4));
}

#[tokio::test]
async fn an_allocation_in_doubt_that_history_lacks_stays_unknown_and_is_never_resent() {
    for fault in
        [Fault::LoseRequest, Fault::Status(502), error("InternalError"), error("NewKindOfError")]
    {
        let world = World::synced().await;
        world.sandbox.inject(ALLOCATE, 1, fault.clone());
        world.allocate("form", "100").await;
        world.sandbox.allocate_in_console(world.uin, usd("100"), "Prepayment");
        for _ in 0..2 {
            world.advance_minutes(30).await;
            world.work_later().await;
            assert_eq!(world.allocate("form", "100").await.state, State::Unknown, "{fault:?}");
        }
        assert_eq!(world.calls_to(ALLOCATE), 1, "{fault:?}");
    }
}

#[tokio::test]
async fn a_timeout_leaves_the_allocation_unknown() {
    let world = World::synced().await;
    let settings = Settings { vendor_timeout: Duration::from_millis(500), ..world.settings() };
    let (impatient, change) = (Desk::open(settings).await.unwrap(), world.change("100"));
    world.sandbox.inject(ALLOCATE, 1, Fault::Hang);
    let lost =
        impatient.credit.allocate(&world.operator, CONNECTION, "form", &change).await.unwrap();
    assert_eq!((lost.state, lost.failure.unwrap().cause), (State::Unknown, Cause::NoReply));
}

#[tokio::test]
async fn an_unknown_allocation_holds_back_only_its_customer_and_only_until_it_is_found() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReply);
    world.sandbox.inject("QueryCreditAllocationHistory", usize::MAX, Fault::Status(503));
    world.allocate("first", "100").await;
    let second = world.allocate("second", "5").await;
    world.work_later().await;
    let waiting = world.reload(&second).await;
    assert_eq!((waiting.state, waiting.is_held_back), (State::Queued, true));
    assert_eq!(
        world.desk.credit.open_allocations(&world.operator, CONNECTION).await.unwrap().len(),
        2
    );

    let mut elsewhere = world.change("7");
    elsewhere.uin = world.sandbox.customers()[1].uin.to_string();
    let other = world.desk.credit.allocate(&world.operator, CONNECTION, "third", &elsewhere).await;
    assert_eq!(other.unwrap().state, State::Applied);
    assert_eq!(world.vendor_credit().total, usd("10100"));

    world.sandbox.clear_faults();
    world.work_later().await;
    assert_eq!(world.desk.credit.open_allocations(&world.operator, CONNECTION).await.unwrap(), []);
    assert_eq!(world.vendor_credit().total, usd("10105"));
}

#[tokio::test]
async fn an_allocation_abandoned_while_sending_is_looked_up_by_another_desk_and_not_resent() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, Fault::Hang);
    world.run_until_called(ALLOCATE, pin!(world.allocate("form", "100"))).await;
    let survivor = world.second_desk().await;
    survivor.credit.work_on_allocations().await.unwrap();
    let open = survivor.credit.open_allocations(&world.operator, CONNECTION).await.unwrap();
    assert_eq!(open[0].state, State::Sending);

    world.advance_minutes(1).await;
    survivor.credit.work_on_allocations().await.unwrap();
    assert_eq!(world.reload(&open[0]).await.state, State::Applied);
    let story = [Action::CreditRequested, Action::CreditUnknown, Action::CreditApplied];
    assert_eq!(world.audited(Topic::Credit).await, story);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10100"), 1));
}
