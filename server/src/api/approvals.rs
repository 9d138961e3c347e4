use axum::extract::State;
use desk::Desk;
use serde::Deserialize;
use utoipa::ToSchema;

use super::{
    allocations::{Allocation, reply},
    extract::{Caller, InOptionalBody, InPath},
    problem::{ApiError, Reply},
};

#[derive(Default, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Decision {
    /// Shown to the requester and kept in the audit log.
    #[schema(max_length = 200)]
    pub comment: String,
}

/// Approves an allocation and sends it. Needs the approver role, and is 403 for its requester.
///
/// Approving again changes nothing. It is 409 if the request has ended otherwise, or if the
/// customer's balance no longer allows it.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/allocations/{id}/approve",
    params(("connection" = String, Path), ("id" = String, Path)),
    request_body = Option<Decision>,
    responses((status = OK, description = "Approved. Read its state.", body = Allocation), ApiError)
)]
pub async fn approve_allocation(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
    InOptionalBody(Decision { comment }): InOptionalBody<Decision>,
) -> Reply<Allocation> {
    desk.credit
        .approvals()
        .approve(&actor, &desk.credit.approval_id_of(&actor, &connection, &id).await?, &comment)
        .await?;
    reply(&desk, &actor, &connection, &id).await
}

/// Rejects an allocation that waits. Needs the approver role, and is 403 for its requester.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/allocations/{id}/reject",
    params(("connection" = String, Path), ("id" = String, Path)),
    request_body = Option<Decision>,
    responses((status = OK, description = "The allocation", body = Allocation), ApiError)
)]
pub async fn reject_allocation(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
    InOptionalBody(Decision { comment }): InOptionalBody<Decision>,
) -> Reply<Allocation> {
    desk.credit
        .approvals()
        .reject(&actor, &desk.credit.approval_id_of(&actor, &connection, &id).await?, &comment)
        .await?;
    reply(&desk, &actor, &connection, &id).await
}
