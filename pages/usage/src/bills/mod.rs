//! A month's bills, for all customers or one: in summary, line by line, and as checked.

mod backfill;
mod charts;
mod checks;
mod coverage;
mod downloads;
mod file_offers;
mod files;
mod frame;
mod groups;
mod headline;
mod late_changes;
mod line;
mod line_filters;
mod lines;
mod month_picker;
mod monthly;
mod movers;
mod scope;
mod summary;
mod vendor_days;
mod vendor_figures;

pub use coverage::Spend;
pub use file_offers::{Offered, offers};
pub(crate) use headline::headline;
pub use month_picker::month_picker;
pub use monthly::{export_monthly_bills, monthly_bills};
