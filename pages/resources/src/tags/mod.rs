//! Kingsoft's tags, and the resources that carry them.

mod change;
mod edit;
mod list;
mod resources;
