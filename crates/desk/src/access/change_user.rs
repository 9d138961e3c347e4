use model::{Permission, Problem, Role};
use secrecy::SecretString;

use super::{Actor, password, sign_in::forget_attempts, user};
use crate::{
    Desk, Error, Result,
    audit::{Action, Entry},
    db::sql,
};

pub struct UserChange {
    pub role: Role,
    pub is_disabled: bool,
    /// `None` keeps the present one.
    pub password: Option<SecretString>,
}

impl Desk {
    /// Takes effect on the user's next request, in sessions and tokens alike.
    pub async fn change_user(&self, actor: &Actor, name: &str, change: UserChange) -> Result<()> {
        actor.require(Permission::ManageUsers)?;
        let password_hash = match change.password {
            Some(new) => {
                password::check(&new).map_err(|problem| Error::invalid("password", problem))?;
                Some(password::hash(new).await?)
            }
            None => None,
        };

        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        let entry = |action| Entry::by(actor, action, &user.name);
        if change.role != user.role {
            sql!("UPDATE users SET role = ? WHERE id = ?", change.role, user.id)
                .run(&mut tx)
                .await?;
            let (old_value, new_value) =
                (Some(user.role.to_string()), Some(change.role.to_string()));
            self.audit(&mut tx, Entry { old_value, new_value, ..entry(Action::RoleChanged) })
                .await?;
        }
        if change.is_disabled != user.is_disabled {
            let disabled_at = change.is_disabled.then(|| self.now());
            sql!("UPDATE users SET disabled_at = ? WHERE id = ?", disabled_at, user.id)
                .run(&mut tx)
                .await?;
            let action =
                if change.is_disabled { Action::UserDisabled } else { Action::UserEnabled };
            self.audit(&mut tx, entry(action)).await?;
        }
        if let Some(hash) = &password_hash {
            sql!("UPDATE users SET password_hash = ? WHERE id = ?", hash, user.id)
                .run(&mut tx)
                .await?;
            forget_attempts(&user.name, &mut tx).await?;
            self.audit(&mut tx, entry(Action::PasswordReset)).await?;
        }
        if change.is_disabled || password_hash.is_some() {
            sql!("DELETE FROM sessions WHERE user_id = ?", user.id).run(&mut tx).await?;
        }
        if user.role == Role::Admin && !user::an_admin_exists(&mut tx).await? {
            return Err(Error::Refused(Problem::LastAdmin));
        }
        tx.commit().await
    }
}
