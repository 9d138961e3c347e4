//! The people who may sign in.

mod add;
mod edit;
mod export;
mod list;
mod role_choices;

pub use add::add;
pub use edit::edit;
pub use list::list;
