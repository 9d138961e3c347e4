//! Tencent Cloud API 3.0.

pub mod billing;
mod client;
mod error;
pub mod partner;
mod sign;
