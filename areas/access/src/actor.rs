use std::net::IpAddr;

use model::{Permission, Problem, Role};
use platform::{Marked, db::stored_as_text, prelude::*};

use crate::{AccessDesk, AccessProblem, User, WayIn, person::other_accounts};

/// Whoever asks for an operation. Only signing in, a token or the command line yields one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Actor {
    pub(crate) user_id: Option<i64>,
    pub(crate) name: String,
    /// Of the same person.
    pub(super) other_accounts: Vec<i64>,
    pub(super) role: Role,
    pub(crate) via: Via,
    pub(crate) address: Option<IpAddr>,
    pub(super) only_connections: Option<Vec<i64>>,
    /// See [`Actor::having_seen`].
    pub(crate) seen_mark: Option<String>,
    /// Why they may change nothing, whatever their role.
    pub(super) only_reads: Option<Problem>,
    pub(super) is_confirmed: bool,
    /// See [`AccessDesk::vouched_for_at`].
    pub(super) is_just_vouched_for: bool,
    pub(super) way_in: Option<WayIn>,
    pub(super) has_second_factor: bool,
    pub(super) lacks_second_factor: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Via {
    Browser,
    Api,
    CommandLine,
    /// The desk itself, acting on what that person set up.
    Automatic,
}
stored_as_text!(Via);

impl Actor {
    /// Someone who can run commands on the server can read the database anyway, so they are an admin.
    pub fn command_line(system_user: &str) -> Self {
        Self {
            user_id: None,
            other_accounts: Vec::new(),
            name: system_user.to_owned(),
            role: Role::Admin,
            via: Via::CommandLine,
            address: None,
            only_connections: None,
            seen_mark: None,
            only_reads: None,
            is_confirmed: true,
            is_just_vouched_for: false,
            way_in: None,
            has_second_factor: false,
            lacks_second_factor: false,
        }
    }

    /// Where their request came from, for the audit log.
    pub fn at(self, address: Option<IpAddr>) -> Self {
        Self { address, ..self }
    }

    pub fn user_id(&self) -> Option<i64> {
        self.user_id
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn via(&self) -> Via {
        self.via
    }

    pub fn address(&self) -> Option<IpAddr> {
        self.address
    }

    pub fn role(&self) -> Role {
        self.role
    }

    pub fn can(&self, permission: Permission) -> bool {
        self.check(permission).is_ok()
    }

    pub fn is_of_provider(&self) -> bool {
        self.way_in == Some(WayIn::Provider)
    }

    pub fn has_second_factor(&self) -> bool {
        self.has_second_factor
    }

    /// Their role needs one. Until they have set it up, they can do nothing else.
    pub fn lacks_second_factor(&self) -> bool {
        self.lacks_second_factor
    }

    /// People may withdraw their own requests, and approvers anyone's.
    pub fn permission_to_withdraw(&self, requester_id: Option<i64>) -> Permission {
        if requester_id == self.user_id { Permission::MoveCredit } else { Permission::Approve }
    }

    pub fn require(&self, permission: Permission) -> Result<()> {
        self.check(permission)
            .inspect_err(|_| tracing::warn!(user = self.name, ?permission, "permission refused"))
    }

    fn check(&self, permission: Permission) -> Result<()> {
        if self.lacks_second_factor {
            Err(Error::refused(AccessProblem::SecondFactorRequired))
        } else if !self.role.can(permission) {
            Err(Error::Forbidden(permission))
        } else if let Some(why) = self.only_reads.filter(|_| permission != Permission::Read) {
            Err(Error::Refused(why))
        } else {
            Ok(())
        }
    }
}

impl AccessDesk {
    pub(super) async fn actor_of<'a>(
        &self,
        user: User,
        via: Via,
        target: impl Into<Target<'a>>,
    ) -> Result<Actor> {
        let mut target = target.into();
        let others = other_accounts(&user, &mut target).await?;
        let theirs = sql!("SELECT connection_id FROM user_connections WHERE user_id = ?", user.id);
        Ok(Actor {
            only_connections: if user.is_limited { Some(theirs.all(target).await?) } else { None },
            seen_mark: None,
            lacks_second_factor: via == Via::Browser
                && !user.has_second_factor
                && self.sign_in_rules.require_second_factor_of(&user),
            way_in: Some(user.way_in),
            has_second_factor: user.has_second_factor,
            user_id: Some(user.id),
            other_accounts: others.iter().map(|other| other.id).collect(),
            name: user.name,
            role: user.role,
            via,
            address: None,
            only_reads: None,
            is_confirmed: false,
            is_just_vouched_for: false,
        })
    }
}

impl Actor {
    /// They act through a form, which was filled from something with this mark.
    pub fn having_seen(mut self, mark: Option<String>) -> Self {
        self.seen_mark = mark;
        self
    }

    /// Read `stored` in the transaction that replaces it, or else inside `in_turn`.
    /// A script or a command was shown nothing, and so passes.
    pub fn require_unchanged(&self, stored: &impl Marked) -> Result<()> {
        let is_stale = self.seen_mark.as_ref().is_some_and(|seen| *seen != stored.mark());
        if is_stale { Err(Error::Refused(Problem::ChangedMeanwhile)) } else { Ok(()) }
    }
}
