//! The one-time links through which people choose their own password.

use std::{net::IpAddr, time::Duration};

use platform::{fingerprint, prelude::*, random_token};
use secrecy::{ExposeSecret, SecretString};

use crate::{
    AccessDesk, AccessProblem, Entrance, User, attempts::Guess, audit::Action, password,
    sign_in::own_entry,
};

/// An invitation may wait out a weekend.
const INVITATION_LIFETIME: Duration = Duration::from_hours(72);
const RESET_LIFETIME: Duration = Duration::from_hours(4);

/// Only its hash is kept.
#[derive(Debug)]
pub struct PasswordLink {
    pub token: SecretString,
    pub expires_at: Timestamp,
}

impl AccessDesk {
    /// In place of any earlier one.
    pub(super) async fn issue_link(&self, user: &User, tx: &mut Tx) -> Result<PasswordLink> {
        let lifetime =
            if user.signed_in_at.is_some() { RESET_LIFETIME } else { INVITATION_LIFETIME };
        let link = PasswordLink { token: random_token().into(), expires_at: self.now() + lifetime };
        let upsert = sql!(
            "INSERT INTO password_links (user_id, token_hash, expires_at) VALUES (?, ?, ?)
             ON CONFLICT (user_id) DO UPDATE SET token_hash = excluded.token_hash, expires_at = excluded.expires_at",
            user.id,
            fingerprint(link.token.expose_secret()),
            link.expires_at,
        );
        upsert.run(tx).await?;
        Ok(link)
    }

    /// Whose link it is. Looking does not use it up, since chat programs open links by themselves.
    pub async fn name_behind_link(&self, token: &str) -> Result<String> {
        Ok(self.user_behind_link(token, &self.db).await?.name)
    }

    /// A second factor is still asked for, so a stray link alone opens no account that has one.
    pub async fn choose_password(
        &self,
        token: &str,
        new: SecretString,
        address: Option<IpAddr>,
    ) -> Result<Entrance> {
        let hash = self.hash_new_password(new, &self.name_behind_link(token).await?).await?;
        let mut tx = self.db.write().await?;
        let user = self.user_behind_link(token, &mut tx).await?;
        password::store(user.id, &hash, &mut tx).await?;
        withdraw_link(user.id, &mut tx).await?;
        Guess::Password { name: &user.name }.forget(&mut tx).await?;
        Guess::PasswordAtHome { name: &user.name }.forget(&mut tx).await?;
        self.audit(&mut tx, own_entry(&user, Action::PasswordChanged, address)).await?;
        let entrance = self.after_password(user, address, &mut tx).await?;
        tx.commit().await?;
        Ok(entrance)
    }

    async fn user_behind_link<'a>(
        &self,
        token: &str,
        target: impl Into<Target<'a>>,
    ) -> Result<User> {
        let owner = sql!(
            "SELECT users.* FROM password_links JOIN users ON users.id = user_id
             WHERE token_hash = ? AND expires_at > ? AND disabled_at IS NULL",
            fingerprint(token),
            self.now(),
        );
        owner.optional(target).await?.ok_or(Error::refused(AccessProblem::LinkInvalid))
    }
}

pub(super) async fn withdraw_link(user_id: i64, tx: &mut Tx) -> Result<()> {
    sql!("DELETE FROM password_links WHERE user_id = ?", user_id).run(tx).await.map(drop)
}
