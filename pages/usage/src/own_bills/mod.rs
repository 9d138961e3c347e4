//! The pages of a connection that holds a customer's own key. They ask the vendor each time.

mod cost_form;
mod costs;
mod files;
mod header;
mod lines;
mod overview;
mod pick;
mod summary;
mod tags;

pub use overview::overview;
