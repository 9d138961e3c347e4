//! The people who may sign in.

mod add;
mod edit;
mod export;
mod list;
mod person;
mod reach;
mod reset;
mod role_choices;
mod user;

pub use reach::describe_reach;
