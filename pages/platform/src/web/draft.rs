use std::collections::BTreeMap;

use platform::{
    Error, FieldProblem,
    form::{Field, Kept},
    random_token,
};
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};
use wording::{Notice, Tone, explain_problem, t};

use super::Seen;
use crate::prelude::{expect_context, provide_context, use_context};

/// Far more than any field accepts, so cutting a value here cannot make it valid.
const MAX_KEPT_CHARS: usize = 16_000;
/// The value, and the query parameter, that names one review.
pub(super) const REVIEW: &str = "reviewing";
const REVIEW_ID_CHARS: usize = 12;

/// What was typed into a form and what became of it, kept in the session until the form is shown
/// again. It is not in the address, where anyone could forge it and where logs would keep it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Draft {
    /// The address of the page that shows the form.
    pub(super) url: String,
    values: BTreeMap<String, String>,
    /// The fields that a person can see, each with its problem if it has one.
    fields: BTreeMap<String, Option<String>>,
    pub notices: Vec<Notice>,
    pub seen: Option<Seen>,
    /// Secrets that have yet to be encrypted.
    #[serde(skip)]
    pub(super) to_hold: BTreeMap<String, SecretString>,
}

#[derive(Clone)]
struct PostedFields(Vec<Field>);

/// `#[action]` calls this.
pub fn note_fields<const N: usize>(fields: [Vec<Field>; N]) {
    provide_context(PostedFields(fields.concat()));
}

impl Draft {
    pub fn on(url: impl Into<String>) -> Self {
        Self { url: url.into(), ..Self::default() }
    }

    /// With the fields of the action that is running.
    pub fn posted(url: impl Into<String>) -> Self {
        let PostedFields(fields) = expect_context();
        fields.into_iter().fold(Self::on(url), Self::with)
    }

    pub fn with(mut self, Field { name, kept }: Field) -> Self {
        match kept {
            Kept::AsTyped(typed) => return self.field(name, &typed),
            Kept::Encrypted(secret) if !secret.expose_secret().is_empty() => {
                self.to_hold.insert(name.to_owned(), secret);
            }
            Kept::Encrypted(_) | Kept::Never => {}
        }
        self.secret_field(name)
    }

    pub fn moved_to(self, url: String) -> Self {
        Self { url, ..self }
    }

    /// The draft for the page being rendered. It is empty for a form shown for the first time.
    pub fn current() -> Self {
        use_context().unwrap_or_default()
    }

    /// For a form that only changes the address, and so is checked by the page that shows it.
    pub fn make_current(self) {
        provide_context(self);
    }

    pub fn field(self, name: &str, typed: &str) -> Self {
        self.secret_field(name).hidden(name, typed)
    }

    /// Kept whole or not at all, since the beginning of a table is a valid table.
    pub fn long_field(self, name: &str, typed: &str) -> Self {
        self.field(name, if typed.chars().count() <= MAX_KEPT_CHARS { typed } else { "" })
    }

    /// A field whose value is never kept.
    pub fn secret_field(mut self, name: &str) -> Self {
        self.fields.insert(name.to_owned(), None);
        self
    }

    pub(super) fn having_lost(mut self, name: &str) -> Self {
        self.fields.insert(name.to_owned(), Some(t!("form-type-again")));
        self
    }

    pub fn hidden(mut self, name: &str, value: &str) -> Self {
        self.values.insert(name.to_owned(), value.chars().take(MAX_KEPT_CHARS).collect());
        self
    }

    /// For a form whose review shares its address.
    pub fn under_review(self) -> Self {
        self.hidden(REVIEW, &random_token()[..REVIEW_ID_CHARS])
    }

    /// A review has an address of its own, so that a reload keeps it and a new form does not.
    pub(super) fn at_its_own_address(self) -> Self {
        let Some(id) = self.value(REVIEW) else { return self };
        Self { url: urls::with(&self.url, REVIEW, &id), ..self }
    }

    /// The address of a form as it was filled for this preview.
    pub fn url_behind(preview_id: &str, form_url: &str) -> String {
        urls::with(form_url, REVIEW, preview_id)
    }

    pub fn noting(mut self, notice: Notice) -> Self {
        self.notices.push(notice);
        self
    }

    /// Puts each problem beside its field, and whatever has no field above the form.
    pub fn failed(mut self, error: &Error) -> Self {
        let Error::Invalid(problems) = error else {
            self.notices.push(Notice::failed(error));
            return self;
        };
        for &FieldProblem { field, problem } in problems {
            match self.fields.get_mut(field) {
                Some(beside_field) => *beside_field = Some(explain_problem(problem)),
                None => {
                    let notice = Notice::new(Tone::Bad, explain_problem(problem));
                    self.notices.retain(|earlier| *earlier != notice);
                    self.notices.push(notice);
                }
            }
        }
        self
    }

    pub fn value(&self, name: &str) -> Option<String> {
        self.values.get(name).cloned()
    }

    pub fn problem(&self, name: &str) -> Option<String> {
        self.fields.get(name).cloned().flatten()
    }

    pub fn has_field(&self, name: &str) -> bool {
        self.fields.contains_key(name)
    }

    pub fn is_under_review(&self) -> bool {
        self.values.contains_key(REVIEW)
    }

    pub fn has_problems(&self) -> bool {
        self.fields.values().any(Option::is_some)
    }

    pub(super) fn is_a_form(&self) -> bool {
        !self.fields.is_empty()
    }
}
