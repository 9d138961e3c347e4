//! The desk's operations, against the sandbox.
#![cfg(test)]

#[path = "../harness/mod.rs"]
mod harness;

mod alerts;
mod allocation_failures;
mod allocations;
mod applicants;
mod approval_limits;
mod approvals;
mod audit_chain;
mod audit_search;
mod batch_previews;
mod batches;
mod bill_checks;
mod bill_sums;
mod bill_updates;
mod bill_views;
mod bills;
mod channels;
mod connections;
mod customer_keys;
mod customer_list;
mod customers;
mod database;
mod deliveries;
mod history;
mod main_job;
mod own_bills;
mod pools;
mod previews;
mod project_quotas;
mod projects;
mod quota_pressure;
mod remarks;
mod roles;
mod runway;
mod schedule;
mod search;
mod secrets;
mod settling;
mod settling_by_hand;
mod sign_in;
mod sign_ups;
mod suspensions;
mod tags;
mod timeline;
mod top_up_rules;
mod top_ups;
mod users;
mod vendor_bills;
mod vouchers;
mod waiting_allocations;
