//! Projects, directories, quotas and tags, which are read from the vendor as they are needed. It knows no
//! money.

pub mod directories;
mod problem;
pub mod projects;
pub mod quotas;
pub mod tags;

use std::sync::Arc;

use connections::ConnectionDesk;
use platform::{Area, Platform};
pub use problem::ResourceProblem;
use workflow::WorkflowDesk;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct ResourceDesk {
    pub platform: Arc<Platform>,
    pub connections: Arc<ConnectionDesk>,
    pub workflow: Arc<WorkflowDesk>,
}
