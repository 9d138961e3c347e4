//! Getting in and out, and showing again who one is.

mod choose_password;
mod code;
mod handover;
mod login;
mod new_password;
mod single_sign_on;

pub use handover::Handover;
pub use login::SignOut;
pub use new_password::{NewPassword, repeated};
