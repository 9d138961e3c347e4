//! Limits a user to certain connections. To them the others do not exist.

use model::{Permission, Problem, Role};
use platform::{input::fold, prelude::*};
use strum::VariantArray;

use crate::{AccessDesk, AccessProblem, Actor, User};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reach {
    /// Also those that are added later.
    Everywhere,
    /// By name.
    Only(Vec<String>),
}

impl Actor {
    pub fn is_limited(&self) -> bool {
        self.only_connections.is_some()
    }

    /// For a change that would reach beyond any one connection.
    pub fn require_unlimited(&self) -> Result<()> {
        if self.is_limited() {
            Err(Error::refused(AccessProblem::NeedsEveryConnection))
        } else {
            Ok(())
        }
    }

    pub fn reaches(&self, connection_id: i64) -> bool {
        self.only_connections.as_ref().is_none_or(|only| only.contains(&connection_id))
    }

    /// The same as a condition, on a column that holds a connection's id.
    pub fn reaching(&self, column: &'static str) -> Sql {
        match self.only_connections.as_deref() {
            None => sql!("1 = 1"),
            Some([]) => sql!("1 = 0"),
            Some(only) => sql!(column)
                .then(sql!("IN ("))
                .then_list(only.iter().map(|id| sql!("?", id)))
                .then(sql!(")")),
        }
    }
}

impl AccessDesk {
    pub async fn reach_of(&self, actor: &Actor, name: &str) -> Result<Reach> {
        Reach::of(&self.user(actor, name).await?, &self.db).await
    }
}

impl Reach {
    /// A disabled user may be left with none, so that removing a connection never blocks that.
    pub fn chosen(is_limited: bool, ticked: Vec<String>, is_disabled: bool) -> Result<Self> {
        match is_limited {
            false => Ok(Self::Everywhere),
            true if ticked.is_empty() && !is_disabled => {
                Err(Error::invalid("connections", Problem::Required))
            }
            true => Ok(Self::Only(ticked)),
        }
    }

    pub(super) async fn of<'a>(user: &User, target: impl Into<Target<'a>>) -> Result<Self> {
        if !user.is_limited {
            return Ok(Self::Everywhere);
        }
        let names = sql!(
            "SELECT name FROM connections JOIN user_connections ON connection_id = id
             WHERE user_id = ? ORDER BY folded_name",
            user.id
        );
        names.all(target).await.map(Self::Only)
    }

    pub(super) async fn store(&self, user_id: i64, role: Role, tx: &mut Tx) -> Result<()> {
        let refuse = |problem| Error::invalid("connections", problem);
        let only = match self {
            Self::Everywhere => &[][..],
            Self::Only(_) if role == Role::Admin => {
                return Err(refuse(AccessProblem::AdminUnlimited.into()));
            }
            Self::Only(names) => names,
        };
        sql!("UPDATE users SET is_limited = ? WHERE id = ?", *self != Self::Everywhere, user_id)
            .run(&mut *tx)
            .await?;
        sql!("DELETE FROM user_connections WHERE user_id = ?", user_id).run(&mut *tx).await?;
        for name in only {
            let id = sql!("SELECT id FROM connections WHERE folded_name = ?", fold(name));
            let id: i64 = id.optional(&mut *tx).await?.ok_or(refuse(Problem::NotAChoice))?;
            sql!(
                "INSERT INTO user_connections (user_id, connection_id) VALUES (?, ?) ON CONFLICT DO NOTHING",
                user_id,
                id
            )
            .run(&mut *tx)
            .await?;
        }
        Ok(())
    }

    /// No connection can be named `*`.
    pub(super) fn for_audit(&self) -> String {
        match self {
            Self::Everywhere => "*".to_owned(),
            Self::Only(names) => names.join(", "),
        }
    }
}

/// Selects the ids of those who are disabled, whose role is too low, or who are kept from the
/// connection whose id `connection` yields.
pub fn users_without(permission: Permission, connection: Sql) -> Sql {
    let able = Role::VARIANTS.iter().filter(|role| role.can(permission));
    sql!("SELECT users.id FROM users WHERE disabled_at IS NOT NULL OR role NOT IN (")
        .then_list(able.map(|role| sql!("?", role)))
        .then(sql!(
            ") OR (is_limited = 1 AND role <> ? AND NOT EXISTS (SELECT 1 FROM user_connections
                 WHERE user_id = users.id AND user_connections.connection_id =",
            Role::Admin
        ))
        .then(connection)
        .then(sql!("))"))
}

/// Finds the requester, if they no longer have this permission on the connection.
pub fn requester_without(
    permission: Permission,
    requester_id: Option<i64>,
    connection_id: i64,
) -> Sql {
    sql!("SELECT id FROM users WHERE id = ? AND id IN (", requester_id)
        .then(users_without(permission, sql!("?", connection_id)))
        .then(sql!(")"))
}
