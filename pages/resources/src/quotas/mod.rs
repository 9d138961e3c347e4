//! Quotas of projects and of products, applications for more, and those under pressure.

mod add;
mod application;
mod applications;
mod apply;
mod change;
mod describe;
mod import;
mod import_preview;
mod of_places;
mod of_products;
mod pressure;

pub use pressure::{PRESSURE_TABLE, export_pressure, pressure_list};
