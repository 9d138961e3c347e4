use futures::{FutureExt, TryStreamExt};
use tempfile::TempDir;

use super::*;

const KEPT: Migrations = Migrations {
    first: 1,
    scripts: &["CREATE TABLE kept (n BIGINT UNIQUE)"],
    rework: |_, _| Box::pin(async { Ok(()) }),
};

async fn db() -> (TempDir, Db) {
    let folder = TempDir::new().unwrap();
    let db = Db::open(folder.path(), None, &KEPT).await.unwrap();
    (folder, db)
}

async fn keep_3_and_list(db: &Db) -> Vec<i64> {
    let mut tx = db.write().await.unwrap();
    sql!("INSERT INTO kept VALUES (3)").run(&mut tx).await.unwrap();
    tx.commit().await.unwrap();
    sql!("SELECT n FROM kept ORDER BY n").all(db).await.unwrap()
}

#[tokio::test]
async fn work_that_is_given_up_frees_its_connection_and_saves_nothing() {
    let (_folder, db) = db().await;
    let endless = sql!(
        "WITH RECURSIVE counted (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counted) SELECT n FROM counted"
    );
    for _ in 0..20 {
        drop(db.lock().now_or_never());
        let mut tx = db.write().await.unwrap();
        drop(sql!("INSERT INTO kept VALUES (1)").run(&mut tx).now_or_never());
        assert_eq!(endless.clone().stream::<i64>(&db).try_next().await.unwrap(), Some(1));
    }
    assert_eq!(keep_3_and_list(&db).await, [3]);
}

#[tokio::test]
async fn nothing_is_saved_after_sqlite_has_ended_the_transaction_and_later_ones_work() {
    let (_folder, db) = db().await;
    for _ in 0..20 {
        let mut tx = db.write().await.unwrap();
        let ended = sql!("INSERT OR ROLLBACK INTO kept VALUES (1), (1)").run(&mut tx).await;
        assert!(ended.unwrap_err().to_string().contains("UNIQUE"));
        let after = sql!("INSERT INTO kept VALUES (2)").run(&mut tx).await.map(drop);
        for refusal in [after, tx.commit().await] {
            assert_eq!(refusal.unwrap_err().to_string(), "the transaction has been rolled back");
        }
    }
    assert_eq!(keep_3_and_list(&db).await, [3]);
}

#[tokio::test]
async fn a_value_that_is_neither_a_whole_number_nor_text_is_not_rounded() {
    let (_folder, db) = db().await;
    let read = sql!("SELECT 0.5 AS half").one::<i64>(&db).await;
    assert_eq!(read.unwrap_err().to_string(), "cannot read the column half");
}

#[tokio::test]
async fn the_file_is_where_the_folder_is_whatever_its_name() {
    let parent = TempDir::new().unwrap();
    for name in ["my%20desk", "my desk", "100% 账?#\\"] {
        let folder = parent.path().join(name);
        std::fs::create_dir(&folder).unwrap();
        let db = Db::open(&folder, None, &KEPT).await.unwrap();
        assert_eq!(keep_3_and_list(&db).await, [3], "{name}");
        assert_ne!(folder.join("desk.db").metadata().unwrap().len(), 0, "{name}");
    }
}

#[tokio::test]
async fn a_table_that_another_process_has_widened_never_reads_as_empty() {
    let (folder, db) = db().await;
    keep_3_and_list(&db).await;
    let read = async || sql!("SELECT * FROM kept").all::<i64>(&db).await;
    assert_eq!(read().await.unwrap(), [3]);

    let newer = Db::open(folder.path(), None, &KEPT).await.unwrap();
    let mut tx = newer.write().await.unwrap();
    sql!("ALTER TABLE kept ADD COLUMN added TEXT").run(&mut tx).await.unwrap();
    tx.commit().await.unwrap();
    for _ in 0..20 {
        match read().await {
            Ok(rows) => assert_eq!(rows, [3]),
            Err(error) => assert_eq!(error.to_string(), "the database's answer was cut off"),
        }
    }
    assert_eq!(read().await.unwrap(), [3]);
}
