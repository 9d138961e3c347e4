//! What the one search box finds.

mod pages;
mod results;

pub use results::other_results;
