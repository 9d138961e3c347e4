//! The desk's operations, against the sandbox.
#![cfg(test)]

#[path = "../harness/mod.rs"]
mod harness;

mod main_job;
