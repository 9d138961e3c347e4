use connections::Kind;
use desk::alerts::{News, SyncPart};
use model::Paging;
use resources::quotas::Pressure;
use sandbox::Fault;

use crate::harness::*;

const SPACE: &str = "p_cbs#sp_cbs_ssd#v_cbs_space#";

/// A round of the background work, once the last reading is old.
async fn read_later(world: &World) -> (Vec<Pressure>, Vec<News>) {
    world.advance_minutes(16).await;
    read_now(world).await
}

async fn read_now(World { desk, operator, .. }: &World) -> (Vec<Pressure>, Vec<News>) {
    desk.resources.read_due_quotas().await.unwrap();
    desk.watch_for_alerts().await.unwrap();
    let readings =
        desk.resources.quota_pressure(operator).await.unwrap().into_iter().map(|(_, one)| one);
    let alerts = desk.open_alerts(operator, Paging::default()).await.unwrap().items;
    (readings.collect(), alerts.into_iter().map(|alert| alert.news).collect())
}

fn used(pressure: &Pressure) -> Vec<i64> {
    pressure.pressed.iter().filter_map(|quota| quota.used).collect()
}

#[tokio::test]
async fn what_is_above_four_fifths_is_listed_and_alerts_once_until_it_is_not() {
    let world = World::new().await;
    let zone = world.connect(Kind::TencentEnterprise).await;
    world.connect(Kind::Kingsoft).await;
    let (readings, alerts) = read_now(&world).await;
    assert_eq!(
        (used(&readings[0]), used(&readings[1]), alerts.len()),
        (vec![4, 9, 1700], vec![46, 17], 5)
    );

    let calls = world.sandbox.calls().len();
    assert_eq!((read_now(&world).await.1, world.sandbox.calls().len()), (alerts, calls));
    for (use_now, expected) in [(1600, vec![4, 9]), (1601, vec![4, 9, 1601])] {
        world.sandbox.set_zone_quota_use("pr-2", SPACE, use_now);
        let (readings, alerts) = read_later(&world).await;
        assert_eq!((alerts.len(), used(&readings[0])), (expected.len() + 2, expected));
    }
    world.desk.resources.set_quota(&world.operator, &zone, "pr-3", "p_cvm###", "40").await.unwrap();
    assert_eq!(used(&read_now(&world).await.0[0]), [9, 1601]);
}

#[tokio::test]
async fn a_failed_reading_keeps_what_was_known_and_says_so() {
    let world = World::new().await;
    world.connect(Kind::TencentEnterprise).await;
    let (first, _) = read_now(&world).await;
    for action in ["DescribeProjects", "DescribeProjectQuotas"] {
        world.sandbox.inject(action, usize::MAX, Fault::Error("InternalError".into()));
        let (readings, alerts) = read_later(&world).await;
        assert_eq!(
            (&readings[0].pressed, readings[0].read_at),
            (&first[0].pressed, first[0].read_at)
        );
        let failing = alerts
            .iter()
            .filter(|news| matches!(news, News::SyncFailing { part: SyncPart::Quotas, .. }));
        assert_eq!((failing.count(), alerts.len()), (1, 4), "{action}");
        world.sandbox.clear_faults();
    }
    let (readings, alerts) = read_later(&world).await;
    assert_eq!((&readings[0].failure, alerts.len()), (&None, 3));
}

#[tokio::test]
async fn only_quotas_in_force_are_asked_for_and_a_forbidden_project_is_counted() {
    let world = World::new().await;
    world.connect(Kind::TencentEnterprise).await;
    world.sandbox.inject("DescribeProjectQuotas", 1, Fault::Error("UnauthorizedOperation".into()));
    let (readings, _) = read_now(&world).await;
    assert_eq!((readings[0].unpermitted, &readings[0].failure), (1, &None));
    assert!(world.sandbox.calls().last().unwrap().body.contains(r#""Status":"1""#));
}
