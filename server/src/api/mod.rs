//! The JSON API. Each handler calls the same operation as the pages do.

mod allocations;
mod approvals;
mod bills;
mod business;
mod companies;
mod customers;
mod extract;
mod invoices;
mod list;
mod problem;
mod rates;
mod suspensions;
mod tax_codes;
mod vouchers;

use axum::{
    Extension, Json, Router,
    extract::DefaultBodyLimit,
    http::StatusCode,
    routing::{any, get},
};
use desk::Desk;
use utoipa::{
    OpenApi,
    openapi::security::{Http, HttpAuthScheme, SecurityScheme},
};
use utoipa_axum::{router::OpenApiRouter, routes};
use wording::invoices::Printer;

pub use self::problem::ApiError;
use crate::http::MAX_BODY_BYTES;

const DESCRIPTION: &str = "/api/v1/openapi.json";

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Reseller Desk",
        version = "1",
        description = "Amounts and ids are strings. Errors are RFC 9457 problem documents."
    ),
    paths(describe_api),
    components(schemas(problem::Problem)),
    security(("token" = []))
)]
struct Description;

/// This document.
#[utoipa::path(get, path = "/api/v1/openapi.json", security(()), responses((status = OK, description = "OpenAPI 3.1", body = Object)))]
#[expect(dead_code, reason = "only its description is used: the document must be finished first")]
fn describe_api() {}

pub fn router(desk: Desk, printer: Printer) -> Router {
    let (routes, mut description) = described().split_for_parts();
    // The crate has no licence field, and an empty one is not valid OpenAPI.
    description.info.license = None;
    description
        .components
        .get_or_insert_default()
        .add_security_scheme("token", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    routes
        .route(DESCRIPTION, get(async move || Json(description)))
        .method_not_allowed_fallback(async || {
            ApiError::new(StatusCode::METHOD_NOT_ALLOWED, "This route does not take that method.")
        })
        .route(
            "/api/{*unknown}",
            any(async || ApiError::new(StatusCode::NOT_FOUND, "The API has no such route.")),
        )
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(Extension(printer))
        .with_state(desk)
}

pub fn routes() -> Vec<(&'static str, String)> {
    let mut all = vec![("GET", DESCRIPTION.to_owned())];
    for (path, item) in described().into_openapi().paths.paths {
        let methods = [
            ("GET", item.get),
            ("POST", item.post),
            ("PUT", item.put),
            ("PATCH", item.patch),
            ("DELETE", item.delete),
        ];
        all.extend(
            methods.into_iter().filter_map(|(method, it)| it.map(|_| (method, path.clone()))),
        );
    }
    all
}

fn described() -> OpenApiRouter<Desk> {
    OpenApiRouter::with_openapi(Description::openapi())
        .routes(routes!(customers::list_customers))
        .routes(routes!(customers::get_customer))
        .routes(routes!(customers::set_remark))
        .routes(routes!(allocations::create_allocation))
        .routes(routes!(allocations::get_allocation))
        .routes(routes!(allocations::cancel_allocation))
        .routes(routes!(approvals::approve_allocation))
        .routes(routes!(approvals::reject_allocation))
        .routes(routes!(bills::get_bill))
        .routes(routes!(suspensions::suspend_customer))
        .routes(routes!(suspensions::resume_customer))
        .routes(routes!(suspensions::get_suspension))
        .routes(routes!(suspensions::approve_suspension))
        .routes(routes!(suspensions::reject_suspension))
        .routes(routes!(suspensions::cancel_suspension))
        .routes(routes!(vouchers::get_voucher_pool))
        .routes(routes!(vouchers::list_vouchers))
        .routes(routes!(vouchers::get_voucher))
        .routes(routes!(vouchers::list_voucher_uses))
        .routes(routes!(vouchers::get_voucher_balances))
        .routes(routes!(vouchers::get_billing_quota))
        .routes(routes!(business::get_business, business::change_business))
        .routes(routes!(tax_codes::list_tax_codes))
        .routes(routes!(
            tax_codes::get_tax_code,
            tax_codes::set_tax_code,
            tax_codes::remove_tax_code
        ))
        .routes(routes!(rates::list_rates))
        .routes(routes!(rates::get_rate, rates::set_rate))
        .routes(routes!(companies::list_companies, companies::add_company))
        .routes(routes!(companies::get_company, companies::change_company))
        .routes(routes!(companies::merge_company))
        .routes(routes!(companies::move_account))
        .routes(routes!(invoices::list_invoices))
        .routes(routes!(invoices::get_invoice))
        .routes(routes!(invoices::get_invoice_file))
}
