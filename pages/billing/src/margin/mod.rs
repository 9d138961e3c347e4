//! Revenue, cost and margin.

mod page;
mod table;
