//! The companies that are invoiced, each with all that the other areas know of it.

mod accounts;
mod company;
mod list;
mod merge;
mod move_account;
mod preview;
mod spend;
mod suggestions;
mod timeline;
