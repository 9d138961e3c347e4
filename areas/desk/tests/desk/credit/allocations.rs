use std::{collections::HashSet, pin::pin};

use access::audit::{Action, Topic};
use connections::runs::Part;
use credit::{
    CreditProblem,
    allocations::{CreditChange, Direction, MAX_REASON_CHARS, State},
};
use customers::CustomerProblem;
use futures::future::join_all;
use model::{Problem, Role};
use platform::Error;
use sandbox::Fault;

use crate::harness::*;

#[tokio::test]
async fn the_same_request_twice_moves_credit_once() {
    let world = World::synced().await;
    world.sandbox.edit_customer(world.uin, |customer| customer.credit = credit("10", "10"));
    let first = world.allocate("form", "100").await;
    assert_eq!(world.allocate("form", "100.00").await, first);
    assert_eq!(first.state, State::Applied);
    assert_eq!(world.vendor_credit(), credit("110", "110"));
    assert_eq!(world.customer().await.credit, Some(credit("110", "110")));
}

/// Submits +100 under each key, all at once and to two desks in turn. Returns the distinct ids.
async fn submit_together(world: &World, keys: [&'static str; 8]) -> HashSet<String> {
    let desks = [world.desk.clone(), world.second_desk().await];
    let submissions = keys.into_iter().zip(desks.iter().cycle()).map(|(key, desk)| {
        let (desk, actor, change) = (desk.clone(), world.operator.clone(), world.change("100"));
        tokio::spawn(async move {
            desk.credit.allocate(&actor, CONNECTION, key, &change).await.unwrap()
        })
    });
    let allocations: Vec<_> = join_all(submissions).await.into_iter().map(Result::unwrap).collect();
    assert!(allocations.iter().all(|one| one.state == State::Applied), "{allocations:#?}");
    allocations.into_iter().map(|allocation| allocation.id).collect()
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn eight_simultaneous_submissions_to_two_desks_move_credit_once() {
    let world = World::synced().await;
    assert_eq!(submit_together(&world, ["form"; 8]).await.len(), 1);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10100"), 1));
    let expected = [Action::CreditRequested, Action::CreditApplied];
    assert_eq!(world.audited(Topic::Credit).await, expected);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn eight_different_requests_to_two_desks_each_move_credit_once() {
    let world = World::synced().await;
    assert_eq!(submit_together(&world, ["a", "b", "c", "d", "e", "f", "g", "h"]).await.len(), 8);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10800"), 8));
    assert_eq!(world.customer().await.credit, Some(world.vendor_credit()));
}

#[tokio::test]
async fn a_key_cannot_be_used_again_with_another_body() {
    let world = World::synced().await;
    world.allocate("form", "100").await;
    let other_uin = world.sandbox.customers()[1].uin.to_string();
    for change in [
        world.change("101"),
        CreditChange { direction: Direction::Reclaim, ..world.change("100") },
        CreditChange { uin: other_uin, ..world.change("100") },
        CreditChange { reason: "Another".into(), ..world.change("100") },
    ] {
        let outcome =
            world.desk.credit.allocate(&world.operator, CONNECTION, "form", &change).await;
        assert_eq!(invalid(outcome), [("idempotency_key", CreditProblem::KeyReused.into())]);
    }
    assert_eq!(world.calls_to(ALLOCATE), 1);
}

#[tokio::test]
async fn a_reclaim_lowers_credit_with_or_without_a_typed_minus() {
    let world = World::synced().await;
    for (amount, total) in [("$20.25", "9979.75"), ("-20.25", "9959.50")] {
        let change = CreditChange { direction: Direction::Reclaim, ..world.change(amount) };
        world.desk.credit.allocate(&world.operator, CONNECTION, amount, &change).await.unwrap();
        assert_eq!(world.vendor_credit().total, usd(total));
    }
}

#[tokio::test]
async fn the_partners_pool_shows_an_allocation_at_once() {
    let world = World::synced().await;
    let pool =
        async || world.desk.credit.credit_pool(&world.operator, CONNECTION).await.unwrap().unwrap();
    let before = pool().await;
    world.allocate("form", "100").await;
    let shown = pool().await;
    assert_eq!(before.remaining.checked_sub(shown.remaining), Ok(usd("100")));
    world.sync(Part::Credit).await.unwrap();
    assert_eq!(pool().await, shown);
}

#[tokio::test]
async fn the_vendors_remark_is_short_and_starts_with_the_reference() {
    let world = World::synced().await;
    let change = CreditChange { reason: "预".repeat(MAX_REASON_CHARS), ..world.change("1") };
    let allocation =
        world.desk.credit.allocate(&world.operator, CONNECTION, "k", &change).await.unwrap();
    let remark = world.sandbox.customer(world.uin).unwrap().history.pop().unwrap().remark;
    assert!(remark.starts_with(&format!("{} 预", allocation.id)) && remark.len() <= 64, "{remark}");
    assert_eq!(allocation.reason, change.reason);
}

#[tokio::test]
async fn the_request_is_in_the_audit_log_before_the_vendor_answers() {
    let world = World::synced().await;
    let (clerk, change) = (world.actor(Role::Finance).await, world.change("100"));
    world.sandbox.inject(ALLOCATE, 1, Fault::Hang);
    let request = pin!(world.desk.credit.allocate(&clerk, CONNECTION, "form", &change));
    world.run_until_called(ALLOCATE, request).await;

    let [entry] = &world.audit(Topic::Credit).await[..] else { panic!("not one entry") };
    assert_eq!((entry.action, entry.actor.as_str()), (Action::CreditRequested, "finance"));
    assert_eq!((entry.uin, entry.amount), (Some(world.uin), Some(usd("100"))));
    assert_eq!(entry.note.as_deref(), Some("Prepayment"));
}

#[tokio::test]
async fn nothing_is_sent_when_the_audit_entry_cannot_be_written() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    world.storage.execute("ALTER TABLE audit_entries RENAME TO mislaid").await;
    let calls = world.sandbox.calls();
    let allocated = desk.credit.allocate(actor, CONNECTION, "form", &world.change("100")).await;
    assert!(matches!(allocated, Err(Error::Internal(_))));
    let edited = desk.customers.set_remark(actor, CONNECTION, world.uin, "new").await;
    assert!(matches!(edited, Err(Error::Internal(_))));
    world.work_later().await;
    assert_eq!(world.sandbox.calls(), calls);
}

#[tokio::test]
async fn the_outcome_is_audited_with_both_totals_and_the_vendors_request_id() {
    let world = World::synced().await;
    let allocation = world.allocate("form", "0.10").await;
    let entry = world.audit(Topic::Credit).await.pop().unwrap();
    assert_eq!(entry.old_value.zip(entry.new_value), Some(("10000.00".into(), "10000.10".into())));
    assert_eq!(entry.request_id.unwrap(), allocation.request_id.unwrap());
}

#[tokio::test]
async fn bad_input_is_refused_by_field_and_reaches_no_vendor() {
    let world = World::synced().await;
    let (desk, actor, calls) = (&world.desk, &world.operator, world.sandbox.calls());
    let amount = |typed| CreditChange { direction: Direction::Add, ..world.change(typed) };
    let uin = |typed: &str| CreditChange { uin: typed.into(), ..world.change("1") };
    let reason = |typed: &str| CreditChange { reason: typed.into(), ..world.change("1") };
    let limit = MAX_REASON_CHARS;
    for (change, field, problem) in [
        (amount(""), "amount", Problem::Required),
        (amount("abc"), "amount", Problem::AmountNotANumber),
        (amount("1e9"), "amount", Problem::AmountExponent),
        (amount("0"), "amount", Problem::AmountZero),
        (amount("0.001"), "amount", Problem::AmountTooPrecise),
        (amount("1,5"), "amount", Problem::AmountSeparators),
        (amount("-5"), "amount", Problem::AmountNegative),
        (amount("200031000001"), "amount", Problem::AmountTooLarge),
        (uin("42"), "uin", CustomerProblem::UnknownCustomer.into()),
        (uin("<b>"), "uin", Problem::NotAUin),
        (reason(" "), "reason", Problem::Required),
        (reason("a\0b"), "reason", Problem::ControlCharacters),
        (reason(&"x".repeat(limit + 1)), "reason", Problem::TooLong { limit }),
    ] {
        let expected = [(field, problem)];
        assert_eq!(
            invalid(desk.credit.preview_allocation(actor, CONNECTION, &change).await),
            expected
        );
        assert_eq!(
            invalid(desk.credit.allocate(actor, CONNECTION, "form", &change).await),
            expected
        );
    }
    let keyless = desk.credit.allocate(actor, CONNECTION, " ", &world.change("1")).await;
    assert_eq!(invalid(keyless), [("idempotency_key", Problem::Required)]);
    assert_eq!(world.sandbox.calls(), calls);
    assert_eq!(world.audited(Topic::Credit).await, []);
}

#[tokio::test]
async fn an_allocation_is_not_found_through_another_connection() {
    let world = World::synced().await;
    let allocation = world.allocate("form", "100").await;
    let _other = world.connect_other("other").await;
    let found = world.desk.credit.allocation(&world.operator, "other", &allocation.id).await;
    assert!(matches!(found, Err(Error::NotFound(what)) if what == CreditProblem::NoSuchAllocation));
}
