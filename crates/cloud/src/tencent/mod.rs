//! Tencent Cloud API 3.0.

mod client;
mod error;
pub mod partner;
mod sign;
