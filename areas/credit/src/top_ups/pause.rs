use access::prelude::*;
use platform::{Marked, db::Setting};
use serde::{Deserialize, Serialize};

use crate::{CreditDesk, CreditProblem};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pause {
    pub by: String,
    pub since: Timestamp,
}

/// It is stored as null while top-ups run.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct PauseSwitch(pub(super) Option<Pause>);

impl Setting for PauseSwitch {
    const NAME: &'static str = "top_up_pause";
}

impl Marked for Pause {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl CreditDesk {
    pub async fn top_up_pause(&self, actor: &Actor) -> Result<Option<Pause>> {
        actor.require(Permission::Read)?;
        Ok(PauseSwitch::load(&self.db).await?.0)
    }

    /// For every rule on every connection. Whoever can move credit can stop it moving, but it
    /// takes an approver to set it going again.
    pub async fn set_top_ups_paused(&self, actor: &Actor, is_paused: bool) -> Result<()> {
        actor.require(if is_paused { Permission::MoveCredit } else { Permission::Approve })?;
        if actor.is_limited() {
            return Err(Error::refused(CreditProblem::NeedsEveryConnection));
        }
        let mut tx = self.db.write().await?;
        self.switch_top_ups(actor, is_paused, &mut tx).await?;
        tx.commit().await
    }

    pub async fn switch_top_ups(&self, actor: &Actor, is_paused: bool, tx: &mut Tx) -> Result<()> {
        let old = PauseSwitch::load(&mut *tx).await?.0;
        if old.is_some() == is_paused {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        PauseSwitch(is_paused.then(|| Pause { by: actor.name().to_owned(), since: self.now() }))
            .store(tx)
            .await?;
        let action = if is_paused { Action::TopUpsPaused } else { Action::TopUpsResumed };
        self.access.audit(tx, Entry::by(actor, action, "")).await
    }
}
