use model::{Permission, Problem};

use super::{Actor, User, Via, user};
use crate::{
    Desk, Error, Result,
    audit::{Action, Entry},
    db::sql,
    random::{fingerprint, random_token},
};

/// Lets a secret scanner recognise a leaked token.
const PREFIX: &str = "desk_";

impl Desk {
    /// The token is returned this once. Only its hash is kept.
    pub async fn create_token(&self, actor: &Actor, user_name: &str) -> Result<String> {
        actor.require(Permission::ManageUsers)?;
        let token = format!("{PREFIX}{}", random_token());
        let mut tx = self.db.write().await?;
        let user = user::named(user_name, &mut tx).await?;
        if user.is_disabled {
            return Err(Error::Refused(Problem::UserDisabled));
        }
        sql!(
            "INSERT INTO api_tokens (token_hash, user_id, created_at) VALUES (?, ?, ?)",
            fingerprint(&token),
            user.id,
            self.now(),
        )
        .run(&mut tx)
        .await?;
        self.audit(&mut tx, Entry::by(actor, Action::TokenCreated, &user.name)).await?;
        tx.commit().await?;
        Ok(token)
    }

    /// The token's user, with the role that they have now.
    pub async fn token_actor(&self, token: &str) -> Result<Option<Actor>> {
        let owner = sql!(
            "SELECT users.* FROM api_tokens JOIN users ON users.id = user_id
             WHERE token_hash = ? AND disabled_at IS NULL",
            fingerprint(token),
        );
        Ok(owner.optional::<User>(&self.db).await?.map(|user| Actor::of(user, Via::Api)))
    }
}
