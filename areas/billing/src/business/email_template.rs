//! The words of the email that carries an invoice with something outstanding.

use std::collections::BTreeMap;

use access::prelude::*;
use platform::{Marked, db::Setting, form::Form};
use serde::{Deserialize, Serialize};

use super::{
    Placeholder,
    placeholders::{filled, is_empty_label},
    unknown_placeholders,
};
use crate::{BillingDesk, BillingProblem, companies::LANGUAGES};

const MAX_SUBJECT_CHARS: usize = 200;
const MAX_TEXT_CHARS: usize = 4000;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, Form)]
#[serde(default)]
pub struct EmailTemplate {
    pub subject: String,
    pub text: String,
}

/// By language. One that has none uses the built-in words.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct EmailTemplates(BTreeMap<String, EmailTemplate>);

impl Setting for EmailTemplates {
    const NAME: &'static str = "email_templates";
}

impl Marked for EmailTemplate {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl EmailTemplates {
    pub fn of(&self, language: &str) -> Option<&EmailTemplate> {
        self.0.get(language)
    }
}

impl EmailTemplate {
    /// On one line, whatever the values hold.
    pub fn subject_with(&self, value_of: &impl Fn(Placeholder) -> String) -> String {
        let subject = filled(&self.subject, value_of);
        let words =
            subject.split(|c: char| c == ' ' || c.is_control()).filter(|word| !word.is_empty());
        Vec::from_iter(words).join(" ")
    }

    /// Without a line such as "Your order: {po_number}", if there is no such number.
    pub fn text_with(&self, value_of: &impl Fn(Placeholder) -> String) -> String {
        let paragraphs = self.text.split("\n\n").map(|paragraph| {
            let lines = paragraph.lines().filter(|line| !is_empty_label(line, value_of));
            Vec::from_iter(lines.map(|line| filled(line, value_of))).join("\n")
        });
        Vec::from_iter(paragraphs.filter(|paragraph| !paragraph.is_empty())).join("\n\n")
    }

    /// As it would be stored.
    pub fn checked(&self) -> Result<Self> {
        let known = |text: String| {
            let is_known = unknown_placeholders(&text).is_empty();
            is_known.then_some(text).ok_or(BillingProblem::UnknownPlaceholder.into())
        };
        let mut checks = Checks::default();
        let (Some(subject), Some(text)) = (
            checks.field(
                Self::SUBJECT,
                input::required_line(&self.subject, MAX_SUBJECT_CHARS).and_then(known),
            ),
            checks.field(Self::TEXT, input::paragraphs(&self.text, MAX_TEXT_CHARS).and_then(known)),
        ) else {
            return Err(checks.into_error());
        };
        Ok(Self { subject, text })
    }

    fn in_one_line(&self) -> String {
        let lines = self.text.lines().filter(|line| !line.is_empty());
        Vec::from_iter([self.subject.as_str()].into_iter().chain(lines)).join(" · ")
    }
}

impl BillingDesk {
    pub async fn email_templates(&self, actor: &Actor) -> Result<EmailTemplates> {
        actor.require(Permission::Read)?;
        EmailTemplates::load(&self.db).await
    }

    /// `None` goes back to the built-in words. It asks for confirmation, since the words can say where
    /// to send money.
    pub async fn set_email_template(
        &self,
        actor: &Actor,
        language: &str,
        typed: Option<&EmailTemplate>,
    ) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        if !LANGUAGES.contains(&language) {
            return Err(Error::invalid("language", Problem::NotAChoice));
        }
        let new = typed.map(EmailTemplate::checked).transpose()?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let mut all = EmailTemplates::load(&mut tx).await?;
        let old = all.0.remove(language);
        if old == new {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        let [old_value, new_value] =
            [&old, &new].map(|one| one.as_ref().map(EmailTemplate::in_one_line));
        all.0.extend(new.map(|new| (language.to_owned(), new)));
        all.store(&mut tx).await?;
        let entry = Entry::by(actor, Action::EmailTemplateChanged, language);
        self.access.audit(&mut tx, Entry { old_value, new_value, ..entry }).await?;
        tx.commit().await
    }
}
