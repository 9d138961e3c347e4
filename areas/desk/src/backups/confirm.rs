//! An admin says what has happened since the backup, and so ends the hold on what was restored.

use access::{AccessProblem, Hold, prelude::*};
use billing::business::{Numbering, Series};
use platform::db::Setting;

use crate::Desk;

const MAX_NUMBER_CHARS: usize = 64;

/// What an admin says has happened since the backup.
#[derive(Debug, Clone, Default)]
pub struct TypedConfirmation {
    pub next_invoice: String,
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
        let old = Numbering::current(&mut (&mut tx).into()).await?;
        let mut checks = Checks::default();
        let invoice = checks.field("next_invoice", serial(&typed.next_invoice, &old.invoices));
        let note =
            checks.field("next_credit_note", serial(&typed.next_credit_note, &old.credit_notes));
        let (invoices, credit_notes) = invoice.zip(note).ok_or_else(|| checks.into_error())?;
        let new = Numbering { invoices, credit_notes };
        new.store(&mut tx).await?;
        for name in &typed.users_to_disable {
            self.access.disable_other(actor, name, &mut tx).await?;
        }
        for &id in &typed.tokens_to_revoke {
            self.access.end_token(actor, id, &mut tx).await?;
        }
        Hold::end(&mut tx).await?;
        let [old_value, new_value] =
            [old, new].map(|one| Some(one.in_one_line(self.billing.today())));
        let entry =
            Entry { old_value, new_value, ..Entry::by(actor, Action::RestoreConfirmed, "") };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}

/// A bare serial, or a whole number such as `INV-2026-00123`, whatever its date.
fn serial(typed: &str, old: &Series) -> std::result::Result<Series, Problem> {
    let typed = input::required_line(typed, MAX_NUMBER_CHARS)?;
    let next = Series::read_next(old.pattern.serial_in(&typed).unwrap_or(&typed), old.next)?;
    Ok(Series { next, ..old.clone() })
}
