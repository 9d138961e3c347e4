//! What Reseller Desk does, one folder per noun. This crate knows no HTTP server and no page.
//!
//! Every operation is a method of [`Desk`] that takes an [`Actor`](access::Actor), and reads as
//! authorise, load, act, record.

extern crate self as platform;

pub mod access;
pub mod alerts;
pub mod approvals;
pub mod audit;
pub mod backups;
pub mod batches;
pub mod bills;
pub mod changes;
pub mod company;
pub mod connections;
mod costs;
pub mod credit;
pub mod customers;
mod db;
mod desk;
pub mod directories;
pub mod discounts;
mod error;
mod input;
mod jobs;
mod leases;
pub mod margin;
pub mod nodes;
pub mod onboarding;
mod once;
mod outage;
mod outbox;
pub mod own_bills;
pub mod pricing;
mod private_file;
pub mod projects;
pub mod quotas;
mod random;
pub mod receivables;
mod revisions;
pub mod search;
pub mod statements;
pub mod status;
pub mod sub_resellers;
pub mod submissions;
pub mod suspensions;
pub mod sync;
pub mod tags;
pub mod top_ups;
mod upgrade;
mod upload;
mod vault;
pub mod vendor_bills;
pub mod vouchers;
mod workload;

pub use cloud::{Clock, Glance, Lag, Listed, Words, tencent::partner::Privilege};
pub use desk::{Desk, Settings};
pub use error::{Error, FieldProblem, Missing, Result};
pub use outage::Outage;
pub use private_file::PrivateFile;
pub use random::random_token;
pub use upload::{HeldFile, RowProblem, UploadSource};
pub use vault::Rotated;
pub use workload::Workload;
