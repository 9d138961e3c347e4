//! One vendor call from request to reply, with whatever fault is waiting for it.

use std::time::Duration;

use axum::{
    body::to_bytes,
    extract::{ConnectInfo, Request, State},
    http::{StatusCode, header::CONTENT_TYPE, request::Parts},
    response::{IntoResponse, Response},
};

use super::listener::Connection;
use crate::{
    Fault,
    state::Shared,
    tencent::{self, Refusal},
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
) -> (Fault, serde_json::Result<Vec<u8>>) {
    let now = shared.now();
    let state = &mut *shared.lock();
    let action = tencent::action_name(head);
    let fault = state.faults.take(action);
    let injected = |code: &str| Err(Refusal::new(code, "The sandbox was told to fail this call."));
    let run = |state: &mut crate::state::State| match body {
        Some(body) => tencent::call(state, head, body, now),
        None => Err(Refusal::new("RequestSizeLimitExceeded", "The body is over 10 MB.")),
    };
    let outcome = match &fault {
        Fault::Status(_) | Fault::LoseRequest => Ok(Vec::new()),
        Fault::Error(code) => injected(code),
        Fault::ErrorAfterRunning(code) => run(state).and_then(|_| injected(code)),
        Fault::Pass | Fault::LoseReply | Fault::Garble | Fault::Hang | Fault::Oversize => {
            run(state)
        }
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
    state.log.record(action, body.unwrap_or_default(), code);
    (fault, serde_json::to_vec(&tencent::envelope(state, outcome)))
}

async fn deliver(mut reply: Vec<u8>, fault: Fault, connection: &Connection) -> Response {
    match fault {
        Fault::Pass | Fault::Error(_) | Fault::ErrorAfterRunning(_) => {}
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
        Fault::Garble => reply.truncate(reply.len() / 2),
        // Spaces keep the JSON valid, so only a client's size limit can reject it.
        Fault::Oversize => reply.extend_from_slice(&vec![b' '; OVERSIZE_BYTES]),
    }
    ([(CONTENT_TYPE, "application/json")], reply).into_response()
}
