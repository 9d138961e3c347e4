//! Allocating and reclaiming: a form, a review, and what became of it.

mod account;
mod before_and_after;
mod confirm;
mod export;
mod form;
mod history;
mod outcome;
mod review;
mod state;
pub mod warnings;

pub use account::{credit_actions, credit_stats, followed_allocation};
pub use before_and_after::BeforeAndAfter;
pub use export::{HistoryLine, history_sheet};
pub use history::{history_columns, history_row, vendor_row};
pub use outcome::outcome;
pub use state::{StateBadge, explain_state};
