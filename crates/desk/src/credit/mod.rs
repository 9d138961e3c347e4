//! Moving credit, at most once.
//!
//! The vendor adds whatever it is sent and has no idempotency token, so:
//!
//! 1. `request` commits the allocation under the caller's key before anything is sent.
//! 2. `send` commits it as `sending`, one per customer, then sends it with its id in the remark.
//! 3. It is sent again only if it certainly did not run.
//! 4. Any doubt makes it `unknown`, which is never resent and holds back the customer's others.
//! 5. `look_up` makes an `unknown` `applied` once the vendor's history shows its id.

mod allocation;
mod cancel;
mod history;
mod look_up;
mod pool;
mod preview;
mod request;
mod reviewed;
mod send;
mod transition;
mod watch;
mod work;

pub use allocation::{Allocation, State};
pub use history::{ConsoleChange, HistoryItem};
pub use preview::Preview;
pub use request::{CreditChange, Direction, MAX_REASON_CHARS};
pub use reviewed::Reviewed;
