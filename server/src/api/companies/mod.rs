mod bodies;

use axum::{Json, extract::State};
use billing::{
    BillingProblem,
    companies::{self, CompanyQuery, Destination, Reshape, TypedCompany},
};
use desk::Desk;
use model::{CompanyId, Month};
use platform::Error;
use serde::Deserialize;
use utoipa::IntoParams;

pub use self::bodies::Account;
use self::bodies::{Company, CompanyChange, Merge, Move};
use super::{
    extract::{Caller, InBody, InPath, InQuery, Paged, month_in},
    list::List,
    problem::{ApiError, Reply},
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Search {
    /// Words that must all occur in its names, tax id or owner, or in the name or id of an account.
    q: Option<String>,
}

/// Lists companies by name.
#[utoipa::path(
    get,
    path = "/api/v1/companies",
    params(Search, Paged),
    responses((status = OK, description = "One page", body = List<Company>), ApiError)
)]
pub async fn list_companies(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InQuery(search): InQuery<Search>,
    InQuery(paged): InQuery<Paged>,
) -> Reply<List<Company>> {
    let query = CompanyQuery {
        search: search.q.unwrap_or_default(),
        paging: paged.paging()?,
        ..Default::default()
    };
    Ok(Json(desk.billing.companies(&actor, &query).await?.map(|one| shown(&desk, one)).into()))
}

/// Gives one company. For one that was merged, it gives the company that took it over.
#[utoipa::path(
    get,
    path = "/api/v1/companies/{id}",
    params(("id" = String, Path)),
    responses((status = OK, description = "The company", body = Company), ApiError)
)]
pub async fn get_company(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(id): InPath<String>,
) -> Reply<Company> {
    Ok(Json(shown(&desk, desk.billing.company(&actor, id_in_path(&id)?).await?)))
}

/// Adds a company without accounts. Needs the finance role.
#[utoipa::path(
    post,
    path = "/api/v1/companies",
    request_body = CompanyChange,
    responses((status = OK, description = "The new company", body = Company), ApiError)
)]
pub async fn add_company(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InBody(change): InBody<CompanyChange>,
) -> Reply<Company> {
    require_one_term(&change)?;
    let mut typed = TypedCompany::default();
    change.apply(&mut typed);
    Ok(Json(shown(&desk, desk.billing.add_company(&actor, &typed).await?)))
}

/// Changes it for the invoices that are issued from now on. Needs the finance role.
#[utoipa::path(
    patch,
    path = "/api/v1/companies/{id}",
    params(("id" = String, Path)),
    request_body = CompanyChange,
    responses((status = OK, description = "The company, changed", body = Company), ApiError)
)]
pub async fn change_company(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(id): InPath<String>,
    InBody(change): InBody<CompanyChange>,
) -> Reply<Company> {
    require_one_term(&change)?;
    let changed =
        desk.billing.change_company(&actor, id_in_path(&id)?, |typed| change.apply(typed));
    Ok(Json(shown(&desk, changed.await?)))
}

/// Hands its accounts, invoices, payments and prices to another company, for good. Needs the finance role.
#[utoipa::path(
    post,
    path = "/api/v1/companies/{id}/merge",
    params(("id" = String, Path)),
    request_body = Merge,
    responses((status = OK, description = "The company that goes on", body = Company), ApiError)
)]
pub async fn merge_company(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(id): InPath<String>,
    InBody(Merge { into }): InBody<Merge>,
) -> Reply<Company> {
    let into = into.parse().map_err(|_| Error::invalid("into", BillingProblem::NoSuchCompany))?;
    let gainer = desk
        .billing
        .reshape(&actor, &Reshape::Merge { from: id_in_path(&id)?, into }, None)
        .await?;
    Ok(Json(shown(&desk, desk.billing.company(&actor, gainer).await?)))
}

/// Moves an account to this company from a month on. Needs the finance role.
#[utoipa::path(
    post,
    path = "/api/v1/companies/{id}/accounts",
    params(("id" = String, Path)),
    request_body = Move,
    responses((status = OK, description = "The company, with the account", body = Company), ApiError)
)]
pub async fn move_account(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(id): InPath<String>,
    InBody(wanted): InBody<Move>,
) -> Reply<Company> {
    const FIRST_MONTH: &str = "first_month";
    let change = Reshape::Move {
        to: Destination::Existing(id_in_path(&id)?),
        first: month_in(FIRST_MONTH, &wanted.first_month)?,
        account: desk.billing.account(&actor, &wanted.connection, &wanted.id).await?,
    };
    let gainer = desk.billing.reshape(&actor, &change, None).await.map_err(|mut error| {
        // The month is all that a move to an existing company can find fault with.
        if let Error::Invalid(problems) = &mut error {
            problems.iter_mut().for_each(|problem| problem.field = FIRST_MONTH);
        }
        error
    })?;
    Ok(Json(shown(&desk, desk.billing.company(&actor, gainer).await?)))
}

fn shown(desk: &Desk, company: companies::Company) -> Company {
    Company::of(company, Month::containing(desk.now()))
}

fn id_in_path(text: &str) -> Result<CompanyId, Error> {
    text.parse().map_err(|_| Error::not_found(BillingProblem::NoSuchCompany))
}

fn require_one_term(change: &CompanyChange) -> Result<(), Error> {
    let both = Error::invalid(TypedCompany::MONTHS_TO_PAY, BillingProblem::TwoPaymentTerms);
    if change.has_both_terms() { Err(both) } else { Ok(()) }
}
