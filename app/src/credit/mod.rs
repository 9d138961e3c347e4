//! Allocating and reclaiming: a form, a review, and what became of it.

mod confirm;
mod form;
mod history;
mod outcome;
mod review;
mod state;

pub use form::{allocate_page, reclaim_page};
pub use history::CreditHistory;
pub use outcome::outcome;
pub use state::StateBadge;
