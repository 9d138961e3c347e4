use axum::{Json, extract::State};
use desk::Desk;
use model::Problem;
use serde::{Deserialize, Serialize};
use usage::bills::Dimension;
use utoipa::{IntoParams, ToSchema};

use super::{
    extract::{Caller, InPath, InQuery, month_in, optional, optional_choice},
    problem::{ApiError, Reply},
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Scope {
    /// One customer's UIN. Without it, all customers.
    customer: Option<String>,
    #[param(
        pattern = "^(customer|product|region|project|pay_mode|transaction_type|instance|payment|day)$",
        default = "customer"
    )]
    by: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Bill {
    /// One for each currency.
    totals: Vec<Total>,
    groups: Vec<Group>,
    /// False while any customer's bill is unread or failed to update. The totals may then be short.
    complete: bool,
}

#[derive(Serialize, ToSchema)]
struct Total {
    currency: String,
    #[schema(example = "42.000214")]
    total: String,
}

#[derive(Serialize, ToSchema)]
struct Group {
    name: String,
    /// Given when grouping by customer, since names can repeat.
    #[serde(skip_serializing_if = "Option::is_none")]
    uin: Option<String>,
    currency: String,
    total: String,
}

/// Gives a month's spend at the customers' price, unrounded, from the mirror.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/bills/{month}",
    params(("connection" = String, Path), ("month" = String, Path, example = "2026-01"), Scope),
    responses((status = OK, description = "The month, in UTC+8", body = Bill), ApiError)
)]
pub async fn get_bill(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, month)): InPath<(String, String)>,
    InQuery(scope): InQuery<Scope>,
) -> Reply<Bill> {
    let month = month_in("month", &month)?;
    let customer = optional("customer", scope.customer.as_deref(), Problem::NotAUin)?;
    let by: Dimension = optional_choice("by", scope.by.as_deref())?.unwrap_or_default();
    let summary = desk.usage.bill_summary(&actor, &connection, month, customer, by).await?;
    let totals = summary.totals().into_iter().map(|money| Total {
        currency: money.currency.to_string(),
        total: money.amount.to_string(),
    });
    let groups = summary.groups.into_iter().map(|group| Group {
        name: group.name,
        uin: group.uin.map(|uin| uin.to_string()),
        currency: group.total.currency.to_string(),
        total: group.total.amount.to_string(),
    });
    Ok(Json(Bill {
        totals: totals.collect(),
        groups: groups.collect(),
        complete: summary.coverage.is_complete(),
    }))
}
