//! Which customer a connection with their own key belongs to.

mod link;
mod linked;

pub use linked::{customer_panel, mismatch, own_keys};
