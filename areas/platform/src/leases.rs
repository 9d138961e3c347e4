//! Lets one process at a time do something that takes too long for a transaction.

use std::time::Duration;

use crate::{
    Platform, Result,
    db::{Sql, sql},
    random_token,
};

const TRIES: usize = 25;
const PAUSE: Duration = Duration::from_millis(200);
/// How long a dead node's job waits for another.
const JOB_TERM: Duration = Duration::from_secs(30);
const RENEW_EVERY: Duration = Duration::from_secs(10);

#[must_use]
pub struct Lease {
    name: String,
    holder: String,
}

impl Platform {
    /// Waits for all that is on its way, and leaves the rest for
    /// another node or the next start. Exiting without this leaves what is on its way in doubt.
    pub async fn stop_sending(&self) {
        *self.may_send.write().await = false;
    }

    /// `None` if another still holds it after a few seconds. It ends by itself after `term`, in
    /// case its holder has died.
    pub async fn wait_for_lease(&self, name: &str, term: Duration) -> Result<Option<Lease>> {
        let lease = Lease { name: name.to_owned(), holder: random_token() };
        for _ in 0..TRIES {
            if self.take_lease(&lease, term).await? {
                return Ok(Some(lease));
            }
            tokio::time::sleep(PAUSE).await;
        }
        Ok(None)
    }

    pub async fn end_lease(&self, lease: Lease) -> Result<()> {
        sql!("DELETE FROM leases").then(lease.only()).run(&self.db).await.map(drop)
    }

    /// Does `job` unless this or another node is at it, and drops it if another takes it over.
    ///
    /// Taking the lease is a write, so ask first whether the job is due. Ask again inside it,
    /// because another node may just have finished.
    pub async fn unless_taken(
        &self,
        name: String,
        job: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        let Some(_claim) = self.jobs.claim(name.clone()) else { return Ok(()) };
        let lease = Lease { name, holder: self.jobs.node_id().to_owned() };
        let held_elsewhere = sql!(
            "SELECT ends_at FROM leases WHERE name = ? AND holder <> ? AND ends_at > ?",
            lease.name,
            lease.holder,
            self.now(),
        );
        if held_elsewhere.exists(&self.db).await? {
            return Ok(());
        }
        // Held meanwhile, so that a node that is leaving takes none after it has given them back.
        let may_send = self.may_send.read().await;
        if !*may_send || !self.take_lease(&lease, JOB_TERM).await? {
            return Ok(());
        }
        drop(may_send);
        let outcome = tokio::select! {
            outcome = job => outcome,
            () = self.renew_until_lost(&lease) => Ok(()),
        };
        outcome.and(self.end_lease(lease).await)
    }

    /// Whether any node is at a job of [`Self::unless_taken`].
    pub async fn is_taken(&self, name: &str) -> Result<bool> {
        let held =
            sql!("SELECT ends_at FROM leases WHERE name = ? AND ends_at > ?", name, self.now());
        held.exists(&self.db).await
    }

    async fn take_lease(&self, lease: &Lease, term: Duration) -> Result<bool> {
        let take = sql!(
            "INSERT INTO leases (name, holder, ends_at) VALUES (?, ?, ?)
             ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, ends_at = excluded.ends_at
             WHERE leases.ends_at <= ? OR leases.holder = excluded.holder",
            lease.name,
            lease.holder,
            self.now() + term,
            self.now(),
        );
        Ok(take.run(&self.db).await? == 1)
    }

    async fn renew_until_lost(&self, lease: &Lease) {
        loop {
            tokio::time::sleep(RENEW_EVERY).await;
            let renew = sql!("UPDATE leases SET ends_at = ?", self.now() + JOB_TERM);
            match renew.then(lease.only()).run(&self.db).await {
                Ok(0) => return tracing::warn!(job = lease.name, "another node has taken over"),
                Ok(_) => {}
                Err(error) => tracing::warn!(job = lease.name, "cannot renew a lease: {error}"),
            }
        }
    }
}

impl Lease {
    fn only(&self) -> Sql {
        sql!("WHERE name = ? AND holder = ?", self.name, self.holder)
    }
}
