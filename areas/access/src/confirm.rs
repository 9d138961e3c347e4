//! Before a change to keys, people, approval rules or where alerts go, someone shows again who
//! they are, so that a screen left unlocked is not enough.

use std::time::Duration;

use platform::prelude::*;
use secrecy::{ExposeSecret, SecretString};

use crate::{
    AccessDesk, AccessProblem, Actor, WayIn, attempts::Guess, audit::Action, password,
    second_factor::six_digits, user,
};

pub const CONFIRMED_FOR_MINUTES: u64 = 10;
const FIELD: &str = "proof";

impl Actor {
    pub fn is_confirmed(&self) -> bool {
        self.is_confirmed
    }

    pub fn require_confirmed(&self) -> Result<()> {
        self.is_confirmed.then_some(()).ok_or(Error::invalid(FIELD, AccessProblem::ConfirmFirst))
    }
}

impl AccessDesk {
    /// Takes their password, or a code from their app. Without a password, a recovery code does too.
    pub async fn confirm_identity(&self, actor: &Actor, proof: SecretString) -> Result<()> {
        let is_right = self.check_proof(actor, proof, true).await?;
        let problem = if actor.is_of_provider() && actor.has_second_factor {
            AccessProblem::CodeNotAccepted
        } else {
            AccessProblem::ProofNotAccepted
        };
        is_right.then_some(()).ok_or(Error::invalid(FIELD, problem))
    }

    /// The actor of a session that last confirmed its identity at that time.
    pub fn confirmed_at(&self, actor: Actor, time: Timestamp) -> Actor {
        Actor { is_confirmed: self.is_recent(time), ..actor }
    }

    pub(super) fn is_recent(&self, time: Timestamp) -> bool {
        time + Duration::from_mins(CONFIRMED_FOR_MINUTES) > self.now()
    }

    pub(super) async fn check_proof(
        &self,
        actor: &Actor,
        proof: SecretString,
        takes_code: bool,
    ) -> Result<bool> {
        let user = user::behind(actor, &self.db).await?;
        let guess = Guess::Proof { user_id: user.id };
        self.count_attempt(guess).await?;
        let code = match user.way_in {
            WayIn::Provider => Some(proof.expose_secret().to_owned()),
            // No password is that short.
            _ => six_digits(proof.expose_secret()),
        };
        let code = code.filter(|_| takes_code);
        let stored = password::stored(user.id, &self.db).await?;
        let is_password = code.is_none() && password::verify(proof, Some(stored)).await?;

        let mut tx = self.db.write().await?;
        let is_right = match code {
            Some(code) => self.spend_code(&user, &code, actor.address, &mut tx).await?,
            None => is_password,
        };
        if is_right {
            guess.forget(&mut tx).await?;
            tx.commit().await?;
        } else {
            self.note_failure(&user, Action::ConfirmationFailed, actor.address, tx).await?;
        }
        Ok(is_right)
    }
}
