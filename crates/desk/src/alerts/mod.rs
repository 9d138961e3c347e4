//! News that someone should hear: in the app, and through each channel that wants it.
//!
//! An alert stays open while its cause lasts, and a cause has one open alert at most. That is what
//! makes it once per crossing.

mod alert;
mod channel;
mod deliver;
mod low_credit;
mod mail_server;
mod news;
mod save_channel;
mod thresholds;
mod typed_mail_server;
mod watch;

pub use alert::Alert;
pub(crate) use alert::alerts;
pub use channel::{Channel, Medium};
pub use courier::{Security, Undelivered};
pub(crate) use deliver::Delivery;
pub use deliver::Wording;
pub use mail_server::MailSettings;
pub use news::{
    AlertTopic, Change, News, PressedQuota, Shortfall, StatusChange, SyncPart, Threshold,
};
pub use save_channel::TypedChannel;
pub use thresholds::{Scope, Thresholds, TypedThresholds};
pub use typed_mail_server::{TypedMailServer, TypedOAuth};
