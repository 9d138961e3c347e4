mod bodies;

use access::Actor;
use axum::{Extension, Json, extract::State};
use billing::{
    BillingProblem,
    invoices::{Heading, InvoiceQuery, Kind, Status},
};
use billing_pages::invoices::file_of;
use desk::Desk;
use model::Problem;
use platform::Error;
use platform_pages::web::Download;
use serde::Deserialize;
use utoipa::IntoParams;
use wording::invoices::{InvoiceFormat, Printer};

use self::bodies::Invoice;
use super::{
    extract::{Caller, InPath, InQuery, Paged, choice, optional, optional_choice},
    list::List,
    problem::{ApiError, Reply},
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Filter {
    /// A company's id.
    company: Option<String>,
    /// That of the usage or the service, not of the invoice's date.
    #[param(example = "2026-01")]
    month: Option<String>,
    #[param(pattern = "^(invoice|credit_note|opening)$")]
    kind: Option<String>,
    #[param(pattern = "^(outstanding|overdue|settled|cancelled|unsent)$")]
    status: Option<String>,
}

/// Lists invoices, credit notes and opening items, newest first.
#[utoipa::path(
    get,
    path = "/api/v1/invoices",
    params(Filter, Paged),
    responses((status = OK, description = "One page", body = List<Invoice>), ApiError)
)]
pub async fn list_invoices(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InQuery(filter): InQuery<Filter>,
    InQuery(paged): InQuery<Paged>,
) -> Reply<List<Invoice>> {
    let query = InvoiceQuery {
        company: optional(
            "company",
            filter.company.as_deref(),
            BillingProblem::NoSuchCompany.into(),
        )?,
        month: optional("month", filter.month.as_deref(), Problem::NotAMonth)?,
        kind: optional_choice::<Kind>("kind", filter.kind.as_deref())?,
        status: optional_choice::<Status>("status", filter.status.as_deref())?,
        paging: paged.paging()?,
        ..InvoiceQuery::default()
    };
    let (page, mut items) = (desk.billing.invoices(&actor, &query).await?.page, Vec::new());
    for heading in page.items {
        items.push(with_lines(&desk, &actor, heading).await?);
    }
    Ok(Json(List { items, total: page.total }))
}

/// Gives one invoice, credit note or opening item.
#[utoipa::path(
    get,
    path = "/api/v1/invoices/{number}",
    params(("number" = String, Path, description = "With a slash written as `%2F`")),
    responses((status = OK, description = "The invoice", body = Invoice), ApiError)
)]
pub async fn get_invoice(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(number): InPath<String>,
) -> Reply<Invoice> {
    Ok(Json(with_lines(&desk, &actor, desk.billing.heading(&actor, &number).await?).await?))
}

/// Gives one of its files. Only `json` shows the markup.
#[utoipa::path(
    get,
    path = "/api/v1/invoices/{number}/files/{format}",
    params(
        ("number" = String, Path, description = "With a slash written as `%2F`"),
        ("format" = String, Path, pattern = "^(pdf|xlsx|usage|focus|json)$"),
    ),
    responses(
        (status = OK, description = "The file", content(
            ("application/pdf"),
            ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
            ("text/csv"),
            ("application/json"),
        )),
        ApiError
    )
)]
pub async fn get_invoice_file(
    State(desk): State<Desk>,
    Extension(printer): Extension<Printer>,
    Caller(actor): Caller,
    InPath((number, format)): InPath<(String, String)>,
) -> Result<Download, ApiError> {
    let format: InvoiceFormat = choice("format", &format)?;
    let invoice = desk.billing.invoice(&actor, &number).await?;
    Ok(file_of(&desk, &actor, &printer, invoice.into(), format).await?)
}

async fn with_lines(desk: &Desk, actor: &Actor, heading: Heading) -> Result<Invoice, Error> {
    match heading.kind {
        Kind::Opening => Ok(heading.into()),
        _ => Ok(desk.billing.invoice(actor, &heading.number).await?.into()),
    }
}
