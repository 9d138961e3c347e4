//! Confirming who one is at the provider. If it does not say when someone signed in, that proves
//! too little, and they confirm with an authenticator app instead.

use platform::prelude::*;

use crate::{AccessDesk, AccessProblem, Actor, Vouched};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Vouching {
    Confirmed,
    /// The browser is signed in at the provider, which a stolen session of the desk's is not. That
    /// is enough to set up a first app, and for nothing else.
    MaySetUpApp,
}

impl Actor {
    pub fn may_set_up_second_factor(&self) -> bool {
        self.is_confirmed || (self.is_just_vouched_for && !self.has_second_factor)
    }
}

impl AccessDesk {
    /// The provider's stand-in for [`AccessDesk::confirm_identity`].
    pub async fn confirm_vouched(&self, actor: &Actor, vouched: &Vouched) -> Result<Vouching> {
        let user = self.follow_provider(vouched, actor.address).await?;
        let user = user.filter(|user| Some(user.id) == actor.user_id);
        let user = user.ok_or(Error::refused(AccessProblem::ConfirmedAsAnother))?;
        match vouched.is_fresh {
            Some(true) => Ok(Vouching::Confirmed),
            Some(false) => Err(Error::refused(AccessProblem::NotSignedInAfresh)),
            None if user.has_second_factor => Err(Error::refused(AccessProblem::ConfirmWithApp)),
            // The request passes through the browser, where its demand for the time can be cut out.
            None if !vouched.may_omit_time => Err(Error::refused(AccessProblem::SignInTimeMissing)),
            None => Ok(Vouching::MaySetUpApp),
        }
    }

    /// The actor of a session that got [`Vouching::MaySetUpApp`] at that time.
    pub fn vouched_for_at(&self, actor: Actor, time: Timestamp) -> Actor {
        Actor { is_just_vouched_for: self.is_recent(time), ..actor }
    }
}
