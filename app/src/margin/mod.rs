//! Revenue, cost and margin.

mod page;
mod table;

pub use page::{latest, margin};
