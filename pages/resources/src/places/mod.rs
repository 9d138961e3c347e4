//! The pages that a project and a directory share: their heading, resources and members.

mod header;
mod member_forms;
mod members;
mod moves;
mod resources;
mod scope;

pub use header::{Tab, action_link};
pub(crate) use scope::Route;
pub use scope::Scope;
