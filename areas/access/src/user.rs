use model::{Permission, Role};
use platform::{input::fold, prelude::*, text::sort_key};

use crate::{AccessDesk, AccessProblem, Actor};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct User {
    pub id: i64,
    pub name: String,
    pub role: Role,
    pub is_disabled: bool,
    /// To certain connections. An admin never is, since they could lift the limit.
    pub is_limited: bool,
    pub way_in: WayIn,
    pub has_second_factor: bool,
    pub signed_in_at: Option<Timestamp>,
    pub(super) person_id: Option<i64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WayIn {
    Password,
    /// They have yet to choose a password, after an invitation or a reset.
    Link,
    Provider,
}

impl FromRow for User {
    fn from_row(row: &Row) -> Result<Self> {
        let role = row.get("role")?;
        let way_in = if row.get::<Option<String>>("provider_identity")?.is_some() {
            WayIn::Provider
        } else if row.get::<String>("password_hash")?.is_empty() {
            WayIn::Link
        } else {
            WayIn::Password
        };
        Ok(Self {
            id: row.get("id")?,
            name: row.get("name")?,
            role,
            is_disabled: row.get::<Option<Timestamp>>("disabled_at")?.is_some(),
            is_limited: role != Role::Admin && row.get("is_limited")?,
            way_in,
            has_second_factor: row.get::<Option<String>>("sealed_totp_secret")?.is_some(),
            signed_in_at: row.get("signed_in_at")?,
            person_id: row.get("person_id")?,
        })
    }
}

impl AccessDesk {
    pub async fn users(&self, actor: &Actor) -> Result<Vec<User>> {
        actor.require(Permission::ManageUsers)?;
        let mut users: Vec<User> = sql!("SELECT * FROM users ORDER BY id").all(&self.db).await?;
        users.sort_by_cached_key(|user| sort_key(&user.name));
        Ok(users)
    }

    /// Oneself, or for an admin anyone.
    pub async fn user(&self, actor: &Actor, name: &str) -> Result<User> {
        let is_own = actor.user_id.is_some() && fold(name) == fold(&actor.name);
        actor.require(if is_own { Permission::Read } else { Permission::ManageUsers })?;
        named(name, &self.db).await
    }
}

pub(super) async fn named<'a>(name: &str, target: impl Into<Target<'a>>) -> Result<User> {
    let found =
        sql!("SELECT * FROM users WHERE folded_name = ?", fold(name)).optional(target).await?;
    found.ok_or(Error::not_found(AccessProblem::NoSuchUser))
}

pub(super) async fn active<'a>(id: i64, target: impl Into<Target<'a>>) -> Result<Option<User>> {
    sql!("SELECT * FROM users WHERE id = ? AND disabled_at IS NULL", id).optional(target).await
}

pub(super) async fn behind<'a>(actor: &Actor, target: impl Into<Target<'a>>) -> Result<User> {
    let id = actor.user_id.ok_or(Error::not_found(AccessProblem::NoSuchUser))?;
    active(id, target).await?.ok_or(Error::not_found(AccessProblem::NoSuchUser))
}

pub(super) async fn active_admins<'a>(target: impl Into<Target<'a>>) -> Result<Vec<User>> {
    sql!("SELECT * FROM users WHERE role = ? AND disabled_at IS NULL", Role::Admin)
        .all(target)
        .await
}

pub(super) async fn an_admin_exists<'a>(target: impl Into<Target<'a>>) -> Result<bool> {
    Ok(!active_admins(target).await?.is_empty())
}
