//! The desk's operations, against the sandbox.
#![cfg(test)]

#[path = "../harness/mod.rs"]
mod harness;

mod allocation_failures;
mod allocations;
mod bills;
mod connections;
mod customer_list;
mod customers;
mod database;
mod history;
mod main_job;
mod previews;
mod remarks;
mod roles;
mod schedule;
mod secrets;
mod sign_in;
mod users;
mod waiting_allocations;
