//! The list of a connection's projects, and the forms that change a project itself.

mod edit;
mod list;
mod remove;

pub use edit::{add, edit};
pub use list::{TABLE, export, list, name_cell, table};
pub use remove::{delete, switch};
