use access::{
    Actor,
    audit::{Action, Topic},
};
use connections::runs::Part;
use credit::{
    CreditProblem,
    allocations::{Allocation, HistoryItem, Settlement, State},
};
use model::{Paging, Problem, Role};
use sandbox::Fault;

use crate::{
    credit::settling::{HISTORY, after_minutes, sent_with},
    harness::*,
};

async fn settle(
    world: &World,
    actor: &Actor,
    seen: &Allocation,
    is_applied: bool,
    reason: &str,
) -> platform::Result<()> {
    let settlement =
        Settlement { is_applied, reason: reason.into(), evidence_mark: seen.evidence_mark() };
    world.desk.credit.settle_allocation(actor, CONNECTION, &seen.id, &settlement).await
}

#[tokio::test]
async fn an_approver_settles_it_with_a_reason_and_the_queue_moves_on() {
    let (world, sent) = sent_with(Fault::LoseReplyAndRemark).await;
    let (approver, behind) =
        (world.actor(Role::Approver).await, world.allocate("behind", "5").await);
    let seen = after_minutes(&world, 1, &sent).await;
    assert_eq!(
        invalid(settle(&world, &approver, &seen, true, " ").await),
        [("reason", Problem::Required)]
    );
    settle(&world, &approver, &seen, true, "Support confirmed it").await.unwrap();
    assert_eq!(
        refused(settle(&world, &approver, &seen, false, "Or not").await),
        CreditProblem::AllocationSettled
    );

    let entry = world.audit(Topic::Credit).await.pop().unwrap();
    assert_eq!(
        (entry.action, &entry.actor[..], entry.note.as_deref()),
        (Action::CreditMarkedApplied, "approver", Some("Support confirmed it"))
    );
    assert_eq!(after_minutes(&world, 0, &behind).await.state, State::Applied);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10105"), 2));

    // Its entry at the vendor is no longer listed beside it, as if there had been two.
    world.sync(Part::Histories).await.unwrap();
    let history = world.history(Paging::default()).await;
    assert!(
        !history.items.iter().any(
            |item| matches!(item, HistoryItem::Console(change) if change.amount == usd("100"))
        )
    );
}

#[tokio::test]
async fn nobody_can_call_it_not_applied_while_it_may_still_arrive() {
    let (world, sent) = sent_with(Fault::LoseRequest).await;
    let approver = world.actor(Role::Approver).await;
    world.sandbox.inject(HISTORY, usize::MAX, Fault::Status(503));
    assert_eq!(
        refused(settle(&world, &approver, &sent, false, "Impatient").await),
        CreditProblem::MayStillArrive
    );
    assert_eq!(
        refused(settle(&world, &approver, &sent, true, "Guessing").await),
        CreditProblem::NoEvidenceYet
    );
    world.advance_minutes(11).await;
    settle(&world, &approver, &sent, false, "Checked in the console").await.unwrap();
    assert_eq!(world.reload(&sent).await.state, State::NotApplied);
}

#[tokio::test]
async fn a_decision_gives_way_to_what_the_vendor_has_said_since() {
    let (world, sent) = sent_with(Fault::LoseReplyAndRemark).await;
    let (approver, seen) =
        (world.actor(Role::Approver).await, after_minutes(&world, 12, &sent).await);
    world.sandbox.allocate_in_console(world.uin, usd("-100"), "Undone");
    assert_eq!(
        refused(settle(&world, &approver, &seen, true, "Looks right").await),
        CreditProblem::EvidenceChanged
    );

    let (world, sent) = sent_with(Fault::LoseReply).await;
    world.advance_minutes(12).await;
    let outcome = settle(&world, &world.actor(Role::Approver).await, &sent, false, "Wrong").await;
    assert_eq!(
        (refused(outcome), world.reload(&sent).await.state),
        (CreditProblem::AllocationSettled.into(), State::Applied)
    );
}

#[tokio::test]
async fn with_approvals_on_a_requester_cannot_settle_their_own() {
    let world = World::synced().await;
    let admin = world.actor(Role::Admin).await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReplyAndRemark);
    let seen = after_minutes(&world, 1, &world.ask(&admin, "100").await).await;
    world.set_policy(World::policy("500", "")).await;
    assert_eq!(
        refused(settle(&world, &admin, &seen, true, "Mine").await),
        CreditProblem::OwnAllocation
    );
    world.set_policy(World::policy("", "")).await;
    settle(&world, &admin, &seen, true, "Mine").await.unwrap();
}
