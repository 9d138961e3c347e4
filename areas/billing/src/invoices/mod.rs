//! Turns a month's bills into numbered invoices, one for each company.
//!
//! A draft is never stored: it is whatever the bills hold beyond what has been charged, at today's
//! prices. Issuing freezes it, and notes what it took from the bills. That one subtraction covers a
//! first invoice, a late change and a reissue alike, which is why each amount is charged once.

mod bill_change;
mod breakdown;
mod checklist;
mod close;
mod compose;
mod content;
mod credit_note;
mod deliver;
mod draft;
mod due;
mod figures;
mod formalities;
mod invoice;
mod issue;
mod late;
mod late_changes;
mod list;
mod mail;
mod mailing;
mod may_bill;
mod month_facts;
mod obstacle;
mod one_off;
mod printable;
mod receivables;
mod shrunk_bill;
mod store;
mod typed_one_off;
mod uncharged;

pub use bill_change::{BillChange, Review, changes_awaiting_review};
pub use breakdown::{Breakdown, Portion, RunningRounding, Source};
pub(crate) use checklist::unissued_months;
pub use checklist::{Checklist, Hindrance, Unissued};
pub use close::{CloseProgress, Closed, Closing};
pub use content::{BilledExtra, Content, Issuer, Period, Recipient, Reduction, Title};
pub use credit_note::{Correction, TypedCreditNote};
pub use deliver::{Letter, Stationery};
pub use documents::FontShelf;
pub use draft::Draft;
pub use due::Due;
pub(crate) use figures::sum;
pub use figures::{Figures, HomeFigures, Line, LineKind, Service, Tax};
pub use invoice::{Heading, Invoice, Kind, load_heading, visible_heading};
pub(crate) use invoice::{STANDS_MONTHLY, standing_invoices};
pub use issue::TypedIssue;
pub use late_changes::LateChanges;
pub use list::{InvoiceList, InvoiceQuery, InvoiceSort, Status};
pub use mail::{Mail, MailBacklog, MailFailure, MailState, call_off_mail, undelivered_invoices};
pub use mailing::Mailing;
pub(crate) use mailing::addresses_in;
pub(crate) use obstacle::BillState;
pub use obstacle::Obstacle;
pub use one_off::OneOff;
pub use receivables::{Credits, Receivables};
pub use shrunk_bill::Shrinkage;
pub use typed_one_off::{TypedLine, TypedOneOff};
pub(crate) use uncharged::{held, summed, usage_of_month};
