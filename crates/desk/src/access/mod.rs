//! Who may do what: users, passwords, sessions, API tokens and first-run set-up.

mod actor;
mod add_user;
mod change_user;
mod password;
mod sessions;
mod setup;
mod sign_in;
mod tokens;
mod user;

pub use actor::{Actor, Via};
pub use add_user::NewUser;
pub use change_user::UserChange;
pub use password::MIN_PASSWORD_CHARS;
pub use user::User;
pub(crate) use user::users_without;
