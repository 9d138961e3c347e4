//! The people who may sign in.

mod add;
mod edit;
mod export;
mod list;
mod person;
mod reach;
mod reset;
mod role_choices;
mod user;

pub use add::add;
pub use edit::edit;
pub use list::list;
pub use person::same_person;
pub use reach::describe_reach;
pub use reset::reset;
pub use user::user;
