//! What most operations need.

pub use jiff::Timestamp;

pub use crate::{
    Error, Result,
    db::{FromRow, Row, Sql, Target, Tx, sql},
    input::{self, Checks},
};
