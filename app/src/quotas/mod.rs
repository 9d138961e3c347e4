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

pub use add::add;
pub use application::application;
pub use applications::{product_applications, project_applications};
pub use apply::apply;
pub use change::{change, delete};
pub use import::{receive, template, upload_page};
pub use import_preview::preview;
pub use of_places::of_place;
pub use of_products::{of_product, products};
pub use pressure::{PRESSURE_TABLE, export_pressure, pressure, pressure_list};
