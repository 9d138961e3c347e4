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

pub use batch::batch;
pub use describe::{BatchBadge, batch_name};
pub use downloads::template;
pub use list::list;
pub use stop::stop_page;
pub use upload::{receive, upload_page};
