//! The pages of issued statements, what is owed on them, and payments.

pub mod journal;
pub mod receivables;
pub mod statement;
