//! What every [`Form`](crate::ui::Form) posts about itself, beside its own fields.

use std::{
    collections::BTreeMap,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use axum::http::HeaderMap;
use islands::FORM_KEY;
use platform::submissions::Submission;
use serde::{Deserialize, Serialize};

pub const SEEN_FIELD: &str = "form_seen";

#[derive(Default)]
pub(super) struct Posted {
    /// `None` for a post that no page made.
    pub(super) submission: Option<Submission>,
    pub(super) seen: Option<Seen>,
    /// The fields whose held secret can no longer be opened.
    pub(super) lost: Vec<String>,
    /// With its held secrets back in their fields.
    pub(super) body: String,
    reply_headers: Mutex<HeaderMap>,
    has_renewed_session: AtomicBool,
}

/// What was stored when a form that replaces it was shown.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Seen {
    pub action: String,
    pub mark: String,
    /// Each field's stored value, in the words that the form had for it.
    pub values: BTreeMap<String, String>,
}

impl Posted {
    /// `fields` are names and contents, in an order that is the same each time.
    pub(super) fn to(path: &str, fields: &[(&str, &[u8])]) -> Self {
        let field = |wanted| fields.iter().find(|(name, _)| *name == wanted).map(|found| found.1);
        let parts = fields.iter().flat_map(|&(name, content)| [name.as_bytes(), content]);
        Self {
            submission: field(FORM_KEY).map(|_| Submission::of(parts.chain([path.as_bytes()]))),
            seen: field(SEEN_FIELD).and_then(|json| serde_json::from_slice(json).ok()),
            ..Self::default()
        }
    }

    pub(super) fn reply_headers(&self) -> MutexGuard<'_, HeaderMap> {
        self.reply_headers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn note_renewal(&self) {
        self.has_renewed_session.store(true, Ordering::Relaxed);
    }

    pub(super) fn has_renewed_session(&self) -> bool {
        self.has_renewed_session.load(Ordering::Relaxed)
    }
}
