//! What must hold for any table, amount or vendor reply. `scripts/fuzz` looks for an exception.
#![allow(clippy::unwrap_used, reason = "a check fails by panicking")]

mod amount;
pub mod calls;
mod extremes;
mod reply;
mod table;
mod vendor;
pub mod workbook;

pub use extremes::with_an_extreme;

/// Panics if a property does not hold. Returns whether the product accepted the input.
pub type Check = fn(&[u8]) -> bool;

pub const TARGETS: [(&str, Check); 4] = [
    ("table", table::check),
    ("workbook", workbook::check),
    ("amount", amount::check),
    ("reply", reply::check),
];

/// Stands between the parts of a workbook, and between replies. Neither XML nor JSON may hold it.
pub const SEPARATOR: u8 = 0;
