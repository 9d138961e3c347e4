//! The pages of the vendor accounts that the desk serves.

mod archive;
mod balance;
mod check;
mod export;
mod form;
mod list;
mod remove;
mod route;
mod save;

pub use balance::balance_panel;
pub use check::check_button;
