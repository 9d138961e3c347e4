use std::pin::pin;

use access::{
    Actor, Reach, UserChange,
    audit::{Outcome, Topic},
};
use connections::runs::Part;
use credit::{
    CreditProblem,
    allocations::{Ending, State},
    news::OutcomeNews,
    suspensions::{Suspension, TypedSuspension},
};
use customers::{CustomerFilter, CustomerQuery, Standing};
use desk::alerts::News;
use model::{Cause, Problem, Role};
use sandbox::{Fault, Quirks};
use workflow::{WorkflowProblem, approvals::TypedPolicy};

use crate::harness::*;

const FORCE: &str = "ForceQN";

pub fn typed_suspension(world: &World, suspends: bool) -> TypedSuspension {
    let name = world.sandbox.customer(world.uin).unwrap().name;
    TypedSuspension { suspends, reason: "Overdue".into(), name, needs_approval: false }
}

async fn ask(world: &World, actor: &Actor, suspends: bool) -> platform::Result<Suspension> {
    world
        .desk
        .credit
        .request_suspension(actor, CONNECTION, world.uin, &typed_suspension(world, suspends))
        .await
}

async fn later(world: &World, minutes: u64, request: &Suspension) -> Suspension {
    world.advance_minutes(minutes).await;
    world.desk.credit.work_on_suspensions().await.unwrap();
    world.desk.credit.suspension(&world.operator, CONNECTION, &request.id).await.unwrap()
}

fn is_suspended(world: &World) -> bool {
    world.sandbox.customer(world.uin).unwrap().suspended
}

async fn outcomes(world: &World) -> Vec<Outcome> {
    world.audit(Topic::Suspensions).await.into_iter().filter_map(|entry| entry.outcome).collect()
}

#[tokio::test]
async fn a_customer_is_suspended_and_resumed_and_the_lists_say_so_at_once() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    assert_eq!(refused(ask(&world, actor, false).await), CreditProblem::NotSuspended);
    assert_eq!(ask(&world, actor, true).await.unwrap().state, State::Applied);
    assert_eq!(
        (is_suspended(&world), world.customer().await.standing),
        (true, Standing::Suspended)
    );
    let query = CustomerQuery { filter: CustomerFilter::Suspended, ..CustomerQuery::default() };
    assert_eq!(desk.customers.customers(actor, CONNECTION, &query).await.unwrap().total, 1);
    assert_eq!(desk.customers.suspended_customers(actor).await.unwrap(), [world.uin]);
    assert_eq!(refused(ask(&world, actor, true).await), CreditProblem::AlreadySuspended);

    assert_eq!(ask(&world, actor, false).await.unwrap().state, State::Applied);
    assert_eq!((is_suspended(&world), world.customer().await.standing), (false, Standing::Good));
    assert_eq!(outcomes(&world).await, [Outcome::Requested, Outcome::Done].repeat(2));
    assert!(world.audit(Topic::Suspensions).await[1].request_id.is_some());
}

#[tokio::test]
async fn it_takes_a_reason_and_the_customers_name() {
    let world = World::synced().await;
    world.sandbox.edit_customer(world.uin, |customer| customer.name = "Åcme\u{a0} Ltd".into());
    world.sync(Part::Customers).await.unwrap();
    let send = async |reason: &str, name: &str| {
        let typed = TypedSuspension {
            reason: reason.into(),
            name: name.into(),
            ..typed_suspension(&world, true)
        };
        world.desk.credit.request_suspension(&world.operator, CONNECTION, world.uin, &typed).await
    };
    assert_eq!(
        invalid(send("", "").await),
        [("reason", Problem::Required), ("name", Problem::Required)]
    );
    for name in ["Åcme", "Acme Ltd", &world.uin.to_string()] {
        assert_eq!(
            invalid(send("Overdue", name).await),
            [("name", CreditProblem::NameDiffers.into())]
        );
    }
    assert_eq!(world.calls_to(FORCE), 0);
    assert_eq!(send("Overdue", " åcme ltd ").await.unwrap().state, State::Applied);
}

#[tokio::test]
async fn any_approval_rule_calls_for_a_second_person() {
    let emptying = TypedPolicy { covers_emptying: true, ..World::policy("", "") };
    for policy in [World::policy("1000000", ""), World::policy("", "1000000"), emptying] {
        let world = World::synced().await;
        world.set_policy(policy).await;
        let (asker, other) = (world.actor(Role::Approver).await, world.actor(Role::Admin).await);
        for suspends in [true, false] {
            let request = ask(&world, &asker, suspends).await.unwrap();
            assert_eq!(ask(&world, &asker, suspends).await.unwrap(), request);
            assert_eq!(refused(ask(&world, &other, suspends).await), CreditProblem::AlreadyAsked);
            assert_eq!(refused(ask(&world, &other, !suspends).await), CreditProblem::OppositeOpen);
            assert_eq!(
                refused(world.desk.credit.approvals().approve(&asker, &request.id, "").await),
                WorkflowProblem::OwnRequest
            );
            assert_eq!(later(&world, 1, &request).await.state, State::AwaitingApproval);
            assert_eq!(is_suspended(&world), !suspends);

            let approve = || world.desk.credit.approvals().approve(&other, &request.id, "Seen");
            tokio::try_join!(approve(), approve()).unwrap();
            assert_eq!(
                (later(&world, 1, &request).await.state, is_suspended(&world)),
                (State::Applied, suspends)
            );
        }
        assert_eq!(world.calls_to(FORCE), 2);
    }
}

#[tokio::test]
async fn a_request_that_is_rejected_withdrawn_expired_or_orphaned_is_never_sent() {
    let world = World::synced().await;
    let (desk, Team { clerk, approver }) = (&world.desk, world.team("0", "").await);
    let rejected = ask(&world, &clerk, true).await.unwrap();
    desk.credit.approvals().reject(&approver, &rejected.id, "They paid").await.unwrap();
    let withdrawn = ask(&world, &clerk, true).await.unwrap();
    desk.credit.approvals().withdraw(&clerk, &withdrawn.id).await.unwrap();
    let expired = ask(&world, &clerk, true).await.unwrap();
    world.advance_minutes(73 * 60).await;
    desk.credit.approvals().expire().await.unwrap();
    let orphaned = ask(&world, &clerk, true).await.unwrap();
    let demotion = UserChange { role: Role::Viewer, is_disabled: false, reach: Reach::Everywhere };
    desk.access.change_user(&world.operator, clerk.name(), demotion).await.unwrap();
    desk.credit.approvals().approve(&approver, &orphaned.id, "").await.unwrap();

    for (request, state, ending) in [
        (rejected, State::Rejected, None),
        (withdrawn, State::Cancelled, None),
        (expired, State::Cancelled, Some(Ending::Expired)),
        (orphaned, State::NotApplied, Some(Ending::RightLost)),
    ] {
        let request = later(&world, 1, &request).await;
        assert_eq!((request.state, request.ending), (state, ending));
    }
    assert_eq!(world.calls_to(FORCE), 0);
}

#[tokio::test]
async fn a_form_that_promised_an_approval_does_not_suspend_at_once() {
    let world = World::synced().await;
    let typed = TypedSuspension { needs_approval: true, ..typed_suspension(&world, true) };
    let sent =
        world.desk.credit.request_suspension(&world.operator, CONNECTION, world.uin, &typed).await;
    assert_eq!(
        (refused(sent), is_suspended(&world)),
        (CreditProblem::ApprovalsSwitchedOff.into(), false)
    );
}

#[tokio::test]
async fn a_lost_reply_is_settled_by_reading_the_status() {
    let world = World::synced().await;
    world.sandbox.inject(FORCE, 1, Fault::LoseReply);
    assert_eq!(ask(&world, &world.operator, true).await.unwrap().state, State::Applied);
    assert_eq!(outcomes(&world).await, [Outcome::Requested, Outcome::Uncertain, Outcome::Done]);
    assert_eq!(world.calls_to(FORCE), 1);
}

#[tokio::test]
async fn a_lost_request_is_never_resent_and_ends_with_an_alert_once_it_cannot_arrive() {
    let world = World::synced().await;
    world.sandbox.inject(FORCE, 1, Fault::LoseRequest);
    let request = ask(&world, &world.operator, true).await.unwrap();
    assert_eq!([request.state, later(&world, 10, &request).await.state], [State::Unknown; 2]);
    let ended = later(&world, 2, &request).await;
    assert_eq!((ended.state, ended.ending), (State::NotApplied, Some(Ending::NotInEffect)));
    assert!(
        world
            .news()
            .await
            .iter()
            .any(|news| matches!(news, News::Outcome(OutcomeNews::StatusNotChanged(one)) if one.id == request.id))
    );
    assert_eq!((world.calls_to(FORCE), is_suspended(&world)), (1, false));
}

#[tokio::test]
async fn a_customer_can_be_resumed_without_waiting_for_a_lost_request() {
    let world = World::synced().await;
    world.sandbox.edit_customer(world.uin, |customer| customer.suspended = true);
    world.sandbox.inject(FORCE, 1, Fault::LoseRequest);
    let lost = ask(&world, &world.operator, false).await.unwrap();
    assert_eq!(lost.state, State::Unknown);
    assert_eq!(ask(&world, &world.operator, false).await.unwrap().state, State::Applied);

    // The lost one could still arrive, and would undo a suspension.
    later(&world, 1, &lost).await;
    assert_eq!(refused(ask(&world, &world.operator, true).await), CreditProblem::OppositeMayArrive);
    world.advance_minutes(10).await;
    assert_eq!(ask(&world, &world.operator, true).await.unwrap().state, State::Applied);
}

#[tokio::test]
async fn another_process_settles_one_whose_sender_hangs() {
    let world = World::synced().await;
    world.sandbox.inject(FORCE, 1, Fault::Hang);
    world.run_until_called(FORCE, pin!(ask(&world, &world.operator, true))).await;
    let (other, open) = (
        world.second_desk().await,
        world.desk.credit.open_suspension(&world.operator, CONNECTION, world.uin),
    );
    let request = open.await.unwrap().unwrap();
    assert_eq!(request.state, State::Sending);
    world.advance_minutes(1).await;
    other.credit.work_on_suspensions().await.unwrap();
    let settled = other.credit.suspension(&world.operator, CONNECTION, &request.id).await.unwrap();
    assert_eq!((settled.state, world.calls_to(FORCE)), (State::Applied, 1));
}

#[tokio::test]
async fn an_account_off_the_allowlist_is_refused() {
    let world = World::synced().await;
    world.sandbox.set_quirks(Quirks { off_allowlist: true, ..Quirks::default() });
    let request = ask(&world, &world.operator, true).await.unwrap();
    assert_eq!(
        (request.state, request.failure.unwrap().cause),
        (State::Refused, Cause::NotPermitted)
    );
    assert_eq!(world.customer().await.standing, Standing::Good);
    assert!(
        world
            .news()
            .await
            .iter()
            .any(|news| matches!(news, News::Outcome(OutcomeNews::StatusNotChanged(_))))
    );
}

#[tokio::test]
async fn a_sync_that_began_earlier_does_not_undo_it_in_the_mirror() {
    let world = World::synced().await;
    let mut sync = pin!(world.sync(Part::Customers));
    world.run_until_called("QueryCustomersCredit", sync.as_mut()).await;
    ask(&world, &world.operator, true).await.unwrap();
    world.sandbox.inject("DescribeCustomerInfo", 1, Fault::Error("UnauthorizedOperation".into()));
    sync.await.unwrap();
    assert_eq!(world.customer().await.standing, Standing::Suspended);
}

#[tokio::test]
async fn a_status_that_cannot_be_read_proves_nothing() {
    let world = World::synced().await;
    world.sandbox.set_quirks(Quirks { unlisted: vec![world.uin], ..Quirks::default() });
    world.sandbox.inject(
        "DescribeCustomerInfo",
        usize::MAX,
        Fault::Error("UnauthorizedOperation".into()),
    );
    world.sandbox.inject(FORCE, 1, Fault::LoseReply);
    let request = ask(&world, &world.operator, true).await.unwrap();
    assert_eq!(later(&world, 60, &request).await.state, State::Unknown);
    world.sandbox.clear_faults();
    assert_eq!(later(&world, 10, &request).await.state, State::Applied);
}

#[tokio::test]
async fn a_suspended_debtor_stays_among_those_in_arrears_and_is_found_by_the_reference() {
    let world = World::synced().await;
    world.set_credit("1000", "-5").await;
    let request = ask(&world, &world.operator, true).await.unwrap();
    for filter in [CustomerFilter::InArrears, CustomerFilter::Attention, CustomerFilter::Suspended]
    {
        let query = CustomerQuery { filter, ..CustomerQuery::default() };
        let found =
            world.desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap();
        assert_eq!(found.items, [world.customer().await], "{filter}");
    }
    let found =
        world.desk.search(&world.operator, &request.id, None, Default::default()).await.unwrap();
    assert_eq!(found[0].customers.items, [world.customer().await]);
}

async fn deletion(world: &World) -> Option<(String, bool)> {
    world.customer().await.deletion.map(|due| (due.deleted_by.to_string(), due.was_found_suspended))
}

/// For each open one, whether it is the last.
async fn warnings(world: &World) -> Vec<bool> {
    let is_last = |news| match news {
        News::DataAtRisk { is_last_warning, .. } => Some(is_last_warning),
        _ => None,
    };
    world.news().await.into_iter().filter_map(is_last).collect()
}

#[tokio::test]
async fn the_day_of_deletion_is_shown_and_warned_of_twice_until_they_are_resumed() {
    let world = World::synced_with(1).await;
    ask(&world, &world.operator, true).await.unwrap();
    // Days begin at 16:00 in UTC.
    for (time, expected) in [
        ("2026-11-22T15:59:00Z", vec![]),
        ("2026-11-22T16:00:00Z", vec![false]),
        ("2026-11-27T15:59:00Z", vec![false]),
        ("2026-11-27T16:00:00Z", vec![true]),
    ] {
        world.advance_to(time).await;
        world.sync(Part::Customers).await.unwrap();
        assert_eq!(deletion(&world).await, Some(("2026-11-30".to_owned(), false)));
        assert_eq!(warnings(&world).await, expected, "{time}");
    }
    ask(&world, &world.operator, false).await.unwrap();
    assert_eq!((deletion(&world).await, warnings(&world).await), (None, vec![]));
    ask(&world, &world.operator, true).await.unwrap();
    assert_eq!(deletion(&world).await, Some(("2026-12-13".to_owned(), false)));
}

#[tokio::test]
async fn a_suspension_made_elsewhere_counts_from_the_earliest_that_it_can_have_begun() {
    for (was_seen_running, day, expected) in
        [(true, "2026-11-30", vec![]), (false, "2026-12-03", vec![false])]
    {
        let world = World::with_customers(1).await;
        if was_seen_running {
            world.sync(Part::Customers).await.unwrap();
        }
        world.sandbox.edit_customer(world.uin, |customer| customer.suspended = true);
        world.advance_to("2026-11-18T04:00:00Z").await;
        world.sync(Part::Customers).await.unwrap();
        assert_eq!(deletion(&world).await, Some((day.to_owned(), !was_seen_running)));
        assert_eq!(warnings(&world).await, expected);
    }
}
