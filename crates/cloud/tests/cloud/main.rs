//! The vendor client, against the sandbox.
#![cfg(test)]

mod actions;
mod failures;
mod harness;
mod odd_replies;
mod pacing;
