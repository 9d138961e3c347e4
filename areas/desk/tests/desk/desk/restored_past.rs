//! What had left the building after a backup: numbers, idempotency keys and revocations.

use std::path::Path;

use access::{AccessProblem, Entrance, Reach, UserChange};
use billing::{BillingProblem, business::TypedNumbering, invoices::Kind};
use connections::runs::Part;
use credit::{
    CreditProblem,
    allocations::{CreditChange, Doubt, State},
};
use desk::{
    Desk, Settings,
    backups::{TypedConfirmation, UnreadableSecrets},
};
use model::{Problem, Role, Tier};
use sandbox::Fault;
use workflow::alerts::Medium;

use crate::{
    access::second_factor::set_up_app,
    credit::settling::after_minutes,
    desk::{
        backups::{assert_log_intact, back_up, copy_master_key, restore},
        restored_work::queued,
    },
    harness::*,
    workflow::channels::{SECRET, webhook},
};

async fn ready_to_close() -> World {
    let world = World::synced().await;
    world
        .desk
        .billing
        .change_business(&world.operator, |typed| typed.name = "Fictional Ltd".to_owned())
        .await
        .unwrap();
    for part in [Part::Bills(month(9)), Part::Checks(month(9))] {
        world.sync(part).await.unwrap();
    }
    world
}

async fn numbers(world: &World) -> platform::Result<Vec<String>> {
    let closed = world.desk.billing.close_month(&world.operator, None, month(9)).await?;
    Ok(closed.issued.into_iter().map(|one| one.number).collect())
}

/// Goes on with the backup on a new machine. The old one lasts as long as the result.
async fn move_to_new_machine(world: &mut World, backup: &Path) -> Storage {
    let old = std::mem::replace(&mut world.storage, Storage::new().await);
    copy_master_key(&old, &world.storage);
    world.desk = Desk::open(world.settings()).await.unwrap();
    assert!(restore(world, backup).await.unwrap().aftermath.awaits_confirmation);
    old
}

fn going_on_from(next_invoice: &str) -> TypedConfirmation {
    let (next_invoice, next_credit_note) = (next_invoice.to_owned(), "1".to_owned());
    TypedConfirmation { next_invoice, next_credit_note, ..TypedConfirmation::default() }
}

#[tokio::test]
async fn no_number_names_two_documents_however_often_a_backup_is_restored() {
    let world = ready_to_close().await;
    let path = back_up(&world).await;
    assert_eq!(
        numbers(&world).await.unwrap(),
        ["INV-2026-00001", "INV-2026-00002", "INV-2026-00003"]
    );
    world.credit("INV-2026-00001", cancellation(0)).await.unwrap();
    for _ in 0..2 {
        let restored = restore(&world, &path).await.unwrap();
        assert_eq!(restored.skipped_numbers, [(Kind::Invoice, 1..=3), (Kind::CreditNote, 1..=1)]);
    }
    let back = TypedNumbering { next_invoice: "3".into(), ..TypedNumbering::default() };
    let problems = invalid(world.desk.billing.set_numbering(&world.operator, &back).await);
    assert_eq!(problems[0], ("next_invoice", BillingProblem::NumberUsed { limit: 4 }.into()));
    assert_eq!(
        numbers(&world).await.unwrap(),
        ["INV-2026-00004", "INV-2026-00005", "INV-2026-00006"]
    );
    assert_eq!(world.desk.billing.numbering(&world.operator).await.unwrap().credit_notes.next, 2);
}

#[tokio::test]
async fn an_idempotency_key_from_after_the_backup_is_not_paid_again() {
    let world = World::synced().await;
    let (before, path) = (world.allocate("before", "1").await, back_up(&world).await);
    world.allocate("after", "100").await;
    for _ in 0..2 {
        restore(&world, &path).await.unwrap();
        let again = world
            .desk
            .credit
            .allocate(&world.operator, CONNECTION, "after", &world.change("100"))
            .await;
        assert_eq!(refused(again), CreditProblem::KeySpent);
    }
    assert_eq!(world.allocate("before", "1").await.id, before.id);
    assert_eq!(world.vendor_credit().total, usd("10101"));
}

#[tokio::test]
async fn what_was_ended_lowered_or_replaced_stays_so_and_nothing_is_granted() {
    let world = World::synced().await;
    let World { desk, operator, .. } = &world;
    let _other = world.connect_other("other").await;
    for (name, role) in
        [("left", Role::Finance), ("lowered", Role::Approver), ("raised", Role::Viewer)]
    {
        world.user(name, role).await;
    }
    let careful = world.user("careful", Role::Admin).await;
    let token =
        async || desk.access.create_token(operator, "lowered", Default::default()).await.unwrap();
    let (kept, revoked) = (token().await, token().await);
    let hook = webhook("http://127.0.0.1:9/leaked", SECRET);
    desk.workflow.add_channel(operator, Medium::Webhook, &hook).await.unwrap();
    let path = back_up(&world).await;

    let only_main = Reach::Only(vec![CONNECTION.into()]);
    for (name, role, is_disabled, reach) in [
        ("left", Role::Finance, true, Reach::Everywhere),
        ("lowered", Role::Finance, false, only_main.clone()),
        ("raised", Role::Approver, false, Reach::Everywhere),
    ] {
        desk.access
            .change_user(operator, name, UserChange { role, is_disabled, reach })
            .await
            .unwrap();
    }
    desk.access
        .revoke_token(operator, desk.access.tokens_of(operator, "lowered").await.unwrap()[0].id)
        .await
        .unwrap();
    desk.access
        .change_password(&careful, PASSWORD.into(), "another long password".into(), "")
        .await
        .unwrap();
    set_up_app(&world, &careful).await;
    desk.workflow
        .remove_channel(operator, desk.workflow.channels(operator).await.unwrap()[0].id)
        .await
        .unwrap();
    desk.connections.remove_connection(operator, "other", desk).await.unwrap();
    let mistyped = sandbox::Keys { secret: "replaced".into(), ..world.sandbox.temporary_keys() };
    desk.connections.replace_keys(operator, CONNECTION, &typed(mistyped), desk).await.unwrap();

    assert!(!restore(&world, &path).await.unwrap().aftermath.awaits_confirmation);
    assert_eq!(refused(world.sign_in("left", PASSWORD).await), AccessProblem::WrongCredentials);
    assert_eq!(world.sign_in("raised", PASSWORD).await.unwrap().role(), Role::Viewer);
    assert_eq!(desk.access.token_actor(&kept).await.unwrap().unwrap().role(), Role::Finance);
    assert_eq!(desk.access.reach_of(operator, "lowered").await.unwrap(), only_main);
    assert_eq!(desk.access.token_actor(&revoked).await.unwrap(), None);
    assert_eq!(refused(world.sign_in("careful", PASSWORD).await), AccessProblem::WrongCredentials);
    let entrance =
        desk.access.sign_in("careful", "another long password".into(), None).await.unwrap();
    assert!(matches!(entrance, Entrance::NeedsCode(_)));
    assert_eq!(desk.workflow.channels(operator).await.unwrap().len(), 0);
    assert!(desk.connections.connection(operator, "other").await.unwrap().is_archived);
    assert_eq!(vendor_cause(world.sync(Part::Customers).await), model::Cause::WrongKey);
    assert_log_intact(desk).await;
}

#[tokio::test]
async fn with_no_later_database_numbers_users_and_tokens_wait_for_an_admin() {
    let mut world = ready_to_close().await;
    let (admin, _) = (world.actor(Role::Admin).await, world.actor(Role::Finance).await);
    world.user("left", Role::Viewer).await;
    let token = async |world: &World| {
        world
            .desk
            .access
            .create_token(&world.operator, "finance", Default::default())
            .await
            .unwrap()
    };
    let (revoked, kept, path) = (token(&world).await, token(&world).await, back_up(&world).await);
    let _old = move_to_new_machine(&mut world, &path).await;
    // Restoring over the restored data tells nothing new.
    restore(&world, &path).await.unwrap();
    let World { desk, operator, .. } = &world;

    assert_eq!(refused(numbers(&world).await), AccessProblem::RestoreUnconfirmed);
    assert_eq!(
        refused(world.sign_in("finance", PASSWORD).await),
        AccessProblem::RestoreUnconfirmed
    );
    assert_eq!(refused(desk.access.token_actor(&kept).await), AccessProblem::RestoreUnconfirmed);
    let script = desk.access.token_actor(&token(&world).await).await.unwrap().unwrap();
    desk.customers.customer(&script, CONNECTION, world.uin).await.unwrap();
    let moved = desk.credit.allocate(&script, CONNECTION, "key", &world.change("5")).await;
    assert_eq!(refused(moved), AccessProblem::RestoreUnconfirmed);
    world.sign_in("admin", PASSWORD).await.unwrap();

    for (typed, problem) in
        [("", Problem::Required), ("0", BillingProblem::NumberUsed { limit: 1 }.into())]
    {
        let outcome = desk.confirm_restore(&admin, &going_on_from(typed)).await;
        assert_eq!(invalid(outcome), [("next_invoice", problem)]);
    }
    let oldest = desk.access.tokens_of(operator, "finance").await.unwrap().pop().unwrap();
    let (users_to_disable, tokens_to_revoke) = (vec!["left".to_owned()], vec![oldest.id]);
    let typed =
        TypedConfirmation { users_to_disable, tokens_to_revoke, ..going_on_from("INV-2026-00040") };
    desk.confirm_restore(&admin, &typed).await.unwrap();
    assert_eq!(
        refused(desk.confirm_restore(&admin, &typed).await),
        AccessProblem::RestoreConfirmed
    );

    assert_eq!(numbers(&world).await.unwrap()[0], "INV-2026-00040");
    world.sign_in("finance", PASSWORD).await.unwrap();
    assert_eq!(refused(world.sign_in("left", PASSWORD).await), AccessProblem::WrongCredentials);
    assert_eq!(desk.access.token_actor(&revoked).await.unwrap(), None);
    assert!(desk.access.token_actor(&kept).await.unwrap().is_some());
}

#[tokio::test]
async fn a_database_that_is_older_than_the_backup_is_not_taken_for_a_later_one() {
    let mut world = World::synced().await;
    let standby = Storage::new().await;
    copy_master_key(&world.storage, &standby);
    let desk =
        Desk::open(Settings { clock: world.clock.clone(), ..standby.settings() }).await.unwrap();
    let path = back_up(&world).await;
    desk.restore(&world.operator, &path, UnreadableSecrets::Refuse).await.unwrap();
    desk.confirm_restore(&world.operator, &going_on_from("1")).await.unwrap();

    world.advance_minutes(1).await;
    world.actor(Role::Finance).await;
    let path = back_up(&world).await;
    world.desk = desk;
    assert!(restore(&world, &path).await.unwrap().aftermath.awaits_confirmation);
}

/// Lets `change` run, and then leaves the database as a copy from when it was queued would be.
async fn run_and_put_back(
    world: &mut World,
    change: CreditChange,
    fault: Fault,
) -> credit::allocations::Allocation {
    let allocation = queued(world, &[change]).await.remove(0);
    world.storage.execute("CREATE TABLE earlier AS SELECT * FROM allocations").await;
    world.sandbox.inject(ALLOCATE, 1, fault);
    world.work_later().await;
    world
        .storage
        .execute("DELETE FROM allocations; INSERT INTO allocations SELECT * FROM earlier")
        .await;
    world
        .storage
        .execute("UPDATE allocations SET attempts = 0, sent_at = NULL, first_sent_at = NULL")
        .await;
    world.advance_minutes(1).await;
    world.desk = world.second_desk().await;
    allocation
}

#[tokio::test]
async fn an_allocation_in_a_copy_that_was_put_back_is_found_and_not_sent_or_given_up() {
    for minutes_later in [0, 24 * 60] {
        let mut world = World::synced().await;
        let change = world.change("100");
        let allocation = run_and_put_back(&mut world, change, Fault::Pass).await;
        world.advance_minutes(minutes_later).await;
        world.work_later().await;
        assert_eq!(world.reload(&allocation).await.state, State::Applied);
        assert_eq!(world.vendor_credit().total, usd("10100"));
    }
}

#[tokio::test]
async fn one_that_left_no_reference_or_is_for_a_pool_waits_for_a_person() {
    for (tier, doubt) in
        [(Tier::Customer, Doubt::Lookalike), (Tier::SubReseller, Doubt::TotalMatches)]
    {
        let mut world = World::distributor().await;
        let uin =
            if tier == Tier::Customer { world.uin } else { world.sandbox.sub_resellers()[0].uin };
        let change = CreditChange { tier, uin: uin.to_string(), ..world.change("100") };
        let allocation = run_and_put_back(&mut world, change, Fault::LoseReplyAndRemark).await;
        let sends = |world: &World| world.calls_to(ALLOCATE) + world.calls_to("AllocateCreditPool");
        let before = sends(&world);
        world.work_later().await;
        let seen = after_minutes(&world, 30, &allocation).await;
        assert_eq!((seen.state, seen.evidence.unwrap().doubt), (State::Unknown, Some(doubt)));
        assert_eq!(sends(&world), before);
    }
}

#[tokio::test]
async fn after_a_plain_restart_it_is_sent_once_the_history_has_been_read() {
    let mut world = World::synced().await;
    let allocation = queued(&world, &[world.change("100")]).await.remove(0);
    world.advance_minutes(1).await;
    world.desk = world.second_desk().await;
    world.sandbox.inject("QueryCreditAllocationHistory", usize::MAX, Fault::Status(503));
    assert_eq!(after_minutes(&world, 2, &allocation).await.state, State::Queued);
    world.sandbox.clear_faults();
    assert_eq!(after_minutes(&world, 2, &allocation).await.state, State::Applied);
    assert_eq!(world.vendor_credit().total, usd("10100"));
}

#[tokio::test]
async fn one_for_a_pool_is_not_sent_again_though_more_has_moved_since() {
    let mut world = World::distributor().await;
    let uin = world.sandbox.sub_resellers()[0].uin;
    let change =
        CreditChange { tier: Tier::SubReseller, uin: uin.to_string(), ..world.change("100") };
    let allocation = run_and_put_back(&mut world, change, Fault::Pass).await;
    world.sandbox.edit_sub_reseller(uin, |one| {
        one.credit.total = one.credit.total.checked_add(usd("50")).unwrap()
    });
    let before = world.calls_to("AllocateCreditPool");
    assert_eq!(after_minutes(&world, 2, &allocation).await.state, State::Unknown);
    assert_eq!(world.calls_to("AllocateCreditPool"), before);
}

#[tokio::test]
async fn one_that_cannot_be_looked_for_is_never_said_not_to_have_run() {
    let mut world = World::synced().await;
    let change = world.change("100");
    let allocation = run_and_put_back(&mut world, change, Fault::Pass).await;
    world.sandbox.inject("QueryCreditAllocationHistory", usize::MAX, Fault::Status(503));
    assert_eq!(after_minutes(&world, 20, &allocation).await.state, State::Unknown);
    world.sandbox.clear_faults();
    assert_eq!(after_minutes(&world, 2, &allocation).await.state, State::Applied);
    assert_eq!(world.vendor_credit().total, usd("10100"));
}
