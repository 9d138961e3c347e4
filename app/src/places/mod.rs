//! The pages that a project and a directory share: their heading, resources and members.

mod header;
mod member_forms;
mod members;
mod moves;
mod resources;
mod scope;

pub use header::{Tab, action_link};
pub use member_forms::{add_members_page, policies_page, remove_members_page};
pub use members::members;
pub use moves::{move_in, move_out};
pub use resources::resources;
pub use scope::Scope;
