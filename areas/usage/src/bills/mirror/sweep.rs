use std::time::Duration;

use platform::{Result, db::sql};

use crate::UsageDesk;

/// A draft this old was left by a reading that nobody took up.
pub(super) const DRAFT_LIFE: Duration = Duration::from_hours(12);
/// Few enough that a person's change does not wait on it.
const LINES_PER_DELETE: i64 = 2000;

impl UsageDesk {
    /// Deletes the copies that are neither in use nor being written.
    pub async fn sweep_bill_copies(&self) -> Result<()> {
        let expire = sql!(
            "UPDATE bill_copies SET holder = NULL, draft_of = NULL WHERE holder IS NOT NULL AND started_at < ?",
            self.now() - DRAFT_LIFE
        );
        expire.run(&self.db).await?;
        let unused = sql!(
            "SELECT id FROM bill_copies WHERE holder IS NULL
             AND NOT EXISTS (SELECT 1 FROM customer_bills WHERE copy_id = bill_copies.id)"
        );
        for id in unused.all(&self.db).await? {
            self.delete_copy(id).await?;
        }
        Ok(())
    }

    pub(super) async fn delete_copy(&self, id: i64) -> Result<()> {
        loop {
            let mut tx = self.db.write_bulk().await?;
            let delete = sql!(
                "DELETE FROM bill_lines WHERE copy_id = ?
                 AND ordinal < (SELECT MIN(ordinal) FROM bill_lines WHERE copy_id = ?) + ?",
                id,
                id,
                LINES_PER_DELETE
            );
            if delete.run(&mut tx).await? < LINES_PER_DELETE.unsigned_abs() {
                sql!("DELETE FROM bill_copies WHERE id = ?", id).run(&mut tx).await?;
                return tx.commit().await;
            }
            tx.commit().await?;
        }
    }
}
