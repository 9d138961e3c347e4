use access::Actor;
use axum::{Json, extract::State};
use credit::{suspensions, suspensions::TypedSuspension};
use desk::Desk;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    approvals::Decision,
    customers::uin_in_path,
    extract::{Caller, InBody, InOptionalBody, InPath},
    problem::{ApiError, Reply},
};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewSuspension {
    #[schema(min_length = 1, max_length = 200)]
    reason: String,
    /// The customer's name, as proof that the right one is meant. Capitals do not count.
    name: String,
}

#[derive(Serialize, ToSchema)]
pub struct Suspension {
    id: String,
    uin: String,
    /// `suspend` or `resume`.
    action: &'static str,
    /// As for an allocation. It has taken effect if `applied`.
    state: String,
    /// For people: why it has not applied.
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
}

/// Stops a customer's running services. Needs the finance role.
///
/// While any approval rule is on, it waits for a second person. Asking again meanwhile returns the
/// same request. It is 409 if the customer is already suspended.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/customers/{uin}/suspend",
    params(("connection" = String, Path), ("uin" = String, Path)),
    request_body = NewSuspension,
    responses((status = OK, description = "Recorded. Read its state.", body = Suspension), ApiError)
)]
pub async fn suspend_customer(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(path): InPath<(String, String)>,
    InBody(body): InBody<NewSuspension>,
) -> Reply<Suspension> {
    request(&desk, &actor, path, body, true).await
}

/// Lifts a suspension, on the same terms. It is 409 if the customer is not suspended.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/customers/{uin}/resume",
    params(("connection" = String, Path), ("uin" = String, Path)),
    request_body = NewSuspension,
    responses((status = OK, description = "Recorded. Read its state.", body = Suspension), ApiError)
)]
pub async fn resume_customer(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(path): InPath<(String, String)>,
    InBody(body): InBody<NewSuspension>,
) -> Reply<Suspension> {
    request(&desk, &actor, path, body, false).await
}

async fn request(
    desk: &Desk,
    actor: &Actor,
    (connection, uin): (String, String),
    NewSuspension { reason, name }: NewSuspension,
    suspends: bool,
) -> Reply<Suspension> {
    let typed = TypedSuspension { suspends, reason, name, needs_approval: false };
    Ok(Json(
        desk.credit
            .request_suspension(actor, &connection, uin_in_path(&uin)?, &typed)
            .await?
            .into(),
    ))
}

/// Gives a request to suspend or resume as it stands now.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/suspensions/{id}",
    params(("connection" = String, Path), ("id" = String, Path)),
    responses((status = OK, description = "The request", body = Suspension), ApiError)
)]
pub async fn get_suspension(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
) -> Reply<Suspension> {
    Ok(Json(desk.credit.suspension(&actor, &connection, &id).await?.into()))
}

/// Approves a request and sends it. Needs the approver role, and is 403 for its requester.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/suspensions/{id}/approve",
    params(("connection" = String, Path), ("id" = String, Path)),
    request_body = Option<Decision>,
    responses((status = OK, description = "Approved. Read its state.", body = Suspension), ApiError)
)]
pub async fn approve_suspension(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
    InOptionalBody(Decision { comment }): InOptionalBody<Decision>,
) -> Reply<Suspension> {
    desk.credit
        .approvals()
        .approve(
            &actor,
            &desk.credit.suspension_approval_id(&actor, &connection, &id).await?,
            &comment,
        )
        .await?;
    Ok(Json(desk.credit.suspension(&actor, &connection, &id).await?.into()))
}

/// Rejects a request that waits. Needs the approver role, and is 403 for its requester.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/suspensions/{id}/reject",
    params(("connection" = String, Path), ("id" = String, Path)),
    request_body = Option<Decision>,
    responses((status = OK, description = "The request", body = Suspension), ApiError)
)]
pub async fn reject_suspension(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
    InOptionalBody(Decision { comment }): InOptionalBody<Decision>,
) -> Reply<Suspension> {
    desk.credit
        .approvals()
        .reject(
            &actor,
            &desk.credit.suspension_approval_id(&actor, &connection, &id).await?,
            &comment,
        )
        .await?;
    Ok(Json(desk.credit.suspension(&actor, &connection, &id).await?.into()))
}

/// Withdraws a request that is `awaiting_approval`. For its requester or an approver.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/suspensions/{id}/cancel",
    params(("connection" = String, Path), ("id" = String, Path)),
    responses((status = OK, description = "The request", body = Suspension), ApiError)
)]
pub async fn cancel_suspension(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
) -> Reply<Suspension> {
    desk.credit
        .approvals()
        .withdraw(&actor, &desk.credit.suspension_approval_id(&actor, &connection, &id).await?)
        .await?;
    Ok(Json(desk.credit.suspension(&actor, &connection, &id).await?.into()))
}

impl From<suspensions::Suspension> for Suspension {
    fn from(request: suspensions::Suspension) -> Self {
        let detail = (request.state != credit::allocations::State::Applied)
            .then(|| wording::credit::explain_suspension(&request));
        Self {
            uin: request.uin.to_string(),
            action: if request.suspends { "suspend" } else { "resume" },
            state: request.state.to_string(),
            detail: detail.filter(|detail| !detail.is_empty()),
            id: request.id,
        }
    }
}
