//! News that someone should hear: in the app, and through each channel that wants it.
//!
//! An alert stays open while its cause lasts, and a cause has one open alert at most. That is what
//! makes it once per crossing.

mod alert;
mod channel;
mod deliver;
mod mail_server;
mod save_channel;
mod typed_mail_server;

pub use alert::{Alert, AlertTopic, Newsworthy, alerts};
pub use channel::{CHANNEL_SECRET, CHANNEL_URL, Channel, Medium};
pub use courier::{Security, Undelivered};
pub use deliver::{Delivery, Wording};
pub use mail_server::{MAIL_PASSWORD, MailSettings};
pub use save_channel::TypedChannel;
pub use typed_mail_server::{TypedMailServer, TypedOAuth};
