use std::{net::IpAddr, time::Duration};

use model::Role;
use platform::{db::Setting, fingerprint, input::fold, prelude::*};
use secrecy::SecretString;
use serde::{Deserialize, Serialize};

use crate::{
    AccessDesk, AccessProblem, Actor, Hold, User, Via,
    attempts::Guess,
    audit::{Action, Entry},
    password, user,
};

const CODE_DUE_WITHIN: Duration = Duration::from_mins(10);

/// Where the right password leads.
#[derive(Debug, PartialEq, Eq)]
pub enum Entrance {
    In(Actor),
    NeedsCode(Challenge),
}

/// Says that a password was right. It must be kept where its user cannot write to it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Challenge {
    user_id: i64,
    /// So that it ends when the password does.
    password_mark: String,
    expires_at: Timestamp,
}

impl AccessDesk {
    /// Answers alike for a wrong name, a wrong password and a disabled user.
    pub async fn sign_in(
        &self,
        name: &str,
        password: SecretString,
        address: Option<IpAddr>,
    ) -> Result<Entrance> {
        let at_home = sql!(
            "SELECT id FROM users WHERE folded_name = ? AND signed_in_from = ?",
            fold(name),
            address
        );
        let guess = if at_home.exists(&self.db).await? {
            Guess::PasswordAtHome { name }
        } else {
            Guess::Password { name }
        };
        self.count_attempt(guess).await?;
        let stored = sql!("SELECT password_hash FROM users WHERE folded_name = ?", fold(name));
        let stored: Option<String> = stored.optional(&self.db).await?;
        let is_right = password::verify(password, stored.clone()).await?;
        let Some(stored) = stored else {
            // Without the name, since people type passwords there.
            tracing::warn!(?address, "a sign-in named no user");
            return Err(Error::refused(AccessProblem::WrongCredentials));
        };

        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        if !is_right || user.is_disabled || password::stored(user.id, &mut tx).await? != stored {
            self.note_failure(&user, Action::SignInFailed, address, tx).await?;
            return Err(Error::refused(AccessProblem::WrongCredentials));
        }
        guess.forget(&mut tx).await?;
        let entrance = self.after_password(user, address, &mut tx).await?;
        tx.commit().await?;
        Ok(entrance)
    }

    /// Takes a code from the user's app, or one of their recovery codes.
    pub async fn answer_challenge(
        &self,
        challenge: &Challenge,
        code: &str,
        address: Option<IpAddr>,
    ) -> Result<Actor> {
        let guess = Guess::Code { user_id: challenge.user_id };
        self.count_attempt(guess).await?;
        let mut tx = self.db.write().await?;
        let is_open = challenge.expires_at > self.now()
            && fingerprint(password::stored(challenge.user_id, &mut tx).await?)
                == challenge.password_mark;
        let user = user::active(challenge.user_id, &mut tx).await?.filter(|_| is_open);
        let user = user.ok_or(Error::refused(AccessProblem::SignInExpired))?;
        if !self.spend_code(&user, code, address, &mut tx).await? {
            self.note_failure(&user, Action::CodeRefused, address, tx).await?;
            return Err(Error::invalid("code", AccessProblem::CodeNotAccepted));
        }
        guess.forget(&mut tx).await?;
        let actor = self.let_in(user, address, &mut tx).await?;
        tx.commit().await?;
        Ok(actor)
    }

    /// The actor behind a session, with the role and the connections that they have now.
    pub async fn signed_in_actor(&self, user_id: i64) -> Result<Option<Actor>> {
        match user::active(user_id, &self.db).await? {
            Some(user) => self.actor_of(user, Via::Browser, &self.db).await.map(Some),
            None => Ok(None),
        }
    }

    pub(super) async fn after_password(
        &self,
        user: User,
        address: Option<IpAddr>,
        tx: &mut Tx,
    ) -> Result<Entrance> {
        if !user.has_second_factor {
            return self.let_in(user, address, tx).await.map(Entrance::In);
        }
        Ok(Entrance::NeedsCode(Challenge {
            user_id: user.id,
            password_mark: fingerprint(password::stored(user.id, tx).await?),
            expires_at: self.now() + CODE_DUE_WITHIN,
        }))
    }

    pub(super) async fn let_in(
        &self,
        user: User,
        address: Option<IpAddr>,
        tx: &mut Tx,
    ) -> Result<Actor> {
        let hold = Hold::stored(&mut *tx).await?;
        if user.role != Role::Admin && hold.is_some_and(|hold| user.id <= hold.last_user_id) {
            return Err(Error::refused(AccessProblem::RestoreUnconfirmed));
        }
        self.note_sign_in(&user, address, tx).await?;
        self.audit(tx, own_entry(&user, Action::SignedIn, address)).await?;
        Ok(self.actor_of(user, Via::Browser, tx).await?.at(address))
    }

    pub(super) async fn note_sign_in(
        &self,
        user: &User,
        address: Option<IpAddr>,
        tx: &mut Tx,
    ) -> Result<()> {
        let update = sql!(
            "UPDATE users SET signed_in_at = ?, signed_in_from = ? WHERE id = ?",
            self.now(),
            address,
            user.id
        );
        update.run(tx).await.map(drop)
    }

    pub(super) async fn note_failure(
        &self,
        user: &User,
        action: Action,
        address: Option<IpAddr>,
        mut tx: Tx,
    ) -> Result<()> {
        self.audit(&mut tx, own_entry(user, action, address)).await?;
        tx.commit().await
    }
}

/// For what someone does to their own account, perhaps before they are signed in.
pub(super) fn own_entry(user: &User, action: Action, address: Option<IpAddr>) -> Entry {
    Entry { address, ..Entry::new(&user.name, Via::Browser, action, &user.name) }
}
