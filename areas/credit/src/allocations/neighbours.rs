//! The other changes that a requester or an approver might be about to repeat.

use std::{collections::HashMap, time::Duration};

use access::prelude::*;

/// Long enough to span a weekend, and short enough that a weekly payment is no repeat.
pub const RECENT_DAYS: u64 = 5;

#[derive(Default)]
pub(crate) struct Neighbours {
    open: HashMap<Uin, Vec<Amount>>,
    /// Recently, here or in the vendor's console.
    applied: HashMap<Uin, Vec<Amount>>,
}

impl Neighbours {
    /// Leaves out the allocation or batch with `own_id`.
    pub(crate) async fn load(
        connection_id: i64,
        own_id: &str,
        now: Timestamp,
        target: &mut Target<'_>,
    ) -> Result<Self> {
        let since = now - Duration::from_hours(24 * RECENT_DAYS);
        let others = sql!(
            "SELECT uin, amount FROM allocations WHERE connection_id = ? AND id <> ? AND batch_id IS DISTINCT FROM ? AND",
            connection_id,
            own_id,
            own_id,
        );
        let applied = sql!(
            "state = 'applied' AND ended_at > ?
             UNION ALL SELECT uin, amount FROM credit_history WHERE connection_id = ? AND allocation_id IS NULL AND at > ?",
            since,
            connection_id,
            since,
        );
        let mut found = Self::default();
        for (changes, condition) in
            [(&mut found.open, sql!("ended_at IS NULL")), (&mut found.applied, applied)]
        {
            for (uin, amount) in others.clone().then(condition).all(&mut *target).await? {
                changes.entry(uin).or_default().push(amount);
            }
        }
        Ok(found)
    }

    pub(crate) fn has_open(&self, uin: Uin) -> bool {
        self.open.contains_key(&uin)
    }

    pub(crate) fn has_same(&self, uin: Uin, amount: Amount) -> bool {
        self.of(uin).any(|other| *other == amount)
    }

    /// Stays the same as an open change applies, so a running batch outdates nobody's review.
    pub(crate) fn count(&self, uin: Uin) -> usize {
        self.of(uin).count()
    }

    fn of(&self, uin: Uin) -> impl Iterator<Item = &Amount> {
        [self.open.get(&uin), self.applied.get(&uin)].into_iter().flatten().flatten()
    }
}
