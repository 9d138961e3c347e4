//! The rates at which invoices are taxed. An invoice keeps its code as it was on the day of issue.

use access::prelude::*;
use model::Percent;
use platform::{Marked, db::Setting, form::Form};
use serde::{Deserialize, Serialize};

use super::Business;
use crate::{BillingDesk, BillingProblem};

const MAX_CODE_CHARS: usize = 20;
const MAX_LABEL_CHARS: usize = 60;
const MAX_NOTE_CHARS: usize = 300;

/// The default, whose code is blank, stands for no tax at all.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, FromRow)]
pub struct TaxCode {
    pub code: String,
    /// What invoices call it, such as GST. If it is blank they say "Tax".
    pub label: String,
    pub percent: Percent,
    /// Printed on each invoice that has it, such as the wording for a reverse charge.
    pub note: String,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize, Form)]
#[serde(default)]
pub struct TypedTaxCode {
    pub code: String,
    pub label: String,
    pub percent: String,
    pub note: String,
}

/// All of them, by code.
pub(crate) struct TaxCodes(Vec<TaxCode>);

impl Marked for TaxCode {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl TaxCodes {
    pub(crate) async fn load<'a>(target: impl Into<Target<'a>>) -> Result<Self> {
        let mut all: Vec<TaxCode> = sql!("SELECT * FROM tax_codes").all(target).await?;
        all.sort_by(|one, other| one.code.cmp(&other.code));
        Ok(Self(all))
    }

    pub(crate) fn find(&self, code: &str) -> Option<&TaxCode> {
        self.0.iter().find(|one| one.code.eq_ignore_ascii_case(code.trim()))
    }

    /// The code as it is stored, or `None` for a blank.
    pub(crate) fn chosen(&self, typed: &str) -> std::result::Result<Option<String>, Problem> {
        input::unless_blank(typed, |code| {
            Ok(self.find(code).ok_or(BillingProblem::NoSuchTaxCode)?.code.clone())
        })
    }
}

impl BillingDesk {
    pub async fn tax_codes(&self, actor: &Actor) -> Result<Vec<TaxCode>> {
        actor.require(Permission::Read)?;
        Ok(TaxCodes::load(&self.db).await?.0)
    }

    /// Adds it, or replaces the one with that code.
    pub async fn set_tax_code(&self, actor: &Actor, typed: &TypedTaxCode) -> Result<TaxCode> {
        self.change_tax_code(actor, &typed.code, |all| all.clone_from(typed)).await
    }

    /// `edit` is given it as it is under the write lock, or a blank one, so it may change only a part.
    pub async fn change_tax_code(
        &self,
        actor: &Actor,
        code: &str,
        edit: impl FnOnce(&mut TypedTaxCode),
    ) -> Result<TaxCode> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        let old = TaxCodes::load(&mut tx).await?.find(code).cloned();
        let mut typed = old.clone().map(TypedTaxCode::from).unwrap_or_default();
        edit(&mut typed);
        let mut new = TypedTaxCode { code: code.to_owned(), ..typed }.check()?;
        new.code = old.as_ref().map_or(new.code, |old| old.code.clone());
        if old.as_ref() == Some(&new) {
            return Ok(new);
        }
        actor.require_unchanged(&old)?;
        let upsert = sql!(
            "INSERT INTO tax_codes (code, label, percent, note) VALUES (?, ?, ?, ?) ON CONFLICT (code)
             DO UPDATE SET label = excluded.label, percent = excluded.percent, note = excluded.note",
            new.code,
            new.label,
            new.percent,
            new.note
        );
        upsert.run(&mut tx).await?;
        let entry = Entry {
            old_value: old.map(|old| old.in_one_line()),
            new_value: Some(new.in_one_line()),
            ..Entry::by(actor, Action::TaxCodeSet, &new.code)
        };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await.map(|()| new)
    }

    /// Refused while it is the default or a company's.
    pub async fn remove_tax_code(&self, actor: &Actor, code: &str) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        let Some(old) = TaxCodes::load(&mut tx).await?.find(code).cloned() else { return Ok(()) };
        let is_default = Business::load(&mut tx).await?.default_tax_code == Some(old.code.clone());
        let users = sql!("SELECT id FROM companies WHERE tax_code = ?", old.code);
        if is_default || users.exists(&mut tx).await? {
            return Err(Error::refused(BillingProblem::TaxCodeInUse));
        }
        sql!("DELETE FROM tax_codes WHERE code = ?", old.code).run(&mut tx).await?;
        let entry = Entry::by(actor, Action::TaxCodeRemoved, &old.code);
        self.access.audit(&mut tx, Entry { old_value: Some(old.in_one_line()), ..entry }).await?;
        tx.commit().await
    }
}

impl TaxCode {
    fn in_one_line(&self) -> String {
        let parts = [self.label.clone(), format!("{}%", self.percent), self.note.clone()];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" · ")
    }
}

impl TypedTaxCode {
    fn check(&self) -> Result<TaxCode> {
        let mut checks = Checks::default();
        let code = input::required_line(&self.code, MAX_CODE_CHARS).and_then(|code| {
            let is_plain = code.starts_with(|c: char| c.is_ascii_alphanumeric())
                && code.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
            is_plain.then_some(code).ok_or(BillingProblem::NotATaxCode.into())
        });
        let (Some(code), Some(label), Some(percent), Some(note)) = (
            checks.field(Self::CODE, code),
            checks.field(Self::LABEL, input::line(&self.label, MAX_LABEL_CHARS)),
            checks.field(Self::PERCENT, Percent::read_typed(&self.percent, 100)),
            checks.field(Self::NOTE, input::line(&self.note, MAX_NOTE_CHARS)),
        ) else {
            return Err(checks.into_error());
        };
        Ok(TaxCode { code, label, percent, note })
    }
}

impl From<TaxCode> for TypedTaxCode {
    fn from(TaxCode { code, label, percent, note }: TaxCode) -> Self {
        Self { code, label, percent: percent.to_string(), note }
    }
}
