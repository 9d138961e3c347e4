//! For someone who has lost their password or their phone.

use model::{Permission, Problem};
use platform::prelude::*;

use crate::{
    AccessDesk, AccessProblem, Actor, PasswordLink, User, Via, WayIn,
    attempts::forget_guesses_at,
    audit::{Action, Entry},
    password,
    sessions::end_sessions_of,
    user,
};

impl User {
    pub fn obstacle_to_reset_by(&self, actor: &Actor) -> Option<Problem> {
        if self.is_disabled {
            Some(AccessProblem::UserDisabled.into())
        } else if actor.user_id == Some(self.id) {
            // It would end the very session that is to show the link.
            Some(AccessProblem::OwnReset.into())
        } else {
            (self.way_in == WayIn::Provider).then_some(AccessProblem::ManagedByProvider.into())
        }
    }

    pub fn obstacle_to_app_reset_by(&self, actor: &Actor) -> Option<Problem> {
        if self.way_in != WayIn::Provider {
            Some(AccessProblem::NotOfProvider.into())
        } else if !self.has_second_factor {
            Some(AccessProblem::NoAppToReset.into())
        } else {
            (actor.user_id == Some(self.id)).then_some(AccessProblem::OwnAppReset.into())
        }
    }
}

impl AccessDesk {
    /// Their password stops working and their sessions and tokens end. The link lets them choose another.
    pub async fn reset_user(
        &self,
        actor: &Actor,
        name: &str,
        with_second_factor: bool,
    ) -> Result<PasswordLink> {
        actor.require(Permission::ManageUsers)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        if let Some(problem) = user.obstacle_to_reset_by(actor) {
            return Err(Error::Refused(problem));
        }
        if with_second_factor {
            self.clear_second_factor(actor, &user, &mut tx).await?;
        }
        let link = self.reset_password(actor, &user, &mut tx).await?;
        tx.commit().await?;
        Ok(link)
    }

    /// For a user of single sign-on, who has nothing else here to lose. Their sessions end.
    pub async fn reset_second_factor(&self, actor: &Actor, name: &str) -> Result<()> {
        actor.require(Permission::ManageUsers)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        if let Some(problem) = user.obstacle_to_app_reset_by(actor) {
            return Err(Error::Refused(problem));
        }
        self.clear_second_factor(actor, &user, &mut tx).await?;
        end_sessions_of(user.id, &mut tx).await?;
        forget_guesses_at(&user, &mut tx).await?;
        tx.commit().await
    }

    /// Takes away all that could keep them out: password, second factor, waits and being disabled.
    pub async fn recover_user(&self, actor: &Actor, name: &str) -> Result<PasswordLink> {
        if actor.via != Via::CommandLine {
            return Err(Error::Forbidden(Permission::ManageUsers));
        }
        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        if user.way_in == WayIn::Provider {
            return Err(Error::refused(AccessProblem::ManagedByProvider));
        }
        self.set_disabled(actor, &user, false, &mut tx).await?;
        self.clear_second_factor(actor, &user, &mut tx).await?;
        let link = self.reset_password(actor, &user, &mut tx).await?;
        tx.commit().await?;
        Ok(link)
    }

    async fn reset_password(
        &self,
        actor: &Actor,
        user: &User,
        tx: &mut Tx,
    ) -> Result<PasswordLink> {
        password::store(user.id, password::NONE, tx).await?;
        end_sessions_of(user.id, tx).await?;
        self.end_tokens_of(actor, user, tx).await?;
        forget_guesses_at(user, tx).await?;
        self.audit(tx, Entry::by(actor, Action::PasswordReset, &user.name)).await?;
        self.issue_link(user, tx).await
    }
}
