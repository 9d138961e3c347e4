//! The list of a connection's projects, and the forms that change a project itself.

mod edit;
mod list;
mod remove;

pub use list::{TABLE, export, name_cell, table};
