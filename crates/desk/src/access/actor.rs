use std::net::IpAddr;

use model::{Permission, Role};

use super::User;
use crate::{Error, Result, db::stored_as_text};

/// Whoever asks for an operation. Only signing in, a token or the command line yields one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Actor {
    pub(crate) user_id: Option<i64>,
    pub(crate) name: String,
    role: Role,
    pub(crate) via: Via,
    pub(crate) address: Option<IpAddr>,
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
            name: system_user.to_owned(),
            role: Role::Admin,
            via: Via::CommandLine,
            address: None,
        }
    }

    pub(super) fn of(user: User, via: Via) -> Self {
        Self { user_id: Some(user.id), name: user.name, role: user.role, via, address: None }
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

    pub fn role(&self) -> Role {
        self.role
    }

    pub fn can(&self, permission: Permission) -> bool {
        self.role.can(permission)
    }

    /// People may withdraw their own requests, and approvers anyone's.
    pub(crate) fn permission_to_withdraw(&self, requester_id: Option<i64>) -> Permission {
        if requester_id == self.user_id { Permission::MoveCredit } else { Permission::Approve }
    }

    pub fn require(&self, permission: Permission) -> Result<()> {
        self.can(permission).then_some(()).ok_or(Error::Forbidden(permission))
    }
}
