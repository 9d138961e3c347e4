//! Tells apart the three protocols that share the sandbox's port.

use axum::http::{StatusCode, request::Parts};
use jiff::Timestamp;

use crate::{
    kingsoft,
    refusal::Outcome,
    state::State,
    tencent::{self, legacy},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gateway {
    Tencent,
    TencentLegacy,
    Kingsoft,
}

pub struct Reply {
    pub status: StatusCode,
    pub media_type: &'static str,
    pub body: Vec<u8>,
}

impl Gateway {
    /// Only Kingsoft names the action in a parameter at the root path.
    pub fn of(head: &Parts, body: &[u8]) -> Self {
        if head.uri.path() == legacy::PATH {
            Self::TencentLegacy
        } else if tencent::action_name(head).is_empty() && kingsoft::is_addressed(head, body) {
            Self::Kingsoft
        } else {
            Self::Tencent
        }
    }

    pub fn action_name(self, head: &Parts, body: &[u8]) -> String {
        match self {
            Self::Tencent => tencent::action_name(head).to_owned(),
            Self::TencentLegacy => legacy::action_name(head, body),
            Self::Kingsoft => kingsoft::action_name(head, body),
        }
    }

    pub fn call(self, state: &mut State, head: &Parts, body: &[u8], now: Timestamp) -> Outcome {
        match self {
            Self::Tencent => tencent::call(state, head, body, now),
            Self::TencentLegacy => legacy::call(state, head, body, now),
            Self::Kingsoft => kingsoft::call(state, head, body, now),
        }
    }

    pub fn reply(
        self,
        state: &mut State,
        head: &Parts,
        body: &[u8],
        outcome: Outcome,
    ) -> serde_json::Result<Reply> {
        let (status, content) = match self {
            Self::Tencent => (StatusCode::OK, tencent::envelope(state, outcome)),
            Self::TencentLegacy => (StatusCode::OK, legacy::envelope(outcome)),
            Self::Kingsoft => kingsoft::envelope(state, outcome),
        };
        if self == Self::Kingsoft && !kingsoft::asks_for_json(head, body) {
            let body = kingsoft::xml(&content).into_bytes();
            return Ok(Reply { status, media_type: "application/xml", body });
        }
        let content = if state.quirks.drift { content.drifted() } else { content };
        Ok(Reply { status, media_type: "application/json", body: serde_json::to_vec(&content)? })
    }
}

pub fn header<'a>(head: &'a Parts, name: &str) -> Option<&'a str> {
    head.headers.get(name)?.to_str().ok()
}

/// The request's content type without its parameters, or empty.
pub fn media_type(head: &Parts) -> &str {
    header(head, "content-type")
        .and_then(|value| value.split(';').next())
        .unwrap_or_default()
        .trim()
}
