//! The router, the frame round every page, and the pages that span the areas.

mod accounts;
mod alerts;
mod audit;
#[cfg(test)]
mod catalogue_tests;
mod companies;
mod frame;
mod overview;
mod router;
mod search;
mod settings;
mod setup;
mod status;

// Each page registers itself, so every area must be linked.
use access_pages as _;
use billing_pages as _;
use books_pages as _;
use connections_pages as _;
use credit_pages as _;
use customers_pages as _;
use resources_pages as _;
use usage_pages as _;
use workflow_pages as _;

pub use self::router::{router, routes, upload_router};
