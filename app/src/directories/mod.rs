//! An enterprise zone's tree of directories, and the projects in them.

mod edit;
mod filing;
mod tree;

pub use edit::{add, delete, rename};
pub use filing::{file, projects, unfile};
pub use tree::tree;
