//! What most operations need: each authorises an actor, acts, and records that.

pub use model::{Amount, Month, Permission, Problem, Uin};
pub use platform::prelude::*;

pub use crate::{
    Actor,
    audit::{Action, Entry},
};
