use access::audit::{Action, Topic};
use credit::{
    CreditProblem,
    onboarding::{Invitation, InvitationState, TypedInvitation},
};
use model::{Cause, Paging, Problem, Role, Tier, Uin};
use sandbox::{Fault, Quirks};

use crate::harness::*;

const INVITE: &str = "CreateAndSendClientInvitationMail";
const EMAIL: &str = "it@juniper.example";

async fn invite(world: &World, tier: Tier, email: &str) -> platform::Result<()> {
    let typed = TypedInvitation { tier, email: email.into(), ..TypedInvitation::default() };
    world.desk.credit.invite(&world.operator, CONNECTION, &typed).await
}

async fn latest(world: &World) -> Invitation {
    world.desk.credit.refresh_invitations(&world.operator, CONNECTION).await.unwrap();
    let all = world.desk.credit.invitations(&world.operator, CONNECTION, Paging::default()).await;
    all.unwrap().items.remove(0)
}

async fn decide(
    world: &World,
    tier: Tier,
    uin: Uin,
    rejection: Option<&str>,
) -> platform::Result<()> {
    world
        .desk
        .credit
        .decide_on_applicant(&world.operator, CONNECTION, tier, uin, rejection)
        .await
        .map(drop)
}

#[tokio::test]
async fn an_invitation_is_followed_until_its_applicant_has_joined_and_can_be_given_credit() {
    for tier in [Tier::Customer, Tier::SubReseller] {
        let world = World::distributor().await;
        invite(&world, tier, EMAIL).await.unwrap();
        let sent = latest(&world).await;
        assert_eq!((sent.state, sent.link.is_some()), (InvitationState::Sent, true));

        let uin = world.sandbox.accept_invitation(EMAIL, "Juniper");
        let applied = latest(&world).await;
        assert_eq!(
            (applied.state, applied.uin, applied.link),
            (InvitationState::Applied, Some(uin), None)
        );
        let waiting =
            world.desk.credit.applicants(&world.operator, CONNECTION, tier).await.unwrap();
        assert_eq!(waiting.last().unwrap().name, "Juniper");

        decide(&world, tier, uin, None).await.unwrap();
        assert_eq!(latest(&world).await.state, InvitationState::Joined);
        let account =
            world.desk.customers.account(&world.operator, CONNECTION, tier, uin).await.unwrap();
        assert_eq!((&*account.name, account.credit), ("Juniper", Some(credit("0", "0"))));
        assert_eq!(refused(decide(&world, tier, uin, None).await), CreditProblem::NotApplying);
    }
}

#[tokio::test]
async fn a_rejection_needs_a_reason_which_reaches_the_vendor_and_the_audit_log() {
    let world = World::synced().await;
    invite(&world, Tier::Customer, EMAIL).await.unwrap();
    let uin = world.sandbox.accept_invitation(EMAIL, "Juniper");
    assert_eq!(
        invalid(decide(&world, Tier::Customer, uin, Some(" ")).await),
        [("reason", Problem::Required)]
    );
    decide(&world, Tier::Customer, uin, Some("No contract")).await.unwrap();

    assert!(
        !world.sandbox.pending_customers().contains(&uin) && world.sandbox.customer(uin).is_none()
    );
    let call = world.sandbox.calls().into_iter().find(|call| call.action == "ApproveClientApply");
    assert!(call.unwrap().body.contains(r#""RejectReason":"No contract""#));
    let entry = world.audit(Topic::Onboarding).await.pop().unwrap();
    assert_eq!(
        (entry.action, entry.note.as_deref()),
        (Action::RejectApplicant, Some("No contract"))
    );
    assert_eq!(latest(&world).await.state, InvitationState::Rejected);
}

#[tokio::test]
async fn an_unused_invitation_expires_and_is_in_time_no_longer_asked_about() {
    let world = World::synced().await;
    invite(&world, Tier::Customer, EMAIL).await.unwrap();
    let viewer = world.actor(Role::Viewer).await;
    let seen = world.desk.credit.invitations(&viewer, CONNECTION, Paging::default()).await.unwrap();
    assert_eq!((seen.items[0].state, &seen.items[0].link), (InvitationState::Sent, &None));
    for calls in [1, 1] {
        world.advance_minutes(31 * 24 * 60).await;
        let old = latest(&world).await;
        assert_eq!((old.state, old.link), (InvitationState::Expired, None));
        assert_eq!(world.calls_to("QueryInvitationInfo"), calls);
    }
}

#[tokio::test]
async fn an_invitation_is_listed_if_it_may_have_gone_and_not_if_it_was_refused() {
    let world = World::synced().await;
    assert_eq!(
        invalid(invite(&world, Tier::Customer, "a@b, c@d.example").await),
        [("email", Problem::NotAnEmail)]
    );
    world.sandbox.inject(INVITE, 1, Fault::LoseReply);
    assert_eq!(vendor_cause(invite(&world, Tier::Customer, EMAIL).await), Cause::NoReply);
    assert_eq!(
        invalid(invite(&world, Tier::Customer, EMAIL).await),
        [("email", CreditProblem::JustInvited.into())]
    );
    world.sandbox.set_quirks(Quirks { off_allowlist: true, ..Quirks::default() });
    assert_eq!(
        vendor_cause(invite(&world, Tier::Customer, "b@juniper.example").await),
        Cause::NotPermitted
    );

    let all = world
        .desk
        .credit
        .invitations(&world.operator, CONNECTION, Paging::default())
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(all.items.iter().map(|one| one.state)),
        [InvitationState::Unconfirmed]
    );
    assert_eq!(world.calls_to(INVITE), 3);
}

#[tokio::test]
async fn an_approval_stands_when_the_new_customer_cannot_be_read() {
    let world = World::synced().await;
    let uin = world.sandbox.pending_customers()[0];
    world.sandbox.inject("QueryCustomersCredit", usize::MAX, Fault::Status(503));
    decide(&world, Tier::Customer, uin, None).await.unwrap();
    assert!(world.sandbox.customer(uin).is_some());
}
