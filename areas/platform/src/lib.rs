//! What every area stands on: the database, the vault, leases, the outbox and the checking of input.
//! It knows no business noun.

pub mod db;
mod error;
pub mod form;
mod handle;
pub mod input;
pub mod jobs;
mod leases;
mod mark;
pub mod nodes;
mod outage;
pub mod outbox;
pub mod prelude;
mod private_file;
mod random;
pub mod submissions;
pub mod text;
mod upload;
pub mod vault;
extern crate self as platform;

pub use cloud::{Clock, Glance, Lag};
pub use error::{Error, FieldProblem, Result, as_answer, optional};
pub use handle::Platform;
pub use macros::{Area, Problems};
pub use mark::Marked;
pub use outage::Outage;
pub use private_file::PrivateFile;
pub use random::{ID_CODE_CHARS, fingerprint, random_token, readable, readable_id};
pub use upload::{RowProblem, UploadSource};
