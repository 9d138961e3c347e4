//! Users who are limited to certain connections.

use access::{
    AccessProblem, Actor, Reach, UserChange,
    audit::{Action, AuditFilter, Topic},
};
use credit::{
    CreditProblem,
    allocations::{Ending, State},
};
use desk::Workload;
use model::{Paging, Problem, Role};
use platform::Error;
use sandbox::Fault;

use crate::harness::*;

pub async fn limit(world: &World, actor: &Actor, names: &[&str]) -> platform::Result<Actor> {
    let reach = Reach::Only(names.iter().map(|&name| name.to_owned()).collect());
    let change = UserChange { role: actor.role(), is_disabled: false, reach };
    world.desk.access.change_user(&world.operator, actor.name(), change).await?;
    Ok(world.desk.access.signed_in_actor(actor.user_id().unwrap()).await?.unwrap())
}

async fn with_another_connection() -> World {
    let world = World::synced().await;
    let _other = world.connect_other("other").await;
    world
}

#[tokio::test]
async fn what_waits_on_another_connection_is_not_listed_counted_or_decided() {
    let world = with_another_connection().await;
    let (desk, Team { clerk, approver }) = (&world.desk, world.team("100", "").await);
    let waiting = world.ask(&clerk, "500").await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReplyAndRemark);
    world.ask(&clerk, "5").await;
    assert!(!world.news().await.is_empty());
    let seen = async |actor: &Actor| {
        let all = Paging::default();
        let totals = [
            desk.credit.approvals().waiting(actor, all).await.unwrap().total,
            desk.credit.allocations_in_doubt(actor, all).await.unwrap().total,
            desk.open_alerts(actor, all).await.unwrap().total,
            desk.access
                .audit_log(
                    actor,
                    AuditFilter { topic: Some(Topic::Credit), ..AuditFilter::default() },
                )
                .await
                .unwrap()
                .total,
        ];
        (totals.map(|total| total > 0), desk.workload(actor).await.unwrap())
    };
    let everything = seen(&approver).await;
    assert_eq!(everything.0, [true; 4]);

    let outsider = limit(&world, &approver, &["other"]).await.unwrap();
    assert_eq!(seen(&outsider).await, ([false; 4], Workload::default()));
    let log = desk.access.audit_log(&outsider, AuditFilter::default()).await.unwrap().items;
    assert_eq!(Vec::from_iter(log.iter().map(|one| one.entry.action)), [Action::PolicyChanged]);
    assert!(matches!(
        desk.credit.approvals().approve(&outsider, &waiting.id, "").await,
        Err(Error::NotFound(_))
    ));
    assert!(matches!(
        desk.credit.approvals().withdraw(&outsider, &waiting.id).await,
        Err(Error::NotFound(_))
    ));
    assert_eq!(
        refused(desk.credit.set_top_ups_paused(&outsider, true).await),
        CreditProblem::NeedsEveryConnection
    );
    desk.mark_alerts_seen(&outsider, i64::MAX).await.unwrap();

    assert_eq!(seen(&limit(&world, &approver, &["MAIN"]).await.unwrap()).await, everything);
}

#[tokio::test]
async fn removing_someones_only_connection_gives_them_none() {
    let world = with_another_connection().await;
    let viewer = limit(&world, &world.actor(Role::Viewer).await, &["other"]).await.unwrap();
    world.desk.connections.remove_connection(&world.operator, "other", &world.desk).await.unwrap();
    let _other = world.connect_other("other").await;
    let viewer =
        world.desk.access.signed_in_actor(viewer.user_id().unwrap()).await.unwrap().unwrap();
    assert_eq!(world.desk.connections.connections(&viewer).await.unwrap(), []);
    assert_eq!(world.desk.workload(&viewer).await.unwrap(), Workload::default());
}

#[tokio::test]
async fn a_limit_is_checked_and_audited() {
    let world = with_another_connection().await;
    let (admin, viewer) = (world.actor(Role::Admin).await, world.actor(Role::Viewer).await);
    assert_eq!(
        invalid(limit(&world, &admin, &["main"]).await),
        [("connections", AccessProblem::AdminUnlimited.into())]
    );
    assert_eq!(
        invalid(limit(&world, &viewer, &["gone"]).await),
        [("connections", Problem::NotAChoice)]
    );
    limit(&world, &viewer, &["other", "main"]).await.unwrap();
    let entry = world.audit(Topic::Access).await.pop().unwrap();
    assert_eq!([entry.old_value.unwrap(), entry.new_value.unwrap()], ["*", "main, other"]);
}

#[tokio::test]
async fn a_waiting_change_is_not_sent_once_its_requester_has_lost_the_connection() {
    for (left, state, ending) in
        [("other", State::NotApplied, Some(Ending::RightLost)), ("main", State::Applied, None)]
    {
        let world = with_another_connection().await;
        let Team { clerk, approver } = world.team("100", "").await;
        let waiting = world.ask(&clerk, "500").await;
        limit(&world, &clerk, &[left]).await.unwrap();
        world.desk.credit.approvals().approve(&approver, &waiting.id, "").await.unwrap();
        world.work_later().await;
        let ended = world.reload(&waiting).await;
        assert_eq!((ended.state, ended.ending), (state, ending));
    }
}
