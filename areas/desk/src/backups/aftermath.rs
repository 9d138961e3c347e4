//! The installation lived on after its backup, and the vendor remembers that. So nothing that was
//! open then may simply go on.

use access::{Hold, prelude::*};
use platform::db::Setting;

use crate::Desk;

const MAYBE_SENT: &str =
    "it was waiting when a backup was taken, and may have been sent before the restore";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Aftermath {
    pub unknown_allocations: usize,
    pub unknown_suspensions: usize,
    pub closed_approvals: usize,
    pub are_top_ups_paused: bool,
    pub awaits_confirmation: bool,
}

impl Desk {
    pub(super) async fn doubt_what_was_open(
        &self,
        actor: &Actor,
        taken_at: Timestamp,
        tx: &mut Tx,
    ) -> Result<Aftermath> {
        for ending in [
            sql!("DELETE FROM sessions"),
            sql!("DELETE FROM setup_links"),
            sql!("DELETE FROM password_links"),
            // Those that still run list themselves again.
            sql!("DELETE FROM nodes"),
            // It may have been confirmed since, and its rows would get new references.
            sql!("DELETE FROM batches WHERE confirmed_at IS NULL"),
        ] {
            ending.run(&mut *tx).await?;
        }
        billing::invoices::call_off_mail(None, MAYBE_SENT, tx).await?;
        credit::onboarding::doubt_sign_ups(taken_at, tx).await?;
        // The monthly caps have forgotten the later top-ups, and a rule may have been removed.
        let rules = sql!(
            "SELECT ordinal FROM top_up_rules WHERE started_at IS NOT NULL AND ended_at IS NULL"
        );
        let are_top_ups_paused = rules.exists(&mut *tx).await?;
        if are_top_ups_paused {
            self.credit.switch_top_ups(actor, true, tx).await?;
        }
        Ok(Aftermath {
            unknown_allocations: self.credit.doubt_open_allocations(taken_at, tx).await?,
            unknown_suspensions: self.credit.doubt_open_suspensions(tx).await?,
            // Last, or what waits for them would count as never sent.
            closed_approvals: self.credit.approvals().close_waiting(actor, None, tx).await?,
            are_top_ups_paused,
            awaits_confirmation: Hold::stored(tx).await?.is_some(),
        })
    }
}
