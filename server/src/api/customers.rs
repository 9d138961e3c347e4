use axum::{Json, extract::State};
use customers::CustomerProblem;
use desk::Desk;
use model::Uin;
use platform::Error;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    extract::{Caller, InBody, InPath, InQuery, Paged},
    problem::{ApiError, Reply},
};

#[derive(Serialize, ToSchema)]
pub struct Customer {
    uin: String,
    name: String,
    remark: String,
    /// In US dollars. Null while the vendor has not given it.
    #[schema(required, example = "1000.00")]
    credit_total: Option<String>,
    /// In US dollars, and negative in arrears.
    #[schema(required, example = "250.50")]
    credit_available: Option<String>,
    /// Whether their services are stopped by force.
    suspended: bool,
}

#[derive(Serialize, ToSchema)]
pub struct CustomerList {
    items: Vec<Customer>,
    /// How many match, on all pages.
    total: i64,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Search {
    /// Words that must all occur in the name, legal name, UIN, email or remark.
    q: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Remark {
    /// Empty clears it.
    #[schema(max_length = 200)]
    remark: String,
}

/// Lists current customers by name, from the mirror.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/customers",
    params(("connection" = String, Path), Search, Paged),
    responses((status = OK, description = "One page", body = CustomerList), ApiError)
)]
pub async fn list_customers(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(connection): InPath<String>,
    InQuery(search): InQuery<Search>,
    InQuery(paged): InQuery<Paged>,
) -> Reply<CustomerList> {
    let query = customers::CustomerQuery {
        search: search.q.unwrap_or_default(),
        paging: paged.paging()?,
        ..Default::default()
    };
    let page = desk.customers.customers(&actor, &connection, &query).await?;
    Ok(Json(CustomerList {
        items: page.items.into_iter().map(Into::into).collect(),
        total: page.total,
    }))
}

/// Gives one customer, current or former, from the mirror.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/customers/{uin}",
    params(("connection" = String, Path), ("uin" = String, Path)),
    responses((status = OK, description = "The customer", body = Customer), ApiError)
)]
pub async fn get_customer(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, uin)): InPath<(String, String)>,
) -> Reply<Customer> {
    Ok(Json(desk.customers.customer(&actor, &connection, uin_in_path(&uin)?).await?.into()))
}

/// Sets the remark at the vendor. Needs the finance role.
#[utoipa::path(
    put,
    path = "/api/v1/connections/{connection}/customers/{uin}/remark",
    params(("connection" = String, Path), ("uin" = String, Path)),
    request_body = Remark,
    responses((status = OK, description = "The customer, changed", body = Customer), ApiError)
)]
pub async fn set_remark(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, uin)): InPath<(String, String)>,
    InBody(Remark { remark }): InBody<Remark>,
) -> Reply<Customer> {
    Ok(Json(
        desk.customers.set_remark(&actor, &connection, uin_in_path(&uin)?, &remark).await?.into(),
    ))
}

pub fn uin_in_path(text: &str) -> Result<Uin, Error> {
    text.parse().map_err(|_| Error::not_found(CustomerProblem::NoSuchCustomer))
}

impl From<customers::Customer> for Customer {
    fn from(customer: customers::Customer) -> Self {
        Self {
            uin: customer.uin.to_string(),
            suspended: customer.standing == customers::Standing::Suspended,
            name: customer.name,
            remark: customer.remark,
            credit_total: customer.credit.map(|credit| credit.total.to_string()),
            credit_available: customer.credit.map(|credit| credit.available.to_string()),
        }
    }
}
