//! What the vendor itself says about customers' bills, read on demand and never stored.

mod compare;
mod days;
mod files;

pub use cloud::tencent::partner::{
    FIRST_DAY_WITH_A_TOTAL, FileLanguage, FileLink, FileRows, Subtotal,
};
pub use compare::{Breakdown, Compared, Comparison, plain};
pub use days::{DayComparison, DaysToCheck};
pub use files::BillFile;
