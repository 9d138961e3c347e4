//! Kingsoft's tags, and the resources that carry them.

mod catalogue;
mod resources;
mod retag;

pub use catalogue::label;
pub use cloud::tags::{Tag, TaggedResource};
pub use resources::{DEFAULT_PROJECT, NO_VALUE, ResourceKind, TypedResourceFilter};
pub use retag::{Mode, Retag, Retagging};
