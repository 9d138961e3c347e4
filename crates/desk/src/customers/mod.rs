//! The mirror of a partner's customers.

mod check;
mod customer;
mod directory;
mod list;
pub(crate) mod mirror;
mod missing;
mod notes;
mod runway;
mod set_remark;
mod timeline;

pub use customer::{AccountStatus, Customer, Standing, Verification};
pub(crate) use customer::{all_customers, credit_in};
pub(crate) use directory::Directory;
pub use list::{CustomerFilter, CustomerQuery, CustomerSort};
pub(crate) use missing::{missing_customers, note_missing};
pub use notes::{MAX_NOTE_CHARS, Note};
pub use runway::RATE_DAYS;
pub(crate) use runway::runways;
pub use set_remark::MAX_REMARK_CHARS;
pub use timeline::{Event, Noticed, Strand};
