use jiff::Timestamp;
use model::{Permission, Problem, Role};
use secrecy::SecretString;

use super::{Actor, User, password};
use crate::{
    Desk, Error, Result,
    audit::{Action, Entry},
    db::{Tx, sql},
    input::{self, Checks, fold},
};

pub struct NewUser {
    pub name: String,
    pub role: Role,
    pub password: SecretString,
}

impl Desk {
    pub async fn add_user(&self, actor: &Actor, new: NewUser) -> Result<User> {
        actor.require(Permission::ManageUsers)?;
        let checked = new.check().await?;
        let mut tx = self.db.write().await?;
        let user = checked.insert(self.now(), &mut tx).await?;
        self.audit(&mut tx, added(actor, &user)).await?;
        tx.commit().await?;
        Ok(user)
    }
}

pub(super) fn added(actor: &Actor, user: &User) -> Entry {
    Entry {
        new_value: Some(user.role.to_string()),
        ..Entry::by(actor, Action::UserAdded, &user.name)
    }
}

pub(super) struct CheckedUser {
    name: String,
    role: Role,
    password_hash: String,
}

impl NewUser {
    pub(super) async fn check(self) -> Result<CheckedUser> {
        let mut checks = Checks::default();
        let name = checks.field("username", input::name(&self.name));
        let password = checks.field("password", password::check(&self.password));
        let (Some(name), Some(())) = (name, password) else { return Err(checks.into_error()) };
        Ok(CheckedUser {
            name,
            role: self.role,
            password_hash: password::hash(self.password).await?,
        })
    }
}

impl CheckedUser {
    pub(super) async fn insert(self, now: Timestamp, tx: &mut Tx) -> Result<User> {
        let inserted = sql!(
            "INSERT INTO users (name, folded_name, role, password_hash, created_at) VALUES (?, ?, ?, ?, ?)
             ON CONFLICT (folded_name) DO NOTHING RETURNING *",
            self.name,
            fold(&self.name),
            self.role,
            self.password_hash,
            now,
        );
        inserted.optional(tx).await?.ok_or(Error::invalid("username", Problem::NameTaken))
    }
}
