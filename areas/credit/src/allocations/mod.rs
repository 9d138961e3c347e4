//! Moving credit, exactly once.
//!
//! The vendor adds whatever it is sent and has no idempotency token, so:
//!
//! 1. `request` commits the allocation under the caller's key before anything is sent.
//! 2. `send` commits it as `sending`, one per customer, then sends it with its id in the remark.
//! 3. It is sent again only if it certainly did not run.
//! 4. Any doubt makes it `unknown`, which is never resent and holds back the customer's others.
//! 5. `look_up` settles an `unknown` where the `evidence` proves its outcome. Otherwise a person
//!    does, in `settle`, as always for a sub-reseller's pool, of which the vendor keeps no history.
//! 6. A history that has lost one of our `references` never again proves that one did not run.

mod allocation;
mod cancel;
mod check_customer;
mod evidence;
mod history;
mod inherited;
mod last_check;
mod look_up;
mod neighbours;
mod outcome_alerts;
mod pool;
mod preview;
mod queue;
mod references;
mod request;
mod restored;
mod reviewed;
mod send;
mod settle;
mod state;
mod sync;
mod transition;
mod vendor_history;
mod watch;
mod work;

pub(crate) use allocation::reload;
pub use allocation::{Allocation, Word, allocations};
pub(crate) use check_customer::FRESH_FOR;
pub(crate) use evidence::CAN_ARRIVE_FOR;
pub use evidence::{Doubt, Evidence};
pub use history::{ConsoleChange, HistoryItem};
pub(crate) use last_check::KEEP_TRYING_FOR;
pub(crate) use neighbours::Neighbours;
pub use neighbours::RECENT_DAYS;
pub use pool::mirrored_pool;
pub(crate) use pool::short_pool;
pub use preview::Preview;
pub(crate) use queue::{NewAllocation, Requester};
pub use references::returns_references;
pub use request::{CreditChange, Direction, MAX_REASON_CHARS};
pub use reviewed::Reviewed;
pub(crate) use send::SIGN_WITHIN;
pub use settle::{InDoubt, Settlement};
pub(crate) use state::COUNTED;
pub use state::{Ending, State};
