//! Closing a month, and the invoices and credit notes that come of it.

mod bill_change;
mod checklist;
mod close;
mod credit_note;
mod describe;
mod download;
mod draft;
mod email;
mod issue_all;
mod lines;
mod rate;
mod rows;
mod sidebar;
mod zip;

pub use describe::{name_account, status_of};
pub(crate) use describe::{obstacle_notice, remedy};
pub use download::{download, file_of};
pub(crate) use email::email_preview;
pub(crate) use lines::home_footnote;
pub use lines::{lines_table, wanted_export};
pub use rows::Shown;
pub use sidebar::{history_panel, terms_panel};
