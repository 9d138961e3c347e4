//! One person may have several accounts, such as one with a password and one through single sign-on.
//! Wherever a second person is needed, those count as one.

use model::{Permission, Problem};
use platform::{Marked, prelude::*, text::folded};

use crate::{
    AccessDesk, Actor, User,
    audit::{Action, Entry},
    user,
};

/// The names of a person's other accounts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OtherAccounts(pub Vec<String>);

impl OtherAccounts {
    async fn of<'a>(user: &User, target: impl Into<Target<'a>>) -> Result<Self> {
        Ok(Self(other_accounts(user, target).await?.into_iter().map(|other| other.name).collect()))
    }
}

impl Marked for OtherAccounts {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl Actor {
    /// Whether that account is this one, or another of the same person.
    pub fn is_behind(&self, user_id: Option<i64>) -> bool {
        user_id == self.user_id || user_id.is_some_and(|id| self.other_accounts.contains(&id))
    }

    /// The same as a condition, on a column that holds a user's id.
    pub fn behind(&self, column: &'static str) -> Sql {
        let others = self.other_accounts.iter().map(|id| sql!("?", id));
        let all = [sql!("?", self.user_id)].into_iter().chain(others);
        sql!(column).then(sql!("IN (")).then_list(all).then(sql!(")"))
    }
}

impl AccessDesk {
    pub async fn other_accounts_of(&self, actor: &Actor, name: &str) -> Result<OtherAccounts> {
        OtherAccounts::of(&self.user(actor, name).await?, &self.db).await
    }

    /// With no `other`, the account is its person's only one.
    pub async fn set_same_person(
        &self,
        actor: &Actor,
        name: &str,
        other: Option<&str>,
    ) -> Result<()> {
        actor.require(Permission::ManageUsers)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        actor.require_unchanged(&OtherAccounts::of(&user, &mut tx).await?)?;
        let other = match other {
            None => None,
            Some(other) => match user::named(other, &mut tx).await {
                Err(Error::NotFound(_)) => {
                    return Err(Error::invalid("other", Problem::NotAChoice));
                }
                found => Some(found?).filter(|other| other.id != user.id),
            },
        };
        self.join_person(
            &user,
            other.as_ref(),
            Entry::by(actor, Action::SamePersonSet, &user.name),
            &mut tx,
        )
        .await?;
        tx.commit().await
    }

    /// Takes an account for the same person's if the provider gives it a like name or address, until
    /// an admin says otherwise. Erring this way only means that one cannot approve for the other.
    pub(super) async fn look_for_same_person(
        &self,
        user: &User,
        names: &[String],
        entry: Entry,
        tx: &mut Tx,
    ) -> Result<()> {
        sql!("UPDATE users SET provider_names = ? WHERE id = ?", names.join("\n"), user.id)
            .run(&mut *tx)
            .await?;
        if user.person_id.is_some() {
            return Ok(());
        }
        let stems = Vec::from_iter(names.iter().filter_map(|name| stem(name)));
        let others =
            sql!("SELECT name, provider_names FROM users WHERE id <> ? ORDER BY id", user.id);
        let alike =
            others.all::<(String, String)>(&mut *tx).await?.into_iter().find(|(name, more)| {
                more.lines()
                    .chain([name.as_str()])
                    .filter_map(stem)
                    .any(|theirs| stems.contains(&theirs))
            });
        let Some((name, _)) = alike else { return Ok(()) };
        let other = user::named(&name, &mut *tx).await?;
        self.join_person(user, Some(&other), entry, tx).await
    }

    async fn join_person(
        &self,
        user: &User,
        other: Option<&User>,
        entry: Entry,
        tx: &mut Tx,
    ) -> Result<()> {
        let before = OtherAccounts::of(user, &mut *tx).await?;
        let fresh: i64 =
            sql!("SELECT COALESCE(MAX(person_id), 0) + 1 FROM users").one(&mut *tx).await?;
        let person_id = other.and_then(|other| other.person_id).unwrap_or(fresh);
        let other_id = other.map(|other| other.id);
        sql!("UPDATE users SET person_id = ? WHERE id IN (?, ?)", person_id, user.id, other_id)
            .run(&mut *tx)
            .await?;
        let after =
            OtherAccounts::of(&User { person_id: Some(person_id), ..user.clone() }, &mut *tx)
                .await?;
        let [old_value, new_value] = [before, after].map(|names| Some(names.0.join(", ")));
        if old_value == new_value {
            return Ok(());
        }
        self.audit(tx, Entry { old_value, new_value, ..entry }).await
    }
}

pub(super) async fn other_accounts<'a>(
    user: &User,
    target: impl Into<Target<'a>>,
) -> Result<Vec<User>> {
    let Some(person_id) = user.person_id else { return Ok(Vec::new()) };
    sql!("SELECT * FROM users WHERE person_id = ? AND id <> ? ORDER BY id", person_id, user.id)
        .all(target)
        .await
}

/// `Mei.Chen@corp.example` and `mei chen` both give `meichen`.
fn stem(name: &str) -> Option<String> {
    let name = folded(name);
    let letters = name.chars().take_while(|&c| c != '@').filter(|c| c.is_alphanumeric());
    Some(String::from_iter(letters)).filter(|stem| !stem.is_empty())
}
