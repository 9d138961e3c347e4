//! What spans the areas: opening an installation, the sync schedule, the watch for alerts, search,
//! timelines, status and backups.

pub mod alerts;
pub mod backups;
pub mod company_spend;
pub mod company_timeline;
pub mod connection_check;
mod dependants;
mod desk;
mod overdue;
mod paid_here;
mod refold;
pub mod search;
mod secrets;
pub mod status;
mod sync;
pub mod timeline;
mod upgrade;
mod workload;

pub use desk::{Desk, Settings};
pub(crate) use secrets::PLACES;
pub(crate) use upgrade::MIGRATIONS;
pub use workload::Workload;
