use axum::{Json, extract::State};
use billing::{
    BillingProblem,
    pricing::{RateOutcome, TypedRate},
};
use desk::Desk;
use model::{Currency, Exchange, Month, Page, Problem};
use platform::{Error, input};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    extract::{Caller, InBody, InPath, InQuery, Paged, month_in},
    list::List,
    problem::{ApiError, Reply},
};

#[derive(Serialize, ToSchema)]
pub struct Rate {
    month: String,
    from: String,
    to: String,
    /// How much of `to` one unit of `from` buys.
    #[schema(example = "1.35")]
    rate: String,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct RateChange {
    /// Digits, with a point before any decimals and nothing between the thousands.
    #[schema(example = "7.125")]
    rate: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct Which {
    #[param(example = "2026-01")]
    month: String,
    #[param(example = "USD")]
    from: String,
    #[param(example = "SGD")]
    to: String,
}

/// Lists a month's exchange rates.
#[utoipa::path(
    get,
    path = "/api/v1/rates/{month}",
    params(("month" = String, Path, example = "2026-01"), Paged),
    responses((status = OK, description = "One page", body = List<Rate>), ApiError)
)]
pub async fn list_rates(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(month): InPath<String>,
    InQuery(paged): InQuery<Paged>,
) -> Reply<List<Rate>> {
    let month = month_in("month", &month)?;
    let all = desk.billing.exchange_rates(&actor, month).await?;
    Ok(Json(Page::cut_from(all, paged.paging()?).map(|one| Rate::of(month, one)).into()))
}

/// Gives the rate that was entered for just this month and pair.
#[utoipa::path(
    get,
    path = "/api/v1/rates/{month}/{from}/{to}",
    params(Which),
    responses((status = OK, description = "The rate", body = Rate), ApiError)
)]
pub async fn get_rate(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(which): InPath<Which>,
) -> Reply<Rate> {
    let (month, (from, to)) = which.read()?;
    let found = Exchange::find(&desk.billing.exchange_rates(&actor, month).await?, from, to);
    Ok(Json(Rate::of(month, found.ok_or(Error::not_found(BillingProblem::NoSuchRate))?)))
}

/// Sets the rate that prices and values the month's invoices, as far as they have yet to be issued.
/// Needs the finance role.
#[utoipa::path(
    put,
    path = "/api/v1/rates/{month}/{from}/{to}",
    params(Which),
    request_body = RateChange,
    responses((status = OK, description = "The rate", body = Rate), ApiError)
)]
pub async fn set_rate(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(which): InPath<Which>,
    InBody(RateChange { rate }): InBody<RateChange>,
) -> Reply<Rate> {
    let (month, pair) = which.read()?;
    let not_plain = || Error::invalid(TypedRate::RATE, Problem::NotANumber).into();
    // A person is asked what `7,125` means. A script cannot be, so it has one way to write a number.
    if !rate
        .splitn(2, '.')
        .all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()))
    {
        return Err(not_plain());
    }
    let typed = TypedRate { meant: rate.clone(), rate };
    match desk.billing.set_exchange_rate(&actor, month, pair, &typed).await? {
        RateOutcome::Saved(saved) => Ok(Json(Rate::of(month, saved))),
        RateOutcome::Unsure(_) => Err(not_plain()),
    }
}

impl Which {
    fn read(&self) -> Result<(Month, (Currency, Currency)), Error> {
        let currency =
            |field, code| input::currency(code).map_err(|problem| Error::invalid(field, problem));
        Ok((
            month_in("month", &self.month)?,
            (currency("from", &self.from)?, currency("to", &self.to)?),
        ))
    }
}

impl Rate {
    fn of(month: Month, Exchange { from, to, rate }: Exchange) -> Self {
        Self {
            month: month.to_string(),
            from: from.to_string(),
            to: to.to_string(),
            rate: rate.to_string(),
        }
    }
}
