//! What every page is made with: a request, a form and its draft, and the components.
//!
//! A page is an async function from a `Visit` to a view, and a form posts to a server function. Both
//! work without a script. Rules live in the areas, never here.

extern crate self as platform_pages;

pub mod freshness;
pub mod imports;
pub mod live;
pub mod preferences;
pub mod prelude;
pub mod ui;
pub mod web;
