//! Allocations whose outcome is unknown, with the evidence on each.

mod evidence;
mod export;
mod queue;
mod settle;

pub use queue::queue;
pub use settle::settle_page;
