//! The vendor client, against the sandbox.
#![cfg(test)]

mod actions;
mod costs;
mod failures;
mod gateways;
mod harness;
mod kingsoft;
mod lost_replies;
mod odd_replies;
mod pacing;
mod public_projects;
mod zone;
