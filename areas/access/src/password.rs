//! argon2id, at the library's defaults (19 MiB, two passes), which are OWASP's minimum.

use anyhow::{Context, anyhow};
use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use model::Problem;
use platform::prelude::*;
use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Semaphore;
use zxcvbn::{Score, zxcvbn};

use crate::{AccessDesk, AccessProblem};

pub const MIN_PASSWORD_CHARS: usize = 12;
const MAX_PASSWORD_CHARS: usize = 256;
/// The stored hash of someone who has no password.
pub(super) const NONE: &str = "";
/// What anyone who attacks this product would try first.
const OBVIOUS_WORDS: [&str; 9] = [
    "reseller",
    "desk",
    "resellerdesk",
    "tencent",
    "tencentcloud",
    "kingsoft",
    "finance",
    "approver",
    "admin",
];

/// Pieces of the commonest Chinese passwords, which zxcvbn's English lists rank too low.
const CHINESE_FAVOURITES: [&str; 8] =
    ["woaini", "woai", "aini", "mima", "nihao", "1314520", "5201314", "1314"];

/// A flood of sign-ins must not take all the memory or every core.
static HASHING: Semaphore = Semaphore::const_new(2);

impl AccessDesk {
    /// The inner result is the verdict.
    pub(super) async fn judge_password(
        &self,
        password: &SecretString,
        name: &str,
    ) -> Result<std::result::Result<(), Problem>> {
        let verdict = check_length(password);
        if verdict.is_err() || self.sign_in_rules.allows_common_passwords {
            return Ok(verdict);
        }
        let (password, name) = (password.clone(), name.to_owned());
        off_the_runtime(move || {
            let known = [&[name.as_str()], &OBVIOUS_WORDS[..], &CHINESE_FAVOURITES[..]].concat();
            // Below three, it falls within the first hundred million guesses.
            let is_rare = zxcvbn(password.expose_secret(), &known).score() >= Score::Three;
            is_rare.then_some(()).ok_or(AccessProblem::PasswordCommon.into())
        })
        .await
    }

    pub(super) async fn hash_new_password(
        &self,
        password: SecretString,
        name: &str,
    ) -> Result<String> {
        let verdict = self.judge_password(&password, name).await?;
        verdict.map_err(|problem| Error::invalid("password", problem))?;
        hash(password).await
    }
}

pub(super) async fn stored<'a>(user_id: i64, target: impl Into<Target<'a>>) -> Result<String> {
    sql!("SELECT password_hash FROM users WHERE id = ?", user_id).one(target).await
}

pub(super) async fn store(user_id: i64, hash: &str, tx: &mut Tx) -> Result<()> {
    sql!("UPDATE users SET password_hash = ? WHERE id = ?", hash, user_id).run(tx).await.map(drop)
}

fn check_length(password: &SecretString) -> std::result::Result<(), Problem> {
    match password.expose_secret().chars().count() {
        0 => Err(Problem::Required),
        1..MIN_PASSWORD_CHARS => Err(Problem::TooShort { limit: MIN_PASSWORD_CHARS }),
        MIN_PASSWORD_CHARS..=MAX_PASSWORD_CHARS => Ok(()),
        _ => Err(Problem::TooLong { limit: MAX_PASSWORD_CHARS }),
    }
}

pub(super) async fn hash(password: SecretString) -> Result<String> {
    let hashed = off_the_runtime(move || {
        Argon2::default().hash_password(password.expose_secret().as_bytes())
    })
    .await?;
    Ok(hashed.map_err(|error| anyhow!("cannot hash a password: {error}"))?.to_string())
}

/// With no stored hash this takes just as long, so timing does not tell which names exist.
pub(super) async fn verify(password: SecretString, stored: Option<String>) -> Result<bool> {
    let Some(stored) = stored.filter(|stored| stored != NONE) else {
        return hash(password).await.map(|_| false);
    };
    off_the_runtime(move || {
        PasswordHash::new(&stored).is_ok_and(|hash| {
            Argon2::default().verify_password(password.expose_secret().as_bytes(), &hash).is_ok()
        })
    })
    .await
}

async fn off_the_runtime<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    let permit = HASHING.acquire().await.context("password hashing has stopped")?;
    let task = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        work()
    });
    Ok(task.await.context("password hashing failed")?)
}
