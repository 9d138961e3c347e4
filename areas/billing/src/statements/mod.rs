//! Turns a month's bills into numbered statements.
//!
//! A draft is never stored: it is whatever the bills hold beyond what has been charged, at today's
//! prices. Issuing freezes it, and notes what it took from the bills. That one subtraction covers a
//! first statement, a late change and a reissue alike, which is why each amount is charged once.

mod bill_change;
mod books;
mod checklist;
mod close;
mod compose;
mod content;
mod credit_note;
mod deliver;
mod draft;
mod due;
mod issue;
mod late;
mod late_changes;
mod letterhead;
mod mail;
mod mailing;
mod may_bill;
mod obstacle;
mod printable;
mod receivables;
mod recount;
mod shrunk_bill;
mod statement;
mod store;
mod uncharged;
mod whose;

pub use bill_change::{BillChange, Review, changes_awaiting_review};
pub use books::{Account, Books, MAX_SERIAL, TypedBooks};
pub(crate) use checklist::unissued_months;
pub use checklist::{Checklist, Hindrance, Unissued};
pub use close::{CloseProgress, Closed, Closing};
pub use content::{Content, Figures, Issuer, Line, LineKind, Reduction};
pub use credit_note::{Correction, TypedCreditNote};
pub use deliver::{Letter, Stationery};
pub use documents::FontShelf;
pub use draft::Draft;
pub use due::Due;
pub use late_changes::LateChanges;
pub use letterhead::{Letterhead, MAX_LOGO_BYTES};
pub(crate) use letterhead::{MAX_ADDRESS_CHARS, MAX_TAX_ID_CHARS};
pub use mail::{Mail, MailBacklog, MailFailure, MailState, call_off_mail, undelivered_statements};
pub use mailing::Mailing;
pub(crate) use may_bill::billed_on_twins;
pub use obstacle::Obstacle;
pub use receivables::{Credits, Receivables};
pub use recount::recount_closed_bills;
pub use shrunk_bill::Shrinkage;
pub(crate) use statement::standing_statements;
pub use statement::{Heading, Kind, Statement, load_heading};
pub(crate) use uncharged::usage_of_month;
pub use whose::Whose;
pub(crate) use whose::customer_names;
