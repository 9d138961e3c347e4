//! A row for each rule, and one more for each of its tiers. Fees and minimums are not in this table.

mod apply;
mod export;
mod products;
mod rivals;
mod rows;
mod stated;

pub(super) use export::records;
