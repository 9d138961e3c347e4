//! A change that moves no credit after its requester has stopped watching.

use credit::{
    allocations::{Allocation, State},
    batches::BatchState,
    news::OutcomeNews,
    requests::Sequel,
};
use desk::alerts::News;
use model::{Page, Paging};
use sandbox::Fault;
use workflow::alerts::Newsworthy;

use crate::{credit::allocation_failures::error, harness::*};

const REFUSAL: &str = "InvalidParameterValue.CreditAmountOutOfRange";

async fn outcome_news(world: &World) -> Vec<News> {
    let mut all = world.news().await;
    all.retain(|news| news.topic() == workflow::alerts::AlertTopic::Outcomes);
    all
}

async fn run_out(world: &World) {
    for _ in 0..3 {
        world.advance_minutes(8).await;
        world.desk.credit.work_on_allocations().await.unwrap();
    }
}

#[tokio::test]
async fn an_approved_change_that_is_refused_lapses_or_never_arrives_says_so_and_alerts() {
    for (fault, times, end) in [
        (error(REFUSAL), 1, State::Refused),
        (error("RequestLimitExceeded"), usize::MAX, State::NotApplied),
        (Fault::LoseRequest, 1, State::NotApplied),
    ] {
        let world = World::synced().await;
        let Team { clerk, approver, .. } = world.team("50", "").await;
        let Allocation { id, .. } = world.ask(&clerk, "100").await;
        world.sandbox.inject(ALLOCATE, times, fault);
        world.desk.credit.approvals().approve(&approver, &id, "").await.unwrap();
        run_out(&world).await;
        let request = world.desk.credit.approvals().find(&clerk, &id).await.unwrap();
        assert_eq!(request.sequel, Some(Sequel::Single(end)));
        let news = outcome_news(&world).await;
        assert!(
            matches!(&news[..], [News::Outcome(OutcomeNews::CreditNotMoved(change))] if change.id == id),
            "{news:?}"
        );
        world.desk.mark_alerts_seen(&clerk, i64::MAX).await.unwrap();
        assert_eq!(outcome_news(&world).await, []);
    }
}

#[tokio::test]
async fn a_refusal_that_its_requester_saw_raises_nothing_and_a_batch_raises_one_alert() {
    let world = World::synced().await;
    let Team { clerk, approver, .. } = world.team("50", "").await;
    world.sandbox.inject(ALLOCATE, 3, error(REFUSAL));
    assert_eq!(world.ask(&clerk, "5").await.state, State::Refused);
    assert_eq!(outcome_news(&world).await, []);

    let batch = world.confirmed_batch(&clerk, &["30", "40", "50"]).await;
    world.desk.credit.approvals().approve(&approver, &batch.id, "").await.unwrap();
    world.desk.credit.work_on_batches().await.unwrap();
    let request = world.desk.credit.approvals().find(&clerk, &batch.id).await.unwrap();
    assert_eq!(request.sequel, Some(Sequel::Batch(BatchState::PartlyApplied)));
    assert!(matches!(
        outcome_news(&world).await[..],
        [News::Outcome(OutcomeNews::BatchRowsNotMoved { .. })]
    ));
}

#[tokio::test]
async fn an_export_has_every_row_however_many() {
    let world = World::synced().await;
    let many = r#"INSERT INTO alerts (connection_id, cause, news, raised_at, cleared_at)
        WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n <= 100000)
        SELECT id, 'old', '{"type": "batch_rows_not_moved", "data": {"id": "", "name": ""}}', n, n
        FROM numbers, connections"#;
    world.storage.execute(many).await;
    let all = world.desk.cleared_alerts(&world.operator, Paging::WHOLE).await.unwrap().items;
    assert_eq!(Page::from(all).items.len(), 100_001);
}
