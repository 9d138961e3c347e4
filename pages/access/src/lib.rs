//! Signing in, one's own account, and other people's.

pub mod account;
pub mod sign_in;
pub mod users;
