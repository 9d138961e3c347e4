//! Kingsoft's tags, and the resources that carry them.

mod change;
mod edit;
mod list;
mod resources;

pub use change::change;
pub use edit::{add, delete};
pub use list::list;
pub use resources::resources;
