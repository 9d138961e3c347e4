//! Words for what went wrong. The API and the commands use them too.

use connections::Privilege;
use credit::allocations::Ending;
use model::{Cause, Problem, VendorFailure};
use platform::{Error, Outage};

use crate::{catalogue::key_of, lookup, named, request_id, t};

pub fn explain_problem(problem: impl Into<Problem>) -> String {
    let problem = problem.into();
    let limit = problem.limit().map(|limit| ("limit", limit.into()));
    lookup(&key_of("problem", problem.name()), Vec::from_iter(limit))
}

/// One paragraph. The details of an internal error are left out: they belong in the log.
pub fn explain(error: &Error) -> String {
    match error {
        Error::Invalid(problems) => {
            let each = problems
                .iter()
                .map(|found| format!("{}: {}", found.field, explain_problem(found.problem)));
            each.collect::<Vec<_>>().join(" ")
        }
        Error::Refused(problem) | Error::NotFound(problem) => explain_problem(*problem),
        Error::Forbidden(permission) => {
            t!("error-forbidden", role = named("role", permission.lowest_role()))
        }
        Error::Vendor(failure) => {
            let (what, advice) = (named("cause", failure.cause), advice(failure));
            format!("{what} {advice} ({})", vendor_small_print(failure))
        }
        Error::Internal(_) => {
            error.outage().map_or_else(|| citing_request(t!("error-internal")), describe_outage)
        }
    }
}

fn citing_request(error: String) -> String {
    match request_id() {
        Some(id) => t!("error-request-id", error = error, id = id),
        None => error,
    }
}

pub fn describe_outage(outage: Outage) -> String {
    named("outage", <&str>::from(outage))
}

/// For an action that not every account may call, it says what to ask the vendor for.
pub fn advice(failure: &VendorFailure) -> String {
    match Privilege::needed_for(&failure.action).filter(|_| failure.cause == Cause::NotPermitted) {
        Some(Privilege::Allowlist) => t!("advice-allowlist", action = &failure.action),
        Some(Privilege::Distributor) => t!("advice-distributor"),
        Some(Privilege::CustomerKey) => t!("advice-customer-key"),
        None => named("advice", failure.cause),
    }
}

/// What happened, without advice: for a credit change, "try again" would be the wrong one.
pub fn explain_failure(failure: &VendorFailure) -> String {
    format!("{} ({})", named("cause", failure.cause), vendor_small_print(failure))
}

pub fn explain_ending(ending: Ending) -> String {
    named("ending", ending)
}

pub fn explain_cross_site_post() -> String {
    t!("error-cross-site")
}

/// What the vendor's support will ask for.
pub fn vendor_small_print(failure: &VendorFailure) -> String {
    let parts = [
        Some(failure.action.clone()),
        failure.code.clone(),
        Some(failure.message.clone()),
        failure.request_id.as_ref().map(|id| format!("RequestId {id}")),
    ];
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}
