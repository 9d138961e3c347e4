//! Where alerts go.

mod form;
mod list;
mod mail_server;

pub use list::{Channels, channel_status, topics_of};
