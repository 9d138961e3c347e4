//! A stateful imitation of the cloud vendors over real HTTP, for the demo and the tests.
//!
//! It shares no code with `cloud`, so that a mistake in one cannot hide in the other.
//!
//! A call passes through `http` (the socket, injected faults, the log), then its vendor's folder
//! (signature, role, rate limit, handler), which reads and changes `books` and `bills`.

mod bills;
mod books;
mod call_log;
mod dice;
mod faults;
mod files;
mod http;
mod json;
mod keys;
mod late;
mod options;
mod rate_limits;
mod sandbox;
mod state;
mod tencent;

pub use bills::BillLine;
pub use books::{Customer, HistoryEntry};
pub use call_log::Call;
pub use faults::{Fault, Quirks};
pub use keys::Keys;
pub use options::Options;
pub use sandbox::Sandbox;
