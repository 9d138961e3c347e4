use model::{Permission, Problem, Role};
use platform::{input::fold, prelude::*};
use secrecy::SecretString;

use crate::{
    AccessDesk, Actor, PasswordLink, Reach, User,
    audit::{Action, Entry},
    password,
};

pub struct NewUser {
    pub name: String,
    pub role: Role,
    pub password: SecretString,
}

pub(super) struct CheckedUser {
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) password_hash: String,
}

impl AccessDesk {
    pub async fn add_user(&self, actor: &Actor, new: NewUser) -> Result<User> {
        actor.require(Permission::ManageUsers)?;
        actor.require_confirmed()?;
        let checked = self.check_new_user(new).await?;
        let mut tx = self.db.write().await?;
        let user = self.insert_user(checked, &mut tx).await?;
        self.audit(&mut tx, added(&user).made_by(actor)).await?;
        tx.commit().await?;
        Ok(user)
    }

    /// They choose their password through the link, so that nobody else ever knows it.
    pub async fn invite_user(
        &self,
        actor: &Actor,
        name: &str,
        role: Role,
        reach: &Reach,
    ) -> Result<(User, PasswordLink)> {
        actor.require(Permission::ManageUsers)?;
        actor.require_confirmed()?;
        let name = input::name(name).map_err(|problem| Error::invalid("username", problem))?;
        let mut tx = self.db.write().await?;
        let checked = CheckedUser { name, role, password_hash: password::NONE.to_owned() };
        let user = self.insert_user(checked, &mut tx).await?;
        self.audit(&mut tx, added(&user).made_by(actor)).await?;
        let user = self.set_reach(actor, &user, role, reach, &mut tx).await?;
        let link = self.issue_link(&user, &mut tx).await?;
        tx.commit().await?;
        Ok((user, link))
    }

    pub(super) async fn check_new_user(&self, new: NewUser) -> Result<CheckedUser> {
        let mut checks = Checks::default();
        let name = checks.field("username", input::name(&new.name));
        let password =
            checks.field("password", self.judge_password(&new.password, &new.name).await?);
        let (Some(name), Some(())) = (name, password) else { return Err(checks.into_error()) };
        Ok(CheckedUser { name, role: new.role, password_hash: password::hash(new.password).await? })
    }

    pub(super) async fn insert_user(&self, new: CheckedUser, tx: &mut Tx) -> Result<User> {
        let inserted = sql!(
            "INSERT INTO users (name, folded_name, role, password_hash, created_at) VALUES (?, ?, ?, ?, ?)
             ON CONFLICT (folded_name) DO NOTHING RETURNING *",
            new.name,
            fold(&new.name),
            new.role,
            new.password_hash,
            self.now(),
        );
        inserted.optional(tx).await?.ok_or(Error::invalid("username", Problem::NameTaken))
    }
}

/// As if by the user themselves.
pub(super) fn added(user: &User) -> Entry {
    let entry = super::sign_in::own_entry(user, Action::UserAdded, None);
    Entry { new_value: Some(user.role.to_string()), ..entry }
}
