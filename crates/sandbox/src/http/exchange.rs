//! One vendor call from request to reply, with whatever fault is waiting for it.

use std::time::Duration;

use axum::{
    body::to_bytes,
    extract::{ConnectInfo, Request, State},
    http::{Method, StatusCode, header::CONTENT_TYPE, request::Parts},
    response::{IntoResponse, Response},
};

use super::listener::Connection;
use crate::{
    Fault,
    gateway::{Gateway, Reply},
    json::{Fields, Json},
    refusal::Refusal,
    state::Shared,
};

const MAX_REQUEST_BYTES: usize = 10 * 1024 * 1024;
const OVERSIZE_BYTES: usize = 20 * 1024 * 1024;
const LONGEST_HANG: Duration = Duration::from_secs(600);

pub async fn serve_call(
    State(shared): State<Shared>,
    ConnectInfo(connection): ConnectInfo<Connection>,
    request: Request,
) -> Response {
    let (head, body) = request.into_parts();
    let body = to_bytes(body, MAX_REQUEST_BYTES).await.ok();
    let (fault, reply) = execute(&shared, &head, body.as_deref());
    match reply {
        Ok(reply) => deliver(reply, fault, &connection).await,
        Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
    }
}

/// `body` is missing when it was too long to read.
fn execute(
    shared: &Shared,
    head: &Parts,
    body: Option<&[u8]>,
) -> (Fault, serde_json::Result<Reply>) {
    let now = shared.now();
    let state = &mut *shared.lock();
    let gateway = Gateway::of(head, body.unwrap_or_default());
    let action = gateway.action_name(head, body.unwrap_or_default());
    let fault = state.faults.take(&action);
    let injected = |code: &str| Err(Refusal::new(code, "The sandbox was told to fail this call."));
    let run = |state: &mut crate::state::State| match body {
        Some(body) => gateway.call(state, head, body, now),
        None => Err(Refusal::new("RequestSizeLimitExceeded", "The body is over 10 MB.")),
    };
    let outcome = match &fault {
        Fault::Status(_) | Fault::LoseRequest => Ok(Vec::new()),
        Fault::Error(code) => injected(code),
        Fault::ErrorAfterRunning(code) => run(state).and_then(|_| injected(code)),
        Fault::Pass | Fault::LoseReply | Fault::Garble | Fault::Hang | Fault::Oversize => {
            run(state)
        }
        Fault::Empty => run(state).map(without_rows),
        Fault::LoseReplyAndRemark => {
            let usual = std::mem::replace(&mut state.quirks.forgets_remarks, true);
            let outcome = run(state);
            state.quirks.forgets_remarks = usual;
            outcome
        }
        &Fault::DeliverLate(seconds) => {
            let arrives_at = now + Duration::from_secs(seconds.into());
            state.late.hold(arrives_at, head, body.unwrap_or_default());
            Ok(Vec::new())
        }
    };
    let code = outcome.as_ref().err().map(|refusal| refusal.code.as_str());
    let sent = if head.method == Method::GET { head.uri.query().map(str::as_bytes) } else { body };
    state.log.record(&action, sent.unwrap_or_default(), code);
    (fault, gateway.reply(state, head, body.unwrap_or_default(), outcome))
}

fn without_rows(mut fields: Fields) -> Fields {
    for (_, value) in &mut fields {
        if let Json::List(rows) = value {
            rows.clear();
        }
    }
    fields
}

async fn deliver(reply: Reply, fault: Fault, connection: &Connection) -> Response {
    let Reply { status, media_type, mut body } = reply;
    match fault {
        Fault::Pass | Fault::Empty | Fault::Error(_) | Fault::ErrorAfterRunning(_) => {}
        Fault::Status(code) => {
            let status = StatusCode::from_u16(code).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
            return (status, status.to_string()).into_response();
        }
        Fault::LoseRequest
        | Fault::LoseReply
        | Fault::LoseReplyAndRemark
        | Fault::DeliverLate(_) => connection.sever(),
        Fault::Hang => {
            tokio::time::sleep(LONGEST_HANG).await;
            connection.sever();
        }
        Fault::Garble => body.truncate(body.len() / 2),
        // Spaces keep the JSON valid, so only a client's size limit can reject it.
        Fault::Oversize => body.extend_from_slice(&vec![b' '; OVERSIZE_BYTES]),
    }
    (status, [(CONTENT_TYPE, media_type)], body).into_response()
}
