//! Slows down guessing.

use std::time::Duration;

use jiff::SignedDuration;
use platform::{fingerprint, input::fold, prelude::*};

use crate::{AccessDesk, AccessProblem, User};

const FREE_ATTEMPTS: i64 = 5;
const FIRST_WAIT: SignedDuration = SignedDuration::from_mins(1);
/// Capped, because anyone who knows a name can run up its wait.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(15);
const ATTEMPTS_KEPT_FOR: Duration = Duration::from_hours(24);

/// Each is counted apart, so that knowing the password buys no more guesses at the code.
#[derive(Clone, Copy)]
pub(super) enum Guess<'a> {
    Password {
        name: &'a str,
    },
    /// From where they last signed in, so that strangers cannot keep them waiting there.
    PasswordAtHome {
        name: &'a str,
    },
    Code {
        user_id: i64,
    },
    /// By someone who is signed in already.
    Proof {
        user_id: i64,
    },
}

impl Guess<'_> {
    /// A folded name has no capitals, so none that is typed can stand for the others.
    fn key(self) -> String {
        fingerprint(match self {
            Self::Password { name } => fold(name),
            Self::PasswordAtHome { name } => format!("HOME {}", fold(name)),
            Self::Code { user_id } => format!("CODE {user_id}"),
            Self::Proof { user_id } => format!("PROOF {user_id}"),
        })
    }

    pub(super) async fn forget<'a>(self, target: impl Into<Target<'a>>) -> Result<()> {
        let forget = sql!("DELETE FROM sign_in_attempts WHERE name_hash = ?", self.key());
        forget.run(target).await.map(drop)
    }
}

pub(super) async fn forget_guesses_at(User { id, name, .. }: &User, tx: &mut Tx) -> Result<()> {
    for guess in [
        Guess::Password { name },
        Guess::PasswordAtHome { name },
        Guess::Code { user_id: *id },
        Guess::Proof { user_id: *id },
    ] {
        guess.forget(&mut *tx).await?;
    }
    Ok(())
}

impl AccessDesk {
    /// Counts the attempt as failed before it is checked, so that parallel guesses all count.
    pub(super) async fn count_attempt(&self, guess: Guess<'_>) -> Result<()> {
        let (name_hash, now) = (guess.key(), self.now());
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
                tracing::warn!("a sign-in was refused, since there were too many wrong guesses");
                return Err(Error::refused(AccessProblem::TooManyAttempts { limit: minutes }));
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

    pub async fn sweep_sign_in_attempts(&self) -> Result<()> {
        let cutoff = self.now() - ATTEMPTS_KEPT_FOR;
        sql!("DELETE FROM sign_in_attempts WHERE attempted_at < ?", cutoff)
            .run(&self.db)
            .await
            .map(drop)
    }
}
