//! A row for each unpaid invoice or deposit of an earlier system.

mod apply;
mod rows;
mod stored;

pub(super) use stored::records;
