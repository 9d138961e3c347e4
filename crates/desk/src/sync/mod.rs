//! Keeps the mirror fresh. Every sync is safe to repeat, to interrupt and to run beside another.

mod backfill;
mod bills;
mod costs;
mod customers;
mod each_customer;
mod on_request;
mod part;
mod run;
mod schedule;

use model::{Cause, VendorFailure};
pub use part::{Part, SyncKind};
pub use run::{Freshness, Progress};

/// A second-level reseller may not read profiles, and the desk works without them.
pub(crate) fn unless_not_permitted<T: Default>(
    answer: Result<T, VendorFailure>,
) -> Result<T, VendorFailure> {
    match answer {
        Err(failure) if failure.cause == Cause::NotPermitted => Ok(T::default()),
        answer => answer,
    }
}
