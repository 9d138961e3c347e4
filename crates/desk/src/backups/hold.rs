//! After a restore that could not learn what happened since its backup, whatever that may have
//! turned back waits for an admin: numbers, tokens, and everyone else's way in.

use jiff::Timestamp;
use model::{Permission, Problem};
use serde::{Deserialize, Serialize};

use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::{Action, Entry},
    db::{Setting, Tx, sql},
    input,
    input::Checks,
    statements::{Books, MAX_SERIAL},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hold {
    /// That of the backup. Whatever came later is unknown.
    pub taken_at: Timestamp,
    /// Those up to these ids come from the backup.
    pub(crate) last_user_id: i64,
    pub(crate) last_token_id: i64,
}

impl Setting for Hold {
    const NAME: &'static str = "restore_hold";
}

/// What an admin says has happened since the backup.
#[derive(Debug, Clone, Default)]
pub struct TypedConfirmation {
    pub next_statement: String,
    pub next_credit_note: String,
    /// By name.
    pub users_to_disable: Vec<String>,
    pub tokens_to_revoke: Vec<i64>,
}

impl Hold {
    /// On all that the database holds now.
    pub(super) async fn begin(taken_at: Timestamp, tx: &mut Tx) -> Result<()> {
        // A backup that was taken during a hold is in doubt from that one's time.
        let taken_at = Self::stored(&mut *tx).await?.map_or(taken_at, |earlier| earlier.taken_at);
        let last_ids = sql!(
            "SELECT (SELECT COALESCE(MAX(id), 0) FROM users), (SELECT COALESCE(MAX(id), 0) FROM api_tokens)"
        );
        let (last_user_id, last_token_id) = last_ids.one(&mut *tx).await?;
        Self { taken_at, last_user_id, last_token_id }.store(tx).await
    }

    pub(super) async fn end(tx: &mut Tx) -> Result<()> {
        sql!("DELETE FROM settings WHERE name = ?", Self::NAME).run(tx).await.map(drop)
    }
}

impl Desk {
    pub async fn restore_hold(&self, actor: &Actor) -> Result<Option<Hold>> {
        actor.require(Permission::ManageSettings)?;
        Hold::stored(&self.db).await
    }

    pub async fn confirm_restore(&self, actor: &Actor, typed: &TypedConfirmation) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        Hold::stored(&mut tx).await?.ok_or(Error::Refused(Problem::RestoreConfirmed))?;
        let old = Books::current(&mut (&mut tx).into()).await?;
        let mut checks = Checks::default();
        let statement =
            checks.field("next_statement", serial(&typed.next_statement, old.next_statement));
        let note =
            checks.field("next_credit_note", serial(&typed.next_credit_note, old.next_credit_note));
        let (next_statement, next_credit_note) =
            statement.zip(note).ok_or_else(|| checks.into_error())?;
        let new = Books { next_statement, next_credit_note, ..old.clone() };
        new.store(&mut tx).await?;
        for name in &typed.users_to_disable {
            self.disable_other(actor, name, &mut tx).await?;
        }
        for &id in &typed.tokens_to_revoke {
            self.end_token(actor, id, &mut tx).await?;
        }
        Hold::end(&mut tx).await?;
        let [old_value, new_value] = [old, new].map(|books| Some(books.in_one_line()));
        let entry =
            Entry { old_value, new_value, ..Entry::by(actor, Action::RestoreConfirmed, "") };
        self.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}

/// With or without the letters of a number such as `ST-000123`.
fn serial(typed: &str, lowest: i64) -> std::result::Result<i64, Problem> {
    let typed = typed.trim();
    let digits = typed
        .split_once('-')
        .filter(|(kind, _)| kind.len() == 2 && kind.chars().all(char::is_alphabetic));
    match input::unless_blank(digits.map_or(typed, |(_, digits)| digits), input::whole_number)? {
        None => Err(Problem::Required),
        Some(serial) if serial > MAX_SERIAL => Err(Problem::NumberTooLarge),
        Some(serial) if serial < lowest => {
            Err(Problem::NumberUsed { limit: lowest.try_into().unwrap_or_default() })
        }
        Some(serial) => Ok(serial),
    }
}
