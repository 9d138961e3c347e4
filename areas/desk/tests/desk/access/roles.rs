use access::{
    NewUser, Reach, UserChange,
    audit::{Action, AuditFilter, Topic},
};
use connections::{Tested, TypedKeys};
use credit::{allocations::Settlement, onboarding::TypedInvitation, thresholds::Scope};
use model::{Role, Tier};
use platform::Error;
use workflow::alerts::Medium;

use crate::{
    credit::{
        sign_ups::{credentials, kestrel},
        suspensions::typed_suspension,
        top_ups::rule,
    },
    harness::*,
    workflow::{
        channels::{mail_server, webhook},
        deliveries::Plain,
    },
};

macro_rules! assert_forbidden {
    ($($outcome:expr),+ $(,)?) => {
        $(assert!(matches!($outcome, Err(Error::Forbidden(_))), "{}", stringify!($outcome));)+
    };
}

#[tokio::test]
async fn a_viewer_can_neither_move_credit_nor_edit_a_customer() {
    let world = World::synced().await;
    let (desk, viewer, change) = (&world.desk, &world.actor(Role::Viewer).await, world.change("1"));
    let earlier = world.allocate("earlier", "1").await;
    let calls = world.sandbox.calls();
    assert_forbidden!(
        desk.credit.preview_allocation(viewer, CONNECTION, &change).await,
        desk.credit.allocate(viewer, CONNECTION, "form", &change).await,
        desk.credit.cancel_allocation(viewer, CONNECTION, &earlier.id).await,
        desk.customers.set_remark(viewer, CONNECTION, world.uin, "mine").await,
        desk.credit.check_batch(viewer, CONNECTION, pasted("x")).await,
        desk.credit.upload_batch(viewer, CONNECTION, pasted("x")).await,
        desk.credit.confirm_batch(viewer, CONNECTION, "id", "mark").await,
        desk.credit.set_top_up_rule(viewer, CONNECTION, world.uin, &rule("1", "2", "3")).await,
        desk.credit.remove_top_up_rule(viewer, CONNECTION, world.uin).await,
        desk.credit.set_top_ups_paused(viewer, true).await,
        desk.credit.set_thresholds(viewer, CONNECTION, Scope::Pool, None).await,
        desk.mark_alerts_seen(viewer, 9).await,
        desk.credit
            .request_suspension(viewer, CONNECTION, world.uin, &typed_suspension(&world, true))
            .await,
        desk.customers.add_note(viewer, CONNECTION, world.uin, "key", "mine").await,
        desk.customers.remove_note(viewer, CONNECTION, world.uin, "id").await,
        desk.credit.save_sign_up(viewer, CONNECTION, "id", &kestrel()).await,
        desk.credit.send_code_again(viewer, CONNECTION, "id").await,
        desk.credit.create_account(viewer, CONNECTION, "id", credentials("123456")).await,
        desk.credit.look_for_account(viewer, CONNECTION, "id").await,
        desk.credit.invite(viewer, CONNECTION, &TypedInvitation::default()).await,
        desk.credit.decide_on_applicant(viewer, CONNECTION, Tier::Customer, world.uin, None).await,
    );
    assert_eq!(world.sandbox.calls(), calls);
    assert_eq!(
        desk.customers.customer(viewer, CONNECTION, world.uin).await.unwrap(),
        world.customer().await
    );
}

#[tokio::test]
async fn it_takes_an_approver_to_decide_settle_or_resume() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("50", "").await);
    let id = &world.ask(&team.clerk, "100").await.id;
    let settlement =
        Settlement { is_applied: true, reason: "x".into(), evidence_mark: String::new() };
    for actor in [&world.actor(Role::Viewer).await, &world.user("colleague", Role::Finance).await] {
        assert_forbidden!(
            desk.credit.approvals().approve(actor, id, "").await,
            desk.credit.approvals().reject(actor, id, "").await,
            desk.credit.approvals().withdraw(actor, id).await,
            desk.credit.settle_allocation(actor, CONNECTION, id, &settlement).await,
            desk.credit.set_top_ups_paused(actor, false).await,
        );
    }
    assert_eq!(world.calls_to(ALLOCATE), 0);
}

#[tokio::test]
async fn only_an_admin_manages_users_connections_and_settings() {
    let world = World::new().await;
    let (desk, endpoint, keys) = (&world.desk, world.sandbox.endpoint(), TypedKeys::default());
    let topic = |topic| AuditFilter { topic: Some(topic), ..AuditFilter::default() };
    for role in [Role::Viewer, Role::Finance, Role::Approver] {
        let actor = &world.actor(role).await;
        let new = NewUser { name: "new".into(), role: Role::Admin, password: PASSWORD.into() };
        let promotion =
            UserChange { role: Role::Admin, is_disabled: false, reach: Reach::Everywhere };
        assert_forbidden!(
            desk.access.users(actor).await,
            desk.access.user(actor, "other").await,
            desk.access.add_user(actor, new).await,
            desk.access.change_user(actor, actor.name(), promotion).await,
            desk.access.create_token(actor, "other", Default::default()).await,
            desk.access.tokens_of(actor, "other").await,
            desk.access.sessions_of(actor, "other").await,
            desk.access.end_sessions(actor, "other", None, "").await,
            desk.access.invite_user(actor, "new", Role::Admin, &Reach::Everywhere).await,
            desk.access.reset_user(actor, "other", true).await,
            desk.access.recover_user(actor, "other").await,
            desk.connections.add_connection(actor, world.new_connection("new")).await,
            desk.connections
                .change_connection(actor, CONNECTION, &TypedRoute::to(&endpoint), &keys, desk)
                .await,
            desk.connections
                .test_connection(
                    actor,
                    Tested::Existing(CONNECTION),
                    &TypedRoute::to(&endpoint),
                    &keys
                )
                .await,
            desk.connections.remove_connection(actor, CONNECTION, desk).await,
            desk.access.audit_log(actor, topic(Topic::Access)).await,
            desk.access.audit_log(actor, topic(Topic::Connections)).await,
            desk.access.audit_log(actor, topic(Topic::Channels)).await,
            desk.workflow.set_approval_policy(actor, &World::policy("", "")).await,
            desk.workflow.channels(actor).await,
            desk.workflow.channel(actor, 1).await,
            desk.workflow.add_channel(actor, Medium::Slack, &webhook(&endpoint, "")).await,
            desk.workflow.change_channel(actor, 1, &webhook(&endpoint, "")).await,
            desk.workflow.remove_channel(actor, 1).await,
            desk.workflow.test_channel(actor, 1, &Plain).await,
            desk.workflow.mail_settings(actor).await,
            desk.workflow.set_mail_server(actor, &mail_server(25)).await,
        );
    }
    assert_eq!(world.sandbox.calls(), []);
}

#[tokio::test]
async fn the_audit_log_hides_users_and_connections_from_all_but_admins() {
    use Action::*;
    let world = World::synced().await;
    let (approver, admin) = (world.actor(Role::Approver).await, world.actor(Role::Admin).await);
    world.allocate("form", "1").await;
    for (actor, expected) in [
        (approver, &[CreditApplied, CreditRequested][..]),
        (admin, &[CreditApplied, CreditRequested, UserAdded, UserAdded, ConnectionAdded]),
    ] {
        let log = world.desk.access.audit_log(&actor, AuditFilter::default()).await.unwrap();
        assert_eq!(log.items.iter().map(|one| one.entry.action).collect::<Vec<_>>(), expected);
    }
}
