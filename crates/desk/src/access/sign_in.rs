use std::{net::IpAddr, time::Duration};

use jiff::{SignedDuration, Timestamp};
use model::Problem;
use secrecy::SecretString;

use super::{Actor, User, Via, password, user};
use crate::{
    Desk, Error, Result,
    audit::{Action, Entry},
    db::{Tx, sql},
    input::fold,
    random::fingerprint,
};

const FREE_ATTEMPTS: i64 = 5;
const FIRST_WAIT: SignedDuration = SignedDuration::from_mins(1);
/// Capped, because anyone who knows a name can run up its wait.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(15);
const ATTEMPTS_KEPT_FOR: Duration = Duration::from_hours(24);

impl Desk {
    /// Answers alike for a wrong name, a wrong password and a disabled user.
    pub async fn sign_in(
        &self,
        name: &str,
        password: SecretString,
        address: Option<IpAddr>,
    ) -> Result<Actor> {
        self.count_attempt(name).await?;
        let stored = sql!("SELECT password_hash FROM users WHERE folded_name = ?", fold(name));
        let stored: Option<String> = stored.optional(&self.db).await?;
        let is_known = stored.is_some();
        let is_right = password::verify(password, stored).await?;
        if !is_known {
            return Err(Error::Refused(Problem::WrongCredentials));
        }

        let mut tx = self.db.write().await?;
        let user = user::named(name, &mut tx).await?;
        let is_allowed = is_right && !user.is_disabled;
        if is_allowed {
            forget_attempts(name, &mut tx).await?;
            sql!("UPDATE users SET signed_in_at = ? WHERE id = ?", self.now(), user.id)
                .run(&mut tx)
                .await?;
        }
        let actor = Actor::of(user, Via::Browser).at(address);
        let action = if is_allowed { Action::SignedIn } else { Action::SignInFailed };
        self.audit(&mut tx, Entry::by(&actor, action, &actor.name)).await?;
        tx.commit().await?;
        is_allowed.then_some(actor).ok_or(Error::Refused(Problem::WrongCredentials))
    }

    /// The actor behind a session, with the role that they have now.
    pub async fn signed_in_actor(&self, user_id: i64) -> Result<Option<Actor>> {
        let user = sql!("SELECT * FROM users WHERE id = ? AND disabled_at IS NULL", user_id);
        Ok(user.optional::<User>(&self.db).await?.map(|user| Actor::of(user, Via::Browser)))
    }

    /// Counts the attempt as failed before it is checked, so that parallel guesses all count.
    async fn count_attempt(&self, name: &str) -> Result<()> {
        let (name_hash, now) = (fingerprint(fold(name)), self.now());
        let mut tx = self.db.write().await?;
        let earlier = sql!(
            "SELECT failures, attempted_at FROM sign_in_attempts WHERE name_hash = ?",
            name_hash
        );
        if let Some((failures, attempted_at)) =
            earlier.optional::<(i64, Timestamp)>(&mut tx).await?
            && failures >= FREE_ATTEMPTS
        {
            let wait = (FIRST_WAIT * (1 << (failures - FREE_ATTEMPTS).min(8))).min(LONGEST_WAIT);
            if let Ok(left) = Duration::try_from((attempted_at + wait).duration_since(now)) {
                let minutes = usize::try_from(left.as_secs() / 60 + 1).unwrap_or(usize::MAX);
                return Err(Error::Refused(Problem::TooManyAttempts { limit: minutes }));
            }
        }
        sql!(
            "INSERT INTO sign_in_attempts (name_hash, failures, attempted_at) VALUES (?, 1, ?)
             ON CONFLICT (name_hash) DO UPDATE
             SET failures = sign_in_attempts.failures + 1, attempted_at = excluded.attempted_at",
            name_hash,
            now,
        )
        .run(&mut tx)
        .await?;
        tx.commit().await
    }

    pub(crate) async fn sweep_sign_in_attempts(&self) -> Result<()> {
        let cutoff = self.now() - ATTEMPTS_KEPT_FOR;
        sql!("DELETE FROM sign_in_attempts WHERE attempted_at < ?", cutoff)
            .run(&self.db)
            .await
            .map(drop)
    }
}

pub(super) async fn forget_attempts(name: &str, tx: &mut Tx) -> Result<()> {
    sql!("DELETE FROM sign_in_attempts WHERE name_hash = ?", fingerprint(fold(name)))
        .run(tx)
        .await
        .map(drop)
}
