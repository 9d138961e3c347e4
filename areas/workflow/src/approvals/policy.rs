use std::net::IpAddr;

use access::prelude::*;
use platform::{
    Marked,
    db::{Setting, to_json},
    form::Form,
};
use secrecy::SecretString;
use serde::{Deserialize, Serialize};

use crate::WorkflowDesk;

const MAX_EXPIRY_HOURS: u16 = 30 * 24;

/// When a second person must approve. Adding and reclaiming count alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Policy {
    /// The most that one request may move without approval.
    pub threshold: Option<Amount>,
    /// The most that one person may move without approval in any 24 hours.
    pub daily_limit: Option<Amount>,
    /// Whether a reclaim that leaves no credit needs approval, however small.
    pub covers_emptying: bool,
    pub expiry_hours: u16,
}

/// A blank amount means no limit.
#[derive(Debug, Clone, Deserialize, Form)]
pub struct TypedPolicy {
    pub threshold: String,
    pub daily_limit: String,
    pub covers_emptying: bool,
    pub expiry_hours: String,
}

/// The answers to the question that setting up asks.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum SecondPerson {
    OverAThousand,
    #[default]
    OverTenThousand,
    Never,
}

impl Default for Policy {
    fn default() -> Self {
        // Three days let a request outlast a weekend.
        Self { threshold: None, daily_limit: None, covers_emptying: false, expiry_hours: 72 }
    }
}

impl Setting for Policy {
    const NAME: &'static str = "approval_policy";
}

impl Policy {
    pub fn is_on(self) -> bool {
        self.threshold.is_some() || self.daily_limit.is_some() || self.covers_emptying
    }
}

impl Marked for Policy {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl WorkflowDesk {
    pub async fn approval_policy(&self, actor: &Actor) -> Result<Policy> {
        actor.require(Permission::Read)?;
        Policy::load(&self.db).await
    }

    /// Whether an admin has ever said if large changes need a second person, even to say no.
    pub async fn is_policy_decided(&self) -> Result<bool> {
        Ok(Policy::stored(&self.db).await?.is_some())
    }

    pub async fn create_first_admin(
        &self,
        token: &str,
        name: String,
        password: SecretString,
        second_person: Option<SecondPerson>,
        address: Option<IpAddr>,
    ) -> Result<Actor> {
        let (actor, mut tx) = self.access.add_first_admin(token, name, password, address).await?;
        if let Some(answer) = second_person {
            self.begin_policy(&actor, answer, &mut tx).await?;
        }
        tx.commit().await.map(|()| actor)
    }

    /// Leaves a policy that has been decided as it is.
    async fn begin_policy(&self, actor: &Actor, answer: SecondPerson, tx: &mut Tx) -> Result<()> {
        let threshold = match answer {
            SecondPerson::OverAThousand => Some("1000".parse()?),
            SecondPerson::OverTenThousand => Some("10000".parse()?),
            SecondPerson::Never => None,
        };
        if Policy::stored(&mut *tx).await?.is_some() {
            return Ok(());
        }
        self.store_policy(actor, Policy::default(), Policy { threshold, ..Policy::default() }, tx)
            .await
    }

    /// With fewer, nobody could approve what an approver asks for.
    pub async fn has_two_approvers(&self, actor: &Actor) -> Result<bool> {
        let users = self.access.users(actor).await?;
        let able =
            users.iter().filter(|user| !user.is_disabled && user.role.can(Permission::Approve));
        Ok(able.count() >= 2)
    }

    /// Applies to later requests. Those that wait go on waiting.
    pub async fn set_approval_policy(&self, actor: &Actor, typed: &TypedPolicy) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let mut checks = Checks::default();
        let threshold = checks
            .field(TypedPolicy::THRESHOLD, input::unless_blank(&typed.threshold, input::limit));
        let daily_limit = checks
            .field(TypedPolicy::DAILY_LIMIT, input::unless_blank(&typed.daily_limit, input::limit));
        let expiry_hours = checks
            .field(TypedPolicy::EXPIRY_HOURS, input::count(&typed.expiry_hours, MAX_EXPIRY_HOURS));
        let (Some(threshold), Some(daily_limit), Some(expiry_hours)) =
            (threshold, daily_limit, expiry_hours)
        else {
            return Err(checks.into_error());
        };
        let new =
            Policy { threshold, daily_limit, covers_emptying: typed.covers_emptying, expiry_hours };

        let mut tx = self.db.write().await?;
        let old = Policy::load(&mut tx).await?;
        if Policy::stored(&mut tx).await? == Some(new) {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        self.store_policy(actor, old, new, &mut tx).await?;
        tx.commit().await
    }

    async fn store_policy(
        &self,
        actor: &Actor,
        old: Policy,
        new: Policy,
        tx: &mut Tx,
    ) -> Result<()> {
        new.store(tx).await?;
        let [old_value, new_value] = [old, new].map(|policy| Some(to_json(&policy)));
        self.access
            .audit(
                tx,
                Entry { old_value, new_value, ..Entry::by(actor, Action::PolicyChanged, "") },
            )
            .await
    }
}
