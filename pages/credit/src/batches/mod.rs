//! Bulk credit: an upload, its preview, its progress and its result.

mod batch;
mod describe;
mod downloads;
mod list;
mod preview;
mod preview_rows;
mod rows;
mod stop;
mod upload;

pub use describe::BatchBadge;
pub(crate) use downloads::result;
pub(crate) use preview::preview;
