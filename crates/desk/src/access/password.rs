//! argon2id, at the library's defaults (19 MiB, two passes), which are OWASP's minimum.

use anyhow::{Context, anyhow};
use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use model::Problem;
use secrecy::{ExposeSecret, SecretString};
use tokio::sync::Semaphore;

use crate::Result;

pub const MIN_PASSWORD_CHARS: usize = 12;
const MAX_PASSWORD_CHARS: usize = 256;

/// A flood of sign-ins must not take all the memory or every core.
static HASHING: Semaphore = Semaphore::const_new(2);

pub(super) fn check(password: &SecretString) -> std::result::Result<(), Problem> {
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
    let Some(stored) = stored else { return hash(password).await.map(|_| false) };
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
