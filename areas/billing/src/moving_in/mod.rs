//! Companies, prices and open items as tables, to export, edit and upload again.
//!
//! An import makes its changes in one transaction, and a preview is the same import rolled back, so
//! the two cannot differ.

mod change;
mod companies;
mod directory;
mod export;
mod field;
mod first_steps;
mod import;
mod open_items;
mod price_lists;
mod prices;
mod sheet;

pub use change::{Change, DetailChange, Effect, OpenItem, Priced};
pub use companies::YES;
pub use export::Exported;
pub use field::{Field, Subject};
pub use first_steps::FirstStep;
pub use import::{Imported, Intent};
