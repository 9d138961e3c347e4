//! Users for whom an OpenID provider vouches. It decides their role each time they sign in.

use std::net::IpAddr;

use model::Role;
use platform::prelude::*;

use crate::{
    AccessDesk, AccessProblem, Actor, User,
    add_user::{CheckedUser, added},
    audit::{Action, Entry},
    password,
    sessions::end_sessions_of,
    sign_in::own_entry,
    user,
};

/// What a provider has said of someone, with its signature already checked.
#[derive(Debug, Clone)]
pub struct Vouched {
    pub issuer: String,
    pub subject: String,
    /// What they could be called here, the best first.
    pub names: Vec<String>,
    pub role: Option<Role>,
    /// Then `role` is unknown, which is not the same as none.
    pub has_too_many_groups: bool,
    /// Whether they have only just signed in there. `None` if the provider does not say when they did.
    pub is_fresh: Option<bool>,
    /// Whether it is known to leave that out.
    pub may_omit_time: bool,
}

impl Vouched {
    fn identity(&self) -> String {
        format!("{} {}", self.issuer, self.subject)
    }
}

impl AccessDesk {
    /// Adds the user the first time, with no connection until an admin gives them one. A name never
    /// leads into an account that exists, because people can often choose theirs at the provider.
    pub async fn sign_in_vouched(
        &self,
        vouched: &Vouched,
        address: Option<IpAddr>,
    ) -> Result<Actor> {
        let user = match self.follow_provider(vouched, address).await? {
            Some(user) => user,
            None => self.add_vouched(vouched, address).await?,
        };
        let mut tx = self.db.write().await?;
        let entry = own_entry(&user, Action::SamePersonSet, address);
        self.look_for_same_person(&user, &vouched.names, entry, &mut tx).await?;
        let Some(user) = user::active(user.id, &mut tx).await? else {
            self.note_failure(&user, Action::SignInFailed, address, tx).await?;
            return Err(Error::refused(AccessProblem::UserDisabled));
        };
        let actor = self.let_in(user, address, &mut tx).await?;
        tx.commit().await?;
        Ok(actor)
    }

    /// Gives a known user the role that the provider names. With none, they lose all that they had.
    pub(super) async fn follow_provider(
        &self,
        vouched: &Vouched,
        address: Option<IpAddr>,
    ) -> Result<Option<User>> {
        let mut tx = self.db.write().await?;
        let known = sql!("SELECT * FROM users WHERE provider_identity = ?", vouched.identity());
        let Some(user) = known.optional::<User>(&mut tx).await? else { return Ok(None) };
        if vouched.has_too_many_groups {
            // Nothing says that they have lost the role, and nothing that they still hold it.
            self.note_failure(&user, Action::RoleUnreadable, address, tx).await?;
            return Err(Error::refused(AccessProblem::TooManyGroups));
        }
        let note = Some(vouched.issuer.clone());
        let entry = Entry { note, ..own_entry(&user, Action::RoleChanged, address) };
        // The lowest role stops their top-up rules and whatever of theirs still waits.
        self.set_role(&user, vouched.role.unwrap_or(Role::Viewer), entry, &mut tx).await?;
        if vouched.role.is_none() {
            end_sessions_of(user.id, &mut tx).await?;
            sql!("DELETE FROM api_tokens WHERE user_id = ?", user.id).run(&mut tx).await?;
            self.note_failure(&user, Action::RoleWithdrawn, address, tx).await?;
            return Err(Error::refused(AccessProblem::NoRoleFromProvider));
        }
        tx.commit().await?;
        Ok(Some(user))
    }

    async fn add_vouched(&self, vouched: &Vouched, address: Option<IpAddr>) -> Result<User> {
        if vouched.has_too_many_groups {
            return Err(Error::refused(AccessProblem::TooManyGroups));
        }
        let role = vouched.role.ok_or(Error::refused(AccessProblem::NoRoleFromProvider))?;
        let mut tx = self.db.write().await?;
        let mut free = None;
        for name in vouched.names.iter().filter_map(|name| input::name(name).ok()) {
            match user::named(&name, &mut tx).await {
                // It may well be the same person, who could then approve their own requests.
                Ok(namesake) if !namesake.is_disabled => {
                    return Err(Error::refused(AccessProblem::NamesakeOfProvider));
                }
                Ok(_) => {}
                Err(Error::NotFound(_)) => free = free.or(Some(name)),
                Err(error) => return Err(error),
            }
        }
        let name = free.ok_or(Error::refused(AccessProblem::NoNameFromProvider))?;
        let new = CheckedUser { name, role, password_hash: password::NONE.to_owned() };
        let user = self.insert_user(new, &mut tx).await?;
        sql!(
            "UPDATE users SET provider_identity = ?, is_limited = 1 WHERE id = ?",
            vouched.identity(),
            user.id
        )
        .run(&mut tx)
        .await?;
        let note = Some(vouched.issuer.clone());
        self.audit(&mut tx, Entry { note, address, ..added(&user) }).await?;
        tx.commit().await?;
        Ok(user)
    }
}
