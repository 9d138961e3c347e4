//! The inbox of requests, and deciding on one.

mod decide;
mod describe;
mod export;
mod inbox;
mod request;

pub use describe::describe_policy;
