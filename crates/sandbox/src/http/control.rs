//! Unsigned routes that let tests in other languages look at the state and inject faults.

use axum::{
    Json, Router,
    extract::State,
    http::StatusCode,
    routing::{get, post},
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Call, Customer, Fault, faults::UNTIL_CLEARED, state::Shared};

pub fn routes() -> Router<Shared> {
    Router::new()
        .route("/calls", get(list_calls))
        .route("/customers", get(list_customers))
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
        "history": history,
    })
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
