use access::{
    AccessProblem, Actor,
    audit::{Action, AuditFilter, Topic},
};

use crate::{credit::suspensions::typed_suspension, harness::*};

async fn found(world: &World, actor: &Actor, search: &str, days: [Option<&str>; 2]) -> Vec<Action> {
    let [from, to] = days.map(|day| day.map(|day| day.parse().unwrap()));
    let filter = AuditFilter { search: search.into(), from, to, ..AuditFilter::default() };
    let log = world.desk.access.audit_log(actor, filter).await.unwrap();
    log.items.into_iter().rev().map(|one| one.entry.action).collect()
}

#[tokio::test]
async fn entries_are_found_by_words_and_by_the_vendors_days() {
    use Action::*;
    let world = World::synced().await;
    let actor = &world.operator;
    world.advance_to("2026-11-15T15:59:00Z").await;
    let allocation = world.allocate("form", "10").await;
    world.advance_to("2026-11-15T16:00:00Z").await;
    world.desk.customers.set_remark(actor, CONNECTION, world.uin, "Ørsted 100%").await.unwrap();

    let (credit, remark) =
        (&[CreditRequested, CreditApplied][..], &[RemarkRequested, RemarkChanged][..]);
    let uin = world.uin.to_string();
    for (search, days, expected) in [
        ("øRSTED operator", [None; 2], remark),
        ("%", [None; 2], remark),
        (&allocation.id.to_lowercase(), [None; 2], credit),
        (allocation.request_id.as_ref().unwrap(), [None; 2], &[CreditApplied]),
        (&uin, [Some("2026-11-15"); 2], credit),
        (&uin, [Some("2026-11-16"), None], remark),
        (&uin, [Some("0001-01-01"), Some("9999-12-31")], &[credit, remark].concat()),
        ("nobody", [None; 2], &[]),
    ] {
        assert_eq!(found(&world, actor, search, days).await, expected, "{search} {days:?}");
    }
}

#[tokio::test]
async fn each_persons_act_has_their_address_which_only_an_admin_sees_or_finds() {
    use Action::*;
    let world = World::synced().await;
    let Team { clerk, approver } = world.team("0", "").await;
    let (clerk, approver) =
        (clerk.at("192.0.2.1".parse().ok()), approver.at("2001:db8::2".parse().ok()));
    let id = world.ask(&clerk, "10").await.id;
    world.desk.credit.approvals().approve(&approver, &id, "").await.unwrap();
    world.set_policy(World::policy("", "")).await;
    world
        .desk
        .credit
        .request_suspension(&clerk, CONNECTION, world.uin, &typed_suspension(&world, true))
        .await
        .unwrap();
    let guess = world
        .desk
        .access
        .sign_in("finance", "not the password".into(), "192.0.2.1".parse().ok())
        .await;
    assert_eq!(refused(guess), AccessProblem::WrongCredentials);

    assert_eq!(
        found(&world, &world.operator, "192.0.2.1", [None; 2]).await,
        [CreditRequested, ApprovalRequested, SuspendCustomer, SuspendCustomer, SignInFailed]
    );
    assert_eq!(found(&world, &world.operator, "2001:db8::2", [None; 2]).await, [ApprovalGiven]);
    assert_eq!(found(&world, &approver, "192.0.2.1", [None; 2]).await, []);
    let credit = AuditFilter { topic: Some(Topic::Credit), ..AuditFilter::default() };
    let seen = world.desk.access.audit_log(&approver, credit).await.unwrap().items;
    assert_eq!(Vec::from_iter(seen.iter().map(|one| one.entry.address)), [None; 2]);
}
