use access::Actor;
use axum::{Json, extract::State};
use desk::Desk;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    extract::{Caller, InBody, clearable, set},
    problem::{ApiError, Reply},
};

#[derive(Serialize, ToSchema)]
pub struct Business {
    #[schema(required)]
    name: Option<String>,
    address: String,
    tax_id: String,
    #[schema(required, example = "SGD")]
    home_currency: Option<String>,
    /// Whether it issues tax invoices.
    tax_registered: bool,
    /// For a company without one of its own.
    #[schema(required)]
    default_tax_code: Option<String>,
}

/// A field that is left out stays as it is. Null or an empty text clears it.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct BusinessChange {
    #[serde(default, deserialize_with = "clearable")]
    name: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    address: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    tax_id: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    home_currency: Option<String>,
    tax_registered: Option<bool>,
    #[serde(default, deserialize_with = "clearable")]
    default_tax_code: Option<String>,
}

/// Gives what invoices say of the reseller.
#[utoipa::path(
    get,
    path = "/api/v1/business",
    responses((status = OK, description = "The business", body = Business), ApiError)
)]
pub async fn get_business(State(desk): State<Desk>, Caller(actor): Caller) -> Reply<Business> {
    actor.require_unlimited()?;
    business(&desk, &actor).await
}

/// Changes it for the invoices that are issued from now on. Needs the admin role.
#[utoipa::path(
    patch,
    path = "/api/v1/business",
    request_body = BusinessChange,
    responses((status = OK, description = "The business, changed", body = Business), ApiError)
)]
pub async fn change_business(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InBody(change): InBody<BusinessChange>,
) -> Reply<Business> {
    let changed = desk.billing.change_business(&actor, |typed| {
        set(&mut typed.name, change.name);
        set(&mut typed.address, change.address);
        set(&mut typed.tax_id, change.tax_id);
        set(&mut typed.home_currency, change.home_currency);
        set(&mut typed.tax_registered, change.tax_registered);
        set(&mut typed.default_tax_code, change.default_tax_code);
    });
    changed.await?;
    business(&desk, &actor).await
}

async fn business(desk: &Desk, actor: &Actor) -> Reply<Business> {
    let (business, letterhead) =
        (desk.billing.business(actor).await?, desk.billing.letterhead(actor).await?);
    Ok(Json(Business {
        name: business.name,
        address: letterhead.address,
        tax_id: letterhead.tax_id,
        home_currency: business.home_currency.map(|currency| currency.to_string()),
        tax_registered: business.tax_registered,
        default_tax_code: business.default_tax_code,
    }))
}
