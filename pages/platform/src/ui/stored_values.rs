//! Sets what is stored now against what a form showed when it was opened. A form that comes back
//! takes on a colleague's changes and lists them, so that saving it again undoes none unseen.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use wording::{Notice, Tone, or_dash, t};

use crate::{
    prelude::*,
    web::{Draft, Seen},
};

/// What the fields of this page were filled from.
#[derive(Clone, Default)]
pub struct StoredValues(Arc<Mutex<Vec<Stored>>>);

struct Stored {
    name: &'static str,
    label: String,
    words: String,
    is_field: bool,
}

impl StoredValues {
    fn all(&self) -> MutexGuard<'_, Vec<Stored>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// For something that the next form replaces, and that none of its fields is filled with.
pub fn note_stored(name: &'static str, label: String, words: String) {
    expect_context::<StoredValues>().all().push(Stored { name, label, words, is_field: false });
}

/// What was typed into a field, or what is stored if it was left alone. `words` shows a value.
pub(super) fn filled(
    name: &'static str,
    label: &str,
    stored: String,
    words: impl Fn(&str) -> String,
) -> String {
    let field = Stored { name, label: label.to_owned(), words: words(&stored), is_field: true };
    expect_context::<StoredValues>().all().push(field);
    let draft = Draft::current();
    let shown = draft.seen.as_ref().and_then(|seen| seen.values.get(name));
    draft.value(name).filter(|typed| shown != Some(&words(typed))).unwrap_or(stored)
}

pub(super) fn on_one_line(text: &str) -> String {
    Vec::from_iter(text.lines()).join(" / ")
}

/// What a form whose fields have just been made is to post, and what has changed under it.
pub(super) fn compare(action: &str, mark: Option<String>) -> (Option<Seen>, Option<Notice>) {
    let draft = Draft::current();
    let before = draft.seen.as_ref().filter(|seen| seen.action == action);
    // A review answers for what its first step showed.
    let Some(mark) = mark else { return (before.cloned(), None) };
    let stored = std::mem::take(&mut *expect_context::<StoredValues>().all());
    let changes = before.filter(|before| before.mark != mark).map(|before| {
        let own = stored.iter().filter(|one| !one.is_field || draft.has_field(one.name));
        describe(Vec::from_iter(own.filter_map(|Stored { name, label, words, .. }| {
            let old = before.values.get(*name).filter(|old| *old != words)?;
            let [old, new] = [old, words].map(|words| or_dash(words.clone()));
            Some(t!("form-changed-field", label = label, old = old, new = new))
        })))
    });
    let values = stored.into_iter().map(|one| (one.name.to_owned(), one.words)).collect();
    (Some(Seen { action: action.to_owned(), mark, values }), changes)
}

fn describe(mut details: Vec<String>) -> Notice {
    if details.is_empty() {
        details.push(t!("form-changed-unseen"));
    }
    Notice { details, ..Notice::new(Tone::Warning, t!("form-changed")) }
        .detail(t!("form-changed-advice"))
}
