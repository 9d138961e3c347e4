//! Unsigned routes that let tests in other languages look at the state, act and inject faults.

use axum::{
    Json, Router,
    extract::State,
    http::StatusCode,
    routing::{get, post},
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Call, Customer, Fault, SubReseller, faults::UNTIL_CLEARED, state::Shared};

pub fn routes() -> Router<Shared> {
    Router::new()
        .route("/calls", get(list_calls))
        .route("/customers", get(list_customers))
        .route("/sub-resellers", get(list_sub_resellers))
        .route("/invitations/accept", post(accept_invitation))
        .route("/faults", post(inject_fault).delete(clear_faults))
}

async fn list_calls(State(shared): State<Shared>) -> Json<Vec<Call>> {
    Json(shared.lock().log.calls())
}

async fn list_customers(State(shared): State<Shared>) -> Json<Vec<Value>> {
    Json(shared.lock().books.customers().into_iter().map(describe).collect())
}

fn describe(customer: &Customer) -> Value {
    let history: Vec<Value> = customer
        .history
        .iter()
        .map(|entry| json!({ "amount": entry.amount, "remark": entry.remark }))
        .collect();
    json!({
        "uin": customer.uin,
        "name": customer.name,
        "remark": customer.remark,
        "credit_total": customer.credit.total,
        "credit_available": customer.credit.available,
        "suspended": customer.suspended,
        "history": history,
    })
}

async fn list_sub_resellers(State(shared): State<Shared>) -> Json<Vec<Value>> {
    let describe = |sub_reseller: &SubReseller| {
        json!({
            "uin": sub_reseller.uin,
            "name": sub_reseller.name,
            "credit_total": sub_reseller.credit.total,
            "credit_available": sub_reseller.credit.available,
        })
    };
    Json(shared.lock().books.sub_resellers().into_iter().map(describe).collect())
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Acceptance {
    email: String,
    name: String,
}

async fn accept_invitation(
    State(shared): State<Shared>,
    Json(Acceptance { email, name }): Json<Acceptance>,
) -> Result<Json<Value>, StatusCode> {
    let uin = shared.accept_invitation(&email, &name).ok_or(StatusCode::NOT_FOUND)?;
    Ok(Json(json!({ "uin": uin })))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Injection {
    action: String,
    /// Null lasts until cleared.
    times: Option<usize>,
    fault: Fault,
}

/// `Json` insists on its content type, which a page on another site cannot send unasked.
async fn inject_fault(
    State(shared): State<Shared>,
    Json(injection): Json<Injection>,
) -> StatusCode {
    let times = injection.times.unwrap_or(UNTIL_CLEARED);
    match shared.lock().faults.push(&injection.action, times, injection.fault) {
        Ok(()) => StatusCode::NO_CONTENT,
        Err(_) => StatusCode::TOO_MANY_REQUESTS,
    }
}

async fn clear_faults(State(shared): State<Shared>) -> StatusCode {
    shared.lock().faults.clear();
    StatusCode::NO_CONTENT
}
