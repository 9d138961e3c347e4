//! Projects, which are small and so are read from the vendor each time. In an enterprise zone they
//! also have resources and members.

mod edit;
mod list;
mod members;
mod place;
mod remove;
mod resources;
mod rights;

pub use cloud::projects::{Member, Policy, Project, Resource};
pub use edit::{TypedProject, marked_project};
pub use members::marked_member;
pub(crate) use place::Located;
pub use place::Place;
pub use remove::Blockers;
pub use resources::{LooseResources, Move, Movement, resource_key};
pub use rights::Right;
