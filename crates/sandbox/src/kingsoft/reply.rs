//! A reply's status and envelope, and the XML that comes unless JSON is asked for.

use axum::http::StatusCode;

use crate::{
    json::{Json, fields},
    refusal::{Outcome, Refusal},
    state::State,
};

pub fn envelope(state: &mut State, outcome: Outcome) -> (StatusCode, Json) {
    let (status, mut reply) = match outcome {
        Ok(reply) => (StatusCode::OK, reply),
        Err(Refusal { code, message }) => {
            let status = status_of(&code);
            let side = if status.is_server_error() { "Receiver" } else { "Sender" };
            (
                status,
                fields! { "Error": fields! { "Type": side, "Code": code, "Message": message } },
            )
        }
    };
    reply.extend(fields! { "RequestId": state.next_request_id() });
    (status, Json::Object(reply))
}

/// The document gives the 500s and the services' 400s. The gateway's own are guesses.
fn status_of(code: &str) -> StatusCode {
    match code {
        "InternalError" | "QuotaAddQuotaApplyFailed" | "ServiceFailure" => {
            StatusCode::INTERNAL_SERVER_ERROR
        }
        "AccessDenied"
        | "InvalidClientTokenId"
        | "MissingAuthenticationToken"
        | "SignatureDoesNotMatch" => StatusCode::FORBIDDEN,
        "NoSuchEntity" => StatusCode::NOT_FOUND,
        "LimitExceeded" => StatusCode::CONFLICT,
        "DryRunOperation" => StatusCode::PRECONDITION_FAILED,
        _ => StatusCode::BAD_REQUEST,
    }
}

/// The vendor's examples show no root element, so its name is a guess.
pub fn xml(reply: &Json) -> String {
    element("Response", reply)
}

/// A list repeats its element for each item.
fn element(name: &str, value: &Json) -> String {
    let content = match value {
        Json::List(items) => return items.iter().map(|item| element(name, item)).collect(),
        Json::Object(fields) => fields.iter().map(|(name, value)| element(name, value)).collect(),
        Json::Text(text) => text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
        Json::Number(digits) => digits.clone(),
        Json::Bool(value) => value.to_string(),
        Json::Null => String::new(),
    };
    format!("<{name}>{content}</{name}>")
}
