//! An enterprise zone's two services: `tpo` for projects, and `org` for their directories.

mod access;
mod input;
mod membership;
pub mod org;
mod rows;
pub mod tpo;
