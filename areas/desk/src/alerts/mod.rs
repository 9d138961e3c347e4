//! What the areas have to report, and the watch for the alerts that follow from the mirror.

mod list;
mod low_credit;
mod news;
mod receivables;
mod round;

pub use news::{Alert, News, PressedQuota, Shortfall, SyncPart};
pub(crate) use receivables::visible_alerts;
