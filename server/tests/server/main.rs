//! Runs the real binary against a sandbox, as a script or a browser without JavaScript would.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod amounts_due;
mod api;
mod approvals;
mod audit;
mod backups;
mod bill_exports;
mod bills;
mod closing;
mod commands;
mod connections;
mod crash;
mod edge;
mod export_links;
mod exports;
mod forms;
mod harness;
mod imports;
mod kept_input;
mod monitoring;
mod month_close;
mod nodes;
mod notifications;
mod outages;
mod pages;
mod partial_figures;
mod partner_api;
mod partner_pages;
mod project_forms;
mod project_tour;
mod second_clicks;
mod sessions;
mod shutdown;
mod sign_in;
mod survey;
mod vendor_bills;
