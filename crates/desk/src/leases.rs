//! Lets one process at a time do something that takes too long for a transaction.

use std::time::Duration;

use crate::{Desk, Result, db::sql, random_token};

const TRIES: usize = 25;
const PAUSE: Duration = Duration::from_millis(200);

#[must_use]
pub(crate) struct Lease {
    name: String,
    holder: String,
}

impl Desk {
    /// `None` if another still holds it after a few seconds. It ends by itself after `term`, in
    /// case its holder has died.
    pub(crate) async fn wait_for_lease(&self, name: &str, term: Duration) -> Result<Option<Lease>> {
        let holder = random_token();
        for _ in 0..TRIES {
            let take = sql!(
                "INSERT INTO leases (name, holder, ends_at) VALUES (?, ?, ?)
                 ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, ends_at = excluded.ends_at
                 WHERE leases.ends_at <= ?",
                name,
                holder,
                self.now() + term,
                self.now(),
            );
            if take.run(&self.db).await? == 1 {
                return Ok(Some(Lease { name: name.to_owned(), holder }));
            }
            tokio::time::sleep(PAUSE).await;
        }
        Ok(None)
    }

    pub(crate) async fn end_lease(&self, Lease { name, holder }: Lease) -> Result<()> {
        let end = sql!("DELETE FROM leases WHERE name = ? AND holder = ?", name, holder);
        end.run(&self.db).await.map(drop)
    }
}
