use futures::FutureExt;
use rusqlite::StatementStatus;
use tempfile::TempDir;

use super::*;
use crate::db::{MAX_CONNECTIONS, sql};

async fn pool() -> (TempDir, Pool) {
    let folder = TempDir::new().unwrap();
    let pool = Pool::of(folder.path().join("test.db"));
    let table = "PRAGMA journal_mode = WAL; CREATE TABLE kept (n BIGINT UNIQUE)";
    pool.session().await.unwrap().run_script(table.into()).await.unwrap();
    (folder, pool)
}

async fn kept(pool: &Pool) -> Vec<i64> {
    pool.session().await.unwrap().all(sql!("SELECT n FROM kept ORDER BY n")).await.unwrap()
}

fn numbers_up_to(last: i64) -> Sql {
    sql!(
        "SELECT n FROM (WITH RECURSIVE counted (n) AS
             (SELECT 1 UNION ALL SELECT n + 1 FROM counted WHERE n < ?) SELECT n FROM counted)",
        last
    )
}

#[tokio::test]
async fn a_read_that_outlasts_its_first_try_gives_each_row_once() {
    let (_folder, pool) = pool().await;
    let session = pool.session().await.unwrap();
    let endless = numbers_up_to(i64::MAX);
    let read = |connection: &Connection| {
        each_row(connection, &endless, &mut |_| Ok(ControlFlow::Continue(())))
    };
    assert_eq!(briefly(&mut session.lease(), read).unwrap(), None);
    let all: Vec<i64> = session.all(numbers_up_to(200_000)).await.unwrap();
    assert!(all.into_iter().eq(1..=200_000));
}

#[tokio::test]
async fn a_statement_is_planned_once_whatever_its_values() {
    let (_folder, pool) = pool().await;
    let session = pool.session().await.unwrap();
    let first = |count: i64| sql!("SELECT n FROM kept ORDER BY n LIMIT ?", count);
    session.run(vec![first(1), first(2), first(3)]).await.unwrap();
    let lease = session.lease();
    let statement = lease.prepare_cached(&first(1).text).unwrap();
    let counts = [StatementStatus::Run, StatementStatus::RePrepare];
    assert_eq!(counts.map(|count| statement.get_status(count)), [3, 0]);
}

#[tokio::test]
async fn a_stream_gives_every_row_and_ends_in_its_error() {
    let (_folder, pool) = pool().await;
    let full = i64::try_from(ROWS_PER_HANDOVER).unwrap();
    for last in [1, full - 1, full, full + 1, 3 * full] {
        let rows = pool.session().await.unwrap().stream::<i64>(numbers_up_to(last));
        assert_eq!(rows.try_collect::<Vec<_>>().await.unwrap(), Vec::from_iter(1..=last));
    }
    let spoilt =
        sql!("SELECT IIF(n = 600, 0.5, n) FROM (").then(numbers_up_to(900)).then(sql!(")"));
    let rows = pool.session().await.unwrap().stream::<i64>(spoilt);
    rows.try_collect::<Vec<_>>().await.unwrap_err();
}

#[tokio::test]
async fn work_that_is_given_up_frees_its_connection_and_saves_nothing() {
    let (_folder, pool) = pool().await;
    for _ in 0..2 * MAX_CONNECTIONS {
        drop(pool.begin("BEGIN IMMEDIATE").now_or_never());
        let tx = pool.begin("BEGIN IMMEDIATE").await.unwrap();
        drop(tx.run(vec![sql!("INSERT INTO kept VALUES (1)")]).now_or_never());
        let rows = pool.session().await.unwrap().stream::<i64>(numbers_up_to(i64::MAX));
        assert_eq!(std::pin::pin!(rows).try_next().await.unwrap(), Some(1));
    }
    pool.begin("BEGIN IMMEDIATE").await.unwrap().run_script("COMMIT".into()).await.unwrap();
    assert_eq!(kept(&pool).await, [0; 0]);
}

#[tokio::test]
async fn nothing_is_saved_after_sqlite_has_ended_the_transaction() {
    let (_folder, pool) = pool().await;
    let tx = pool.begin("BEGIN IMMEDIATE").await.unwrap();
    tx.run(vec![sql!("INSERT OR ROLLBACK INTO kept VALUES (1), (1)")]).await.unwrap_err();
    tx.run(vec![sql!("INSERT INTO kept VALUES (2)")]).await.unwrap_err();
    tx.run_script("COMMIT".into()).await.unwrap_err();
    assert_eq!(kept(&pool).await, [0; 0]);
}

#[tokio::test]
async fn a_panic_fails_one_statement_and_the_connection_goes_on() {
    let (_folder, pool) = pool().await;
    let session = pool.session().await.unwrap();
    session.aside(|_| -> Result<()> { panic!("on purpose") }).await.unwrap_err();
    session.run(vec![sql!("INSERT INTO kept VALUES (1)")]).await.unwrap();
    assert_eq!(kept(&pool).await, [1]);
}
