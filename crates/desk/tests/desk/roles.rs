use desk::{
    Error,
    access::{NewUser, Reach, UserChange},
    alerts::{Medium, Scope},
    audit::{Action, AuditFilter, Topic},
    connections::{Tested, TypedKeys},
    credit::Settlement,
    onboarding::TypedInvitation,
};
use model::{Role, Tier};

use crate::{
    channels::{mail_server, webhook},
    deliveries::Plain,
    harness::*,
    sign_ups::{credentials, kestrel},
    suspensions::typed_suspension,
    top_ups::rule,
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
        desk.preview_allocation(viewer, CONNECTION, &change).await,
        desk.allocate(viewer, CONNECTION, "form", &change).await,
        desk.cancel_allocation(viewer, CONNECTION, &earlier.id).await,
        desk.set_remark(viewer, CONNECTION, world.uin, "mine").await,
        desk.check_batch(viewer, CONNECTION, pasted("x")).await,
        desk.upload_batch(viewer, CONNECTION, pasted("x")).await,
        desk.confirm_batch(viewer, CONNECTION, "id", "mark").await,
        desk.set_top_up_rule(viewer, CONNECTION, world.uin, &rule("1", "2", "3")).await,
        desk.remove_top_up_rule(viewer, CONNECTION, world.uin).await,
        desk.set_top_ups_paused(viewer, true).await,
        desk.set_thresholds(viewer, CONNECTION, Scope::Pool, None).await,
        desk.mark_alerts_seen(viewer, 9).await,
        desk.request_suspension(viewer, CONNECTION, world.uin, &typed_suspension(&world, true))
            .await,
        desk.add_note(viewer, CONNECTION, world.uin, "key", "mine").await,
        desk.remove_note(viewer, CONNECTION, world.uin, "id").await,
        desk.save_sign_up(viewer, CONNECTION, "id", &kestrel()).await,
        desk.send_code_again(viewer, CONNECTION, "id").await,
        desk.create_account(viewer, CONNECTION, "id", credentials("123456")).await,
        desk.look_for_account(viewer, CONNECTION, "id").await,
        desk.invite(viewer, CONNECTION, &TypedInvitation::default()).await,
        desk.decide_on_applicant(viewer, CONNECTION, Tier::Customer, world.uin, None).await,
    );
    assert_eq!(world.sandbox.calls(), calls);
    assert_eq!(desk.customer(viewer, CONNECTION, world.uin).await.unwrap(), world.customer().await);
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
            desk.approve(actor, id, "").await,
            desk.reject(actor, id, "").await,
            desk.withdraw(actor, id).await,
            desk.settle_allocation(actor, CONNECTION, id, &settlement).await,
            desk.set_top_ups_paused(actor, false).await,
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
            desk.users(actor).await,
            desk.user(actor, "other").await,
            desk.add_user(actor, new).await,
            desk.change_user(actor, actor.name(), promotion).await,
            desk.create_token(actor, "other", Default::default()).await,
            desk.tokens_of(actor, "other").await,
            desk.sessions_of(actor, "other").await,
            desk.end_sessions(actor, "other", None, "").await,
            desk.invite_user(actor, "new", Role::Admin, &Reach::Everywhere).await,
            desk.reset_user(actor, "other", true).await,
            desk.recover_user(actor, "other").await,
            desk.add_connection(actor, world.new_connection("new")).await,
            desk.change_connection(actor, CONNECTION, &TypedRoute::to(&endpoint), &keys).await,
            desk.test_connection(
                actor,
                Tested::Existing(CONNECTION),
                &TypedRoute::to(&endpoint),
                &keys
            )
            .await,
            desk.remove_connection(actor, CONNECTION).await,
            desk.audit_log(actor, topic(Topic::Access)).await,
            desk.audit_log(actor, topic(Topic::Connections)).await,
            desk.audit_log(actor, topic(Topic::Channels)).await,
            desk.set_approval_policy(actor, &World::policy("", "")).await,
            desk.channels(actor).await,
            desk.channel(actor, 1).await,
            desk.add_channel(actor, Medium::Slack, &webhook(&endpoint, "")).await,
            desk.change_channel(actor, 1, &webhook(&endpoint, "")).await,
            desk.remove_channel(actor, 1).await,
            desk.test_channel(actor, 1, &Plain).await,
            desk.mail_settings(actor).await,
            desk.set_mail_server(actor, &mail_server(25)).await,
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
        let log = world.desk.audit_log(&actor, AuditFilter::default()).await.unwrap();
        assert_eq!(log.items.iter().map(|one| one.entry.action).collect::<Vec<_>>(), expected);
    }
}
