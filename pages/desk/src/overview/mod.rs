//! The first page: how things stand on a connection, and what needs doing.

mod account;
mod export;
mod home;
mod page;
mod runway;
mod to_do;
mod today;

pub(crate) use today::today;
