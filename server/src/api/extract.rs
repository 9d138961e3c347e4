//! Extractors whose refusals are problem documents.

use std::{fmt::Display, num::NonZeroU32, str::FromStr};

use access::Actor;
use axum::{
    body::Bytes,
    extract::{
        FromRequest, FromRequestParts, Request,
        rejection::{BytesRejection, JsonRejection, PathRejection, QueryRejection},
    },
    http::{StatusCode, header::AUTHORIZATION, request::Parts},
};
use desk::Desk;
use model::{Month, Paging, Problem};
use platform::Error;
use platform_pages::web::ClientAddress;
use serde::{Deserialize, Deserializer, de::DeserializeOwned};
use strum::IntoEnumIterator;
use utoipa::IntoParams;

use super::problem::ApiError;

/// The user whose token came with the request.
pub struct Caller(pub Actor);

impl FromRequestParts<Desk> for Caller {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, desk: &Desk) -> Result<Self, ApiError> {
        let refuse = |detail| ApiError::new(StatusCode::UNAUTHORIZED, detail);
        let header = parts.headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok());
        let (_, token) = header
            .and_then(|value| value.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            .ok_or_else(|| refuse("Send an API token as `Authorization: Bearer TOKEN`."))?;
        let actor = desk.access.token_actor(token.trim()).await?;
        if actor.is_none() {
            tracing::warn!("an API token was refused");
        }
        let address = parts.extensions.get().map(|&ClientAddress(address)| address);
        actor.map(|actor| Self(actor.at(address))).ok_or_else(|| {
            refuse("The token is unknown, expired or revoked, or its user is disabled.")
        })
    }
}

#[derive(FromRequestParts)]
#[from_request(via(axum::extract::Path), rejection(ApiError))]
pub struct InPath<T>(pub T);

#[derive(FromRequestParts)]
#[from_request(via(axum::extract::Query), rejection(ApiError))]
pub struct InQuery<T>(pub T);

#[derive(FromRequest)]
#[from_request(via(axum::Json), rejection(ApiError))]
pub struct InBody<T>(pub T);

/// A JSON body that may be left out altogether.
pub struct InOptionalBody<T>(pub T);

impl<T: DeserializeOwned + Default> FromRequest<Desk> for InOptionalBody<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, desk: &Desk) -> Result<Self, ApiError> {
        let body = Bytes::from_request(request, desk).await?;
        Ok(Self(if body.is_empty() { T::default() } else { axum::Json::from_bytes(&body)?.0 }))
    }
}

macro_rules! as_problem {
    ($($rejection:ty),*) => {$(
        impl From<$rejection> for ApiError {
            fn from(rejection: $rejection) -> Self {
                Self::new(rejection.status(), rejection.body_text())
            }
        }
    )*};
}
as_problem!(BytesRejection, JsonRejection, PathRejection, QueryRejection);

/// A query parameter that is empty counts as absent.
pub fn optional<T: FromStr>(
    field: &'static str,
    text: Option<&str>,
    problem: Problem,
) -> Result<Option<T>, Error> {
    let given = text.filter(|text| !text.is_empty());
    given.map(|text| text.parse().map_err(|_| Error::invalid(field, problem))).transpose()
}

/// A refusal lists the choices.
pub fn choice<T: FromStr + IntoEnumIterator + Display>(
    field: &'static str,
    text: &str,
) -> Result<T, ApiError> {
    text.parse().map_err(|_| {
        let choices = Vec::from_iter(T::iter().map(|choice| choice.to_string()));
        ApiError::from(Error::invalid(field, Problem::NotAChoice))
            .adding(&format!("They are: {}.", choices.join(", ")))
    })
}

pub fn optional_choice<T: FromStr + IntoEnumIterator + Display>(
    field: &'static str,
    text: Option<&str>,
) -> Result<Option<T>, ApiError> {
    text.filter(|text| !text.is_empty()).map(|text| choice(field, text)).transpose()
}

pub fn month_in(field: &'static str, text: &str) -> Result<Month, Error> {
    text.parse().map_err(|problem: Problem| Error::invalid(field, problem))
}

/// For a text that a change may leave out, to keep it, or send as null, to clear it.
pub fn clearable<'de, D: Deserializer<'de>>(json: D) -> Result<Option<String>, D::Error> {
    Ok(Some(Option::deserialize(json)?.unwrap_or_default()))
}

/// Leaves `field` as it is unless the request gave it.
pub fn set<T>(field: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *field = value;
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paged {
    #[param(value_type = Option<u32>, minimum = 1, maximum = 4294967295_u32, default = 1)]
    page: Option<String>,
    #[param(value_type = Option<u32>, minimum = 1, maximum = 200, default = 50)]
    per_page: Option<String>,
}

impl Paged {
    pub fn paging(&self) -> Result<Paging, Error> {
        let number = counted("page", self.page.as_deref(), u32::MAX)?;
        let size = counted("per_page", self.per_page.as_deref(), Paging::MAX_SIZE)?;
        Ok(Paging::new(number.unwrap_or(1), size.unwrap_or(Paging::DEFAULT_SIZE)))
    }
}

fn counted(field: &'static str, text: Option<&str>, limit: u32) -> Result<Option<u32>, Error> {
    let problem = Problem::NotInRange { limit: limit as usize };
    match optional::<NonZeroU32>(field, text, problem)?.map(NonZeroU32::get) {
        Some(number) if number > limit => Err(Error::invalid(field, problem)),
        number => Ok(number),
    }
}
