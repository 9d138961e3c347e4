//! What the vendor last said to each question that a page asked. Each node keeps its own, in memory.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use jiff::Timestamp;
use tokio::sync::watch;

use crate::{Result, transport::Received};

const MAX_BYTES: usize = 32 << 20;
const MAX_QUESTIONS: usize = 2000;

/// Yields the reply to a call that goes on whether or not anyone waits for it.
pub(super) type Arrival = watch::Receiver<Option<Result<Received>>>;

#[derive(Clone, Default)]
pub(crate) struct LastAnswers(Arc<Mutex<HashMap<String, Known>>>);

/// Each part has the time at which the vendor was asked.
#[derive(Clone, Default)]
pub(super) struct Known {
    pub(super) answer: Option<(Timestamp, Received)>,
    /// Nobody has looked at its reply yet.
    pub(super) under_way: Option<(Timestamp, Arrival)>,
}

impl LastAnswers {
    pub(super) fn of(&self, question: &str) -> Known {
        self.all().get(question).cloned().unwrap_or_default()
    }

    pub(super) fn note_asked(&self, question: &str, at: Timestamp, arrival: Arrival) {
        self.change(question, |known| known.under_way = Some((at, arrival)));
    }

    /// `answer` is `None` if the reply was a failure. A slow answer replaces no later one.
    pub(super) fn note_reply(&self, question: &str, asked_at: Timestamp, answer: Option<Received>) {
        self.change(question, |known| {
            known.under_way.take_if(|(at, _)| *at == asked_at);
            let is_latest = known.answer.as_ref().is_none_or(|(at, _)| *at <= asked_at);
            if let Some(answer) = answer.filter(|_| is_latest) {
                known.answer = Some((asked_at, answer));
            }
        });
    }

    fn change(&self, question: &str, change: impl FnOnce(&mut Known)) {
        let mut all = self.all();
        change(all.entry(question.to_owned()).or_default());
        let mut bytes: usize = all.values().map(Known::bytes).sum();
        while bytes > MAX_BYTES || all.len() > MAX_QUESTIONS {
            let oldest = all.iter().min_by_key(|(_, known)| known.asked_at());
            let Some(oldest) = oldest.map(|(question, _)| question.clone()) else { break };
            bytes = bytes.saturating_sub(all.remove(&oldest).map_or(0, |known| known.bytes()));
        }
    }

    fn all(&self) -> MutexGuard<'_, HashMap<String, Known>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Known {
    fn asked_at(&self) -> Option<Timestamp> {
        self.under_way.as_ref().map(|(at, _)| *at).max(self.answer.as_ref().map(|(at, _)| *at))
    }

    fn bytes(&self) -> usize {
        let unread = self.under_way.as_ref().and_then(|(_, late)| late.borrow().clone()?.ok());
        let answer = self.answer.as_ref().map(|(_, answer)| answer);
        unread.iter().chain(answer).map(|received| received.body.len()).sum()
    }
}
