//! Getting in and out.

mod login;
mod setup;

pub use login::{SignOut, login};
pub use setup::setup;
