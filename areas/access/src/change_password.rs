use model::Permission;
use platform::{Error, Result};
use secrecy::SecretString;

use crate::{
    AccessDesk, AccessProblem, Actor, WayIn,
    audit::{Action, Entry},
    password,
    sessions::end_other_sessions,
    user,
};

impl AccessDesk {
    /// Ends every session of theirs but this one.
    pub async fn change_password(
        &self,
        actor: &Actor,
        present: SecretString,
        new: SecretString,
        session_id: &str,
    ) -> Result<()> {
        actor.require(Permission::Read)?;
        let user = user::behind(actor, &self.db).await?;
        if user.way_in == WayIn::Provider {
            return Err(Error::refused(AccessProblem::ManagedByProvider));
        }
        let before = password::stored(user.id, &self.db).await?;
        if !self.check_proof(actor, present, false).await? {
            return Err(Error::invalid("present", AccessProblem::NotYourPassword));
        }
        let hash = self.hash_new_password(new, &user.name).await?;

        let mut tx = self.db.write().await?;
        // An admin's reset in the meantime stands.
        if password::stored(user.id, &mut tx).await? != before {
            return Err(Error::invalid("present", AccessProblem::NotYourPassword));
        }
        password::store(user.id, &hash, &mut tx).await?;
        end_other_sessions(user.id, session_id, &mut tx).await?;
        self.audit(&mut tx, Entry::by(actor, Action::PasswordChanged, &user.name)).await?;
        tx.commit().await
    }
}
