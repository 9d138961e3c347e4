//! The mirror of customers' bills. `mirror` writes it, and the rest reads it.

mod comparison;
mod coverage;
mod field;
mod filter;
mod focus;
mod late_changes;
mod line;
mod line_pages;
mod mirror;
mod month_totals;
mod movers;
mod projection;
mod scan;
mod status;
mod stored_line;
mod summary;
mod trend;

pub use cloud::tencent::partner::BillLine;
pub use comparison::{ComparedGroup, ComparedRows, Comparison, Obstacle};
pub use coverage::Coverage;
pub use field::{Field, FieldValue};
pub use filter::{Dimension, LineFilter};
pub use focus::Focus;
pub use late_changes::LateChange;
pub use line::{CustomerLine, LineKey, Payment};
pub use line_pages::{Cursor, LinePage};
pub(crate) use mirror::{Bill, Depth, Grain, Reading};
pub use movers::Mover;
pub use projection::Projection;
pub use scan::LineScan;
pub use status::{BillStatus, CustomerStatus};
pub(crate) use status::{TOLERANCE, expected_bills};
pub use summary::{BillGroup, BillSummary};
pub use trend::MonthTotal;
