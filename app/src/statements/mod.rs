//! Closing a month, and the statements and credit notes that come of it.

mod bill_change;
mod checklist;
mod close;
mod credit_note;
mod describe;
mod draft;
mod email;
pub mod files;
mod header;
mod issue_all;
mod lines;
mod rate;
mod rows;
mod sidebar;
mod statement;

pub use bill_change::bill_change_page;
pub use close::{close, latest};
pub use credit_note::credit_note_page;
pub use describe::{describe_hindrance, describe_obstacle, product_name, status_of};
pub use draft::draft;
pub use email::{email_all_page, email_page};
pub use header::{CloseTab, close_header};
pub use issue_all::issue_all_page;
pub use rate::rate_page;
#[cfg(test)]
pub use rows::Shown;
pub use statement::statement;
