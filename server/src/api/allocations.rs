use access::Actor;
use axum::{
    Json,
    extract::State,
    http::{HeaderMap, StatusCode},
};
use credit::allocations::{CreditChange, Direction};
use desk::Desk;
use model::Tier;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    extract::{Caller, InBody, InPath},
    problem::{ApiError, Reply},
};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewAllocation {
    uin: String,
    /// In US dollars, with at most two decimals. A negative amount reclaims.
    #[schema(example = "500.00")]
    amount: String,
    #[schema(min_length = 1, max_length = 200)]
    reason: String,
}

#[derive(Serialize, ToSchema)]
pub struct Allocation {
    id: String,
    /// `sub_reseller` if `uin` is not a customer's.
    #[serde(skip_serializing_if = "Option::is_none")]
    tier: Option<String>,
    uin: String,
    amount: String,
    /// Credit has moved if `applied`, and has not if `refused`, `rejected`, `not_applied` or
    /// `cancelled`. Any other state (`awaiting_approval`, `queued`, `sending`, `unknown`, or one
    /// added later) may still change: ask again, and do not send it under a new key.
    state: String,
    /// For people: why it has not applied, where its state leaves that open.
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    /// True if the customer has an invoice that is past its due date. It stops nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    customer_overdue: Option<bool>,
}

/// Allocates or reclaims credit, at most once for each key. Needs the finance role.
///
/// Waits up to ten seconds for the vendor. The same key and body return the same allocation, and
/// the same key with another body is 422.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/allocations",
    params(
        ("connection" = String, Path),
        ("Idempotency-Key" = String, Header, min_length = 1, max_length = 255),
    ),
    request_body = NewAllocation,
    responses((status = OK, description = "Recorded. Read its state.", body = Allocation), ApiError)
)]
pub async fn create_allocation(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(connection): InPath<String>,
    headers: HeaderMap,
    InBody(NewAllocation { uin, amount, reason }): InBody<NewAllocation>,
) -> Reply<Allocation> {
    let key =
        headers.get("idempotency-key").and_then(|key| key.to_str().ok()).ok_or_else(|| {
            let detail =
                "Send an Idempotency-Key header, with an ASCII value unique to this allocation.";
            ApiError::new(StatusCode::BAD_REQUEST, detail)
        })?;
    let change =
        CreditChange { tier: Tier::Customer, uin, direction: Direction::BySign, amount, reason };
    let allocation = desk.credit.allocate(&actor, &connection, key, &change).await?;
    Ok(describe(&desk, &actor, &connection, allocation).await)
}

/// Gives an allocation as it stands now.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/allocations/{id}",
    params(("connection" = String, Path), ("id" = String, Path)),
    responses((status = OK, description = "The allocation", body = Allocation), ApiError)
)]
pub async fn get_allocation(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
) -> Reply<Allocation> {
    reply(&desk, &actor, &connection, &id).await
}

/// Withdraws an allocation that is `awaiting_approval` or `queued`. For its requester or an approver.
#[utoipa::path(
    post,
    path = "/api/v1/connections/{connection}/allocations/{id}/cancel",
    params(("connection" = String, Path), ("id" = String, Path)),
    responses((status = OK, description = "The allocation", body = Allocation), ApiError)
)]
pub async fn cancel_allocation(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
) -> Reply<Allocation> {
    desk.credit.cancel_allocation(&actor, &connection, &id).await?;
    reply(&desk, &actor, &connection, &id).await
}

pub async fn reply(desk: &Desk, actor: &Actor, connection: &str, id: &str) -> Reply<Allocation> {
    Ok(describe(desk, actor, connection, desk.credit.allocation(actor, connection, id).await?)
        .await)
}

async fn describe(
    desk: &Desk,
    actor: &Actor,
    connection: &str,
    allocation: credit::allocations::Allocation,
) -> Json<Allocation> {
    // Credit may have moved by now, which a mere warning must not turn into an error.
    let overdue = desk.books.overdue(actor, connection, Some(allocation.uin)).await;
    let overdue = overdue.inspect_err(|error| tracing::error!("{error}")).unwrap_or_default();
    let failure =
        allocation.failure.filter(|_| allocation.state != credit::allocations::State::Applied);
    Json(Allocation {
        id: allocation.id,
        tier: (allocation.tier != Tier::Customer).then(|| allocation.tier.to_string()),
        uin: allocation.uin.to_string(),
        amount: allocation.amount.to_string(),
        state: allocation.state.to_string(),
        detail: allocation
            .ending
            .map(wording::explain_ending)
            .or(failure.as_ref().map(wording::explain_failure)),
        customer_overdue: (!overdue.is_empty()).then_some(true),
    })
}
