//! The pages of prices, the month's close and margin.

pub mod margin;
pub mod pricing;
pub mod settings;
pub mod statements;
