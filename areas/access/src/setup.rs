//! There is no default account. The first admin is made through a link that only the person who
//! started the server can see.

use std::{net::IpAddr, time::Duration};

use model::Role;
use platform::{fingerprint, prelude::*, random_token};
use secrecy::SecretString;

use crate::{
    AccessDesk, AccessProblem, Actor, NewUser, Via, add_user::added, user::an_admin_exists,
};

const LINK_LIFETIME: Duration = Duration::from_hours(24);

impl AccessDesk {
    pub async fn needs_setup(&self) -> Result<bool> {
        Ok(!an_admin_exists(&self.db).await?)
    }

    /// A new token for the set-up link, in place of any earlier one unless another node is running,
    /// whose link someone may be about to open. `None` once there is an admin.
    pub async fn issue_setup_token(&self) -> Result<Option<String>> {
        let mut tx = self.db.write().await?;
        if !self.other_live_nodes().exists(&mut tx).await? {
            sql!("DELETE FROM setup_links").run(&mut tx).await?;
        }
        let token = (!an_admin_exists(&mut tx).await?).then(random_token);
        if let Some(token) = &token {
            let expires_at = self.now() + LINK_LIFETIME;
            sql!(
                "INSERT INTO setup_links (token_hash, expires_at) VALUES (?, ?)",
                fingerprint(token),
                expires_at
            )
            .run(&mut tx)
            .await?;
        }
        tx.commit().await?;
        Ok(token)
    }

    pub async fn check_setup_token(&self, token: &str) -> Result<()> {
        let is_valid = self.live_link(token).exists(&self.db).await? && self.needs_setup().await?;
        is_valid.then_some(()).ok_or(Error::refused(AccessProblem::SetupLinkInvalid))
    }

    /// The caller commits, with whatever else setting up has asked.
    pub async fn add_first_admin(
        &self,
        token: &str,
        name: String,
        password: SecretString,
        address: Option<IpAddr>,
    ) -> Result<(Actor, Tx)> {
        self.check_setup_token(token).await?;
        let checked = self.check_new_user(NewUser { name, role: Role::Admin, password }).await?;

        let mut tx = self.db.write().await?;
        if !self.live_link(token).exists(&mut tx).await? || an_admin_exists(&mut tx).await? {
            return Err(Error::refused(AccessProblem::SetupLinkInvalid));
        }
        sql!("DELETE FROM setup_links").run(&mut tx).await?;
        let user = self.insert_user(checked, &mut tx).await?;
        self.note_sign_in(&user, address, &mut tx).await?;
        let actor = self.actor_of(user.clone(), Via::Browser, &mut tx).await?.at(address);
        self.audit(&mut tx, added(&user).made_by(&actor)).await?;
        Ok((actor, tx))
    }

    fn live_link(&self, token: &str) -> Sql {
        sql!(
            "SELECT expires_at FROM setup_links WHERE token_hash = ? AND expires_at > ?",
            fingerprint(token),
            self.now()
        )
    }
}
