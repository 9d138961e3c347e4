//! Each area's operations, against the sandbox.
#![cfg(test)]

#[path = "../harness/mod.rs"]
mod harness;

mod access;
mod billing;
mod books;
mod connections;
mod credit;
mod customers;
mod desk;
mod platform;
mod resources;
mod usage;
mod workflow;
