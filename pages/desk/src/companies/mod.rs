//! The companies that are invoiced, each with all that the other areas know of it.

mod company;
mod list;
