//! The forms that were sent and their answers, so that a second click repeats no act on any node.

use std::time::Duration;

use secrecy::SecretString;
use sha2::{Digest, Sha256};

use crate::{Platform, Result, db::sql, fingerprint, vault::MasterKey};

/// As long as a session lasts.
const KEPT_FOR: Duration = Duration::from_hours(12);

/// One sending of one form. Only whoever sends the very same again can read its answer.
pub struct Submission {
    id: String,
    key: MasterKey,
}

#[derive(Debug)]
pub enum Turn {
    /// Nobody has sent it before. It is the caller's to answer, or to forget.
    First,
    Unanswered,
    Answered(SecretString),
}

impl Submission {
    /// `parts` must include something random, or a password among them could be guessed from the id.
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let add = |all: Sha256, part| all.chain_update(Sha256::digest(part));
        let secret = parts.into_iter().fold(Sha256::new(), add).finalize();
        Self { id: fingerprint(secret), key: MasterKey::from_bytes(secret.into()) }
    }
}

impl Platform {
    pub async fn take_turn(&self, Submission { id, key }: &Submission) -> Result<Turn> {
        let stored = sql!("SELECT answer FROM submissions WHERE id = ?", id);
        match stored.optional::<Option<String>>(&self.db).await? {
            Some(Some(sealed)) => {
                let answer = key.open(&sealed, id);
                Ok(Turn::Answered(answer.ok_or(anyhow::anyhow!("a form's answer is damaged"))?))
            }
            Some(None) => Ok(Turn::Unanswered),
            None => {
                let claim = sql!(
                    "INSERT INTO submissions (id, sent_at) VALUES (?, ?) ON CONFLICT DO NOTHING",
                    id,
                    self.now()
                );
                Ok(if claim.run(&self.db).await? == 1 { Turn::First } else { Turn::Unanswered })
            }
        }
    }

    /// Without an answer it is forgotten, so that the next click is a first one.
    pub async fn end_turn(
        &self,
        Submission { id, key }: &Submission,
        answer: Option<SecretString>,
    ) -> Result<()> {
        let change = match answer {
            Some(answer) => sql!("UPDATE submissions SET answer = ?", key.seal(&answer, id)?),
            None => sql!("DELETE FROM submissions"),
        };
        change.then(sql!("WHERE id = ?", id)).run(&self.db).await.map(drop)
    }

    pub async fn sweep_submissions(&self) -> Result<()> {
        let old = sql!("DELETE FROM submissions WHERE sent_at < ?", self.now() - KEPT_FOR);
        old.run(&self.db).await.map(drop)
    }
}
