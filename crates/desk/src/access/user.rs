use jiff::Timestamp;
use model::{Permission, Role};
use strum::VariantArray;

use super::Actor;
use crate::{
    Desk, Error, Missing, Result,
    db::{FromRow, Row, Sql, Target, sql},
    input::fold,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct User {
    pub id: i64,
    pub name: String,
    pub role: Role,
    pub is_disabled: bool,
    pub signed_in_at: Option<Timestamp>,
}

impl FromRow for User {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            name: row.get("name")?,
            role: row.get("role")?,
            is_disabled: row.get::<Option<Timestamp>>("disabled_at")?.is_some(),
            signed_in_at: row.get("signed_in_at")?,
        })
    }
}

impl Desk {
    pub async fn users(&self, actor: &Actor) -> Result<Vec<User>> {
        actor.require(Permission::ManageUsers)?;
        sql!("SELECT * FROM users ORDER BY folded_name").all(&self.db).await
    }

    pub async fn user(&self, actor: &Actor, name: &str) -> Result<User> {
        actor.require(Permission::ManageUsers)?;
        named(name, &self.db).await
    }
}

pub(super) async fn named<'a>(name: &str, target: impl Into<Target<'a>>) -> Result<User> {
    let found =
        sql!("SELECT * FROM users WHERE folded_name = ?", fold(name)).optional(target).await?;
    found.ok_or(Error::NotFound(Missing::User))
}

pub(super) async fn an_admin_exists<'a>(target: impl Into<Target<'a>>) -> Result<bool> {
    sql!("SELECT id FROM users WHERE role = ? AND disabled_at IS NULL", Role::Admin)
        .exists(target)
        .await
}

/// Selects the ids of those who are disabled, or whose role is too low.
pub(crate) fn users_without(permission: Permission) -> Sql {
    let able = Role::VARIANTS.iter().filter(|role| role.can(permission));
    sql!("SELECT users.id FROM users WHERE disabled_at IS NOT NULL OR role NOT IN (")
        .then_list(able.map(|role| sql!("?", role)))
        .then(sql!(")"))
}
