//! Many allocations from one table.
//!
//! An upload is only a draft. Confirming it stores every row as an allocation in one transaction,
//! and `run` feeds those to their customers' queues, so a restart loses and repeats nothing.

mod batch;
mod confirm;
mod draft;
mod preview;
mod rows;
mod run;
mod sheet;
mod stop;

pub use batch::{Batch, BatchState};
pub use draft::Draft;
pub use preview::{BatchPreview, PreviewRow};
pub use rows::{BatchRow, RowFilter};
pub use sheet::Upload;
