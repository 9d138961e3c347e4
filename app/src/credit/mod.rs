//! Allocating and reclaiming: a form, a review, and what became of it.

mod before_and_after;
mod confirm;
mod export;
mod form;
mod history;
mod outcome;
mod review;
mod state;
pub mod warnings;

pub use before_and_after::BeforeAndAfter;
pub use export::export_history;
pub use form::{allocate_page, reclaim_page};
pub use history::{CreditHistory, vendor_row};
pub use outcome::outcome;
pub use state::{StateBadge, explain_state};
