//! One's own password, second factor, sessions and API tokens.

mod export;
mod new_token;
mod page;
mod password;
mod qr_code;
mod recovery;
mod second_factor;
mod sessions;
mod tokens;

pub use export::export_of;
pub(crate) use qr_code::qr_code;
pub use sessions::sessions_panel;
pub use tokens::tokens_panel;
