use model::{Permission, Role};
use platform::{Marked, prelude::*};

use crate::{
    AccessDesk, AccessProblem, Actor, Reach, User, WayIn,
    audit::{Action, Entry},
    links::withdraw_link,
    sessions::end_sessions_of,
    user,
};

pub struct UserChange {
    pub role: Role,
    pub is_disabled: bool,
    pub reach: Reach,
}

impl UserChange {
    /// The one that leaves them as they are.
    pub fn none(user: &User, reach: Reach) -> Self {
        Self { role: user.role, is_disabled: user.is_disabled, reach }
    }
}

impl Marked for UserChange {
    fn marked(&self) -> impl std::fmt::Debug {
        (self.role, self.is_disabled, &self.reach)
    }
}

impl AccessDesk {
    /// Takes effect on the user's next request, in sessions and tokens alike.
    pub async fn change_user(&self, actor: &Actor, name: &str, change: UserChange) -> Result<()> {
        actor.require(Permission::ManageUsers)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        let reach = Reach::of(&user, &mut tx).await?;
        actor.require_unchanged(&UserChange::none(&user, reach))?;
        if user.way_in == WayIn::Provider && change.role != user.role {
            return Err(Error::invalid("role", AccessProblem::ManagedByProvider));
        }
        self.set_role(
            &user,
            change.role,
            Entry::by(actor, Action::RoleChanged, &user.name),
            &mut tx,
        )
        .await?;
        self.set_reach(actor, &user, change.role, &change.reach, &mut tx).await?;
        self.set_disabled(actor, &user, change.is_disabled, &mut tx).await?;
        // One who has yet to follow their link might never do so.
        let can_sign_in = |admin: &User| admin.way_in != WayIn::Link;
        if user.role == Role::Admin && !user::active_admins(&mut tx).await?.iter().any(can_sign_in)
        {
            return Err(Error::refused(AccessProblem::LastAdmin));
        }
        tx.commit().await
    }

    /// Never the actor, so that an admin is left.
    pub async fn disable_other(&self, actor: &Actor, name: &str, tx: &mut Tx) -> Result<()> {
        let user = user::named(name, &mut *tx).await?;
        if actor.user_id == Some(user.id) {
            return Err(Error::refused(AccessProblem::OwnDisabling));
        }
        self.set_disabled(actor, &user, true, tx).await
    }

    pub(super) async fn set_role(
        &self,
        user: &User,
        role: Role,
        entry: Entry,
        tx: &mut Tx,
    ) -> Result<()> {
        if role == user.role {
            return Ok(());
        }
        sql!("UPDATE users SET role = ? WHERE id = ?", role, user.id).run(&mut *tx).await?;
        let [old_value, new_value] = [user.role, role].map(|role| Some(role.to_string()));
        self.audit(tx, Entry { old_value, new_value, ..entry }).await
    }

    /// Returns the user as they are now.
    pub(super) async fn set_reach(
        &self,
        actor: &Actor,
        user: &User,
        role: Role,
        reach: &Reach,
        tx: &mut Tx,
    ) -> Result<User> {
        // A limit from before the provider made them an admin holds again if it demotes them.
        if (user.role, role, reach) == (Role::Admin, Role::Admin, &Reach::Everywhere) {
            return Ok(user.clone());
        }
        let before = Reach::of(user, &mut *tx).await?;
        reach.store(user.id, role, tx).await?;
        let user = user::named(&user.name, &mut *tx).await?;
        let after = Reach::of(&user, &mut *tx).await?;
        if before != after {
            let [old_value, new_value] = [before, after].map(|reach| Some(reach.for_audit()));
            let entry = Entry::by(actor, Action::ReachChanged, &user.name);
            self.audit(tx, Entry { old_value, new_value, ..entry }).await?;
        }
        Ok(user)
    }

    pub(super) async fn set_disabled(
        &self,
        actor: &Actor,
        user: &User,
        is_disabled: bool,
        tx: &mut Tx,
    ) -> Result<()> {
        if is_disabled == user.is_disabled {
            return Ok(());
        }
        let disabled_at = is_disabled.then(|| self.now());
        sql!("UPDATE users SET disabled_at = ? WHERE id = ?", disabled_at, user.id)
            .run(&mut *tx)
            .await?;
        // Neither comes back to life when the user is enabled again.
        end_sessions_of(user.id, tx).await?;
        withdraw_link(user.id, tx).await?;
        let action = if is_disabled { Action::UserDisabled } else { Action::UserEnabled };
        self.audit(tx, Entry::by(actor, action, &user.name)).await
    }
}
