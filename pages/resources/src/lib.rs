//! The pages of projects, directories, quotas and tags.

pub mod directories;
pub mod places;
pub mod projects;
pub mod quotas;
pub mod tags;
