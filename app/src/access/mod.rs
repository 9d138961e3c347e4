//! Getting in and out, and showing again who one is.

mod choose_password;
mod code;
mod confirm;
mod handover;
mod login;
mod new_password;
mod setup;
mod single_sign_on;

pub use choose_password::choose_password_page;
pub use code::code_page;
pub use confirm::{Confirm, PROOF};
pub use handover::{Handover, handover};
pub use login::{SignOut, login};
pub use new_password::{NewPassword, repeated};
pub use setup::setup;
pub use single_sign_on::{leave_for_provider, return_from_provider};
