//! Tencent Cloud: API 3.0, and the API 2.0 that came before it.

pub mod billing;
mod client;
pub mod costs;
pub mod enterprise;
mod error;
mod legacy;
pub mod partner;
pub mod public_projects;
mod sign;
