use axum::{Json, extract::State, http::StatusCode};
use billing::{BillingProblem, business};
use desk::Desk;
use model::Page;
use platform::Error;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    extract::{Caller, InBody, InPath, InQuery, Paged, clearable, set},
    list::List,
    problem::{ApiError, Reply},
};

#[derive(Serialize, ToSchema)]
pub struct TaxCode {
    code: String,
    /// What invoices call it, such as GST.
    label: String,
    #[schema(example = "9")]
    percent: String,
    /// Printed on each invoice that has the code.
    note: String,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct TaxCodeChange {
    label: String,
    #[schema(example = "9")]
    percent: String,
    /// Left out, it stays as it is. Null or an empty text clears it.
    #[serde(default, deserialize_with = "clearable")]
    note: Option<String>,
}

/// Lists the tax codes.
#[utoipa::path(
    get,
    path = "/api/v1/tax-codes",
    params(Paged),
    responses((status = OK, description = "One page", body = List<TaxCode>), ApiError)
)]
pub async fn list_tax_codes(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InQuery(paged): InQuery<Paged>,
) -> Reply<List<TaxCode>> {
    actor.require_unlimited()?;
    Ok(Json(Page::cut_from(desk.billing.tax_codes(&actor).await?, paged.paging()?).into()))
}

/// Gives one tax code, whatever the case of its letters.
#[utoipa::path(
    get,
    path = "/api/v1/tax-codes/{code}",
    params(("code" = String, Path)),
    responses((status = OK, description = "The tax code", body = TaxCode), ApiError)
)]
pub async fn get_tax_code(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(code): InPath<String>,
) -> Reply<TaxCode> {
    actor.require_unlimited()?;
    let all = desk.billing.tax_codes(&actor).await?;
    let found = all.into_iter().find(|one| one.code.eq_ignore_ascii_case(&code));
    Ok(Json(found.ok_or(Error::not_found(BillingProblem::NoSuchTaxCode))?.into()))
}

/// Adds a tax code or changes it. Issued invoices keep their tax. Needs the admin role.
#[utoipa::path(
    put,
    path = "/api/v1/tax-codes/{code}",
    params(("code" = String, Path)),
    request_body = TaxCodeChange,
    responses((status = OK, description = "The tax code", body = TaxCode), ApiError)
)]
pub async fn set_tax_code(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(code): InPath<String>,
    InBody(TaxCodeChange { label, percent, note }): InBody<TaxCodeChange>,
) -> Reply<TaxCode> {
    let changed = desk.billing.change_tax_code(&actor, &code, |typed| {
        (typed.label, typed.percent) = (label, percent);
        set(&mut typed.note, note);
    });
    Ok(Json(changed.await?.into()))
}

/// Removes one that is neither the default nor a company's. Needs the admin role.
#[utoipa::path(
    delete,
    path = "/api/v1/tax-codes/{code}",
    params(("code" = String, Path)),
    responses((status = NO_CONTENT, description = "There is no such code now"), ApiError)
)]
pub async fn remove_tax_code(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(code): InPath<String>,
) -> Result<StatusCode, ApiError> {
    desk.billing.remove_tax_code(&actor, &code).await?;
    Ok(StatusCode::NO_CONTENT)
}

impl From<business::TaxCode> for TaxCode {
    fn from(business::TaxCode { code, label, percent, note }: business::TaxCode) -> Self {
        Self { code, label, percent: percent.to_string(), note }
    }
}
