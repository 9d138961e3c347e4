//! Errors as RFC 9457 problem documents.

use std::collections::BTreeMap;

use access::AccessProblem;
use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use platform::Error;
use serde::Serialize;
use utoipa::{
    IntoResponses, ToSchema,
    openapi::{Content, Ref, RefOr, ResponseBuilder, response},
};
use workflow::WorkflowProblem;

const CONTENT_TYPE: &str = "application/problem+json";

#[derive(Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`: the status says what kind of problem it is.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    /// For people. Its wording may change.
    detail: String,
    /// The fields that were not accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<Vec<FieldError>>,
    /// The vendor's id for the call that failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    request_id: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct FieldError {
    field: &'static str,
    detail: String,
}

pub struct ApiError(StatusCode, Box<Problem>);

pub type Reply<T> = Result<Json<T>, ApiError>;

impl ApiError {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        let problem = Problem {
            r#type: "about:blank",
            title: status.canonical_reason().unwrap_or_default(),
            status: status.as_u16(),
            detail: detail.into(),
            errors: None,
            request_id: None,
        };
        Self(status, Box::new(problem))
    }

    pub fn adding(mut self, sentence: &str) -> Self {
        self.1.detail = format!("{} {sentence}", self.1.detail);
        self
    }
}

impl From<Error> for ApiError {
    fn from(error: Error) -> Self {
        let with_status = |status| Self::new(status, wording::explain(&error));
        match &error {
            Error::Invalid(problems) => {
                let each = problems.iter().map(|found| FieldError {
                    field: found.field,
                    detail: wording::explain_problem(found.problem),
                });
                let mut reply = with_status(StatusCode::UNPROCESSABLE_ENTITY);
                reply.1.errors = Some(each.collect());
                reply
            }
            Error::Forbidden(_) => with_status(StatusCode::FORBIDDEN),
            _ if error.is(WorkflowProblem::OwnRequest)
                || error.is(AccessProblem::TokenReadOnly) =>
            {
                with_status(StatusCode::FORBIDDEN)
            }
            Error::Refused(_) => with_status(StatusCode::CONFLICT),
            Error::NotFound(_) => with_status(StatusCode::NOT_FOUND),
            Error::Vendor(failure) => {
                let mut reply = with_status(StatusCode::BAD_GATEWAY);
                reply.1.request_id.clone_from(&failure.request_id);
                reply
            }
            Error::Internal(cause) => {
                tracing::error!("{cause:#}");
                with_status(
                    error.outage().map_or(StatusCode::INTERNAL_SERVER_ERROR, |_| {
                        StatusCode::SERVICE_UNAVAILABLE
                    }),
                )
            }
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let Self(status, problem) = self;
        let mut response =
            (status, [(header::CONTENT_TYPE, CONTENT_TYPE)], Json(problem)).into_response();
        if status == StatusCode::UNAUTHORIZED {
            response
                .headers_mut()
                .insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}

impl IntoResponses for ApiError {
    fn responses() -> BTreeMap<String, RefOr<response::Response>> {
        let problem = |statuses: &str, meaning: &str| {
            let content = Content::new(Some(Ref::from_schema_name(Problem::name())));
            let response =
                ResponseBuilder::new().description(meaning).content(CONTENT_TYPE, content);
            (statuses.to_owned(), response.into())
        };
        BTreeMap::from([
            problem("4XX", "The request was not accepted, and nothing changed."),
            problem(
                "5XX",
                "The vendor (502) or the desk (500) failed, or its storage is unavailable (503).",
            ),
        ])
    }
}
