//! What an admin sets for the whole installation.

mod books;
mod channel_form;
mod channels;
mod company;
mod export;
mod letterhead;
mod logo;
mod mail_server;
mod page;
mod policy;
mod restore;

pub use books::books_page;
pub use channel_form::{add_channel, edit_channel};
pub use channels::{remove_channel_page, status_of as channel_status};
pub use company::company_page;
pub use export::channel_sheet;
pub use letterhead::letterhead_page;
pub use logo::{logo_image, logo_page, receive_logo};
pub use mail_server::mail_server_page;
pub use page::page;
pub use policy::policy_page;
pub use restore::{restore_page, restore_reminder};
