//! An admin says what has happened since the backup, and so ends the hold on what was restored.

use access::{AccessProblem, Hold, prelude::*};
use billing::{
    BillingProblem,
    statements::{Books, MAX_SERIAL},
};
use platform::db::Setting;

use crate::Desk;

/// What an admin says has happened since the backup.
#[derive(Debug, Clone, Default)]
pub struct TypedConfirmation {
    pub next_statement: String,
    pub next_credit_note: String,
    /// By name.
    pub users_to_disable: Vec<String>,
    pub tokens_to_revoke: Vec<i64>,
}

impl Desk {
    pub async fn confirm_restore(&self, actor: &Actor, typed: &TypedConfirmation) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        Hold::stored(&mut tx).await?.ok_or(Error::refused(AccessProblem::RestoreConfirmed))?;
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
            self.access.disable_other(actor, name, &mut tx).await?;
        }
        for &id in &typed.tokens_to_revoke {
            self.access.end_token(actor, id, &mut tx).await?;
        }
        Hold::end(&mut tx).await?;
        let [old_value, new_value] = [old, new].map(|books| Some(books.in_one_line()));
        let entry =
            Entry { old_value, new_value, ..Entry::by(actor, Action::RestoreConfirmed, "") };
        self.access.audit(&mut tx, entry).await?;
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
            Err(BillingProblem::NumberUsed { limit: lowest.try_into().unwrap_or_default() }.into())
        }
        Some(serial) => Ok(serial),
    }
}
