//! Runs the real binary against a sandbox, as a script or a browser without JavaScript would.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod api;
mod commands;
mod forms;
mod harness;
mod pages;
mod sessions;
