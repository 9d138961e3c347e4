//! Limits at the vendor: a project's in an enterprise zone, or an account's at Kingsoft.

mod applications;
mod apply;
mod import;
mod of_products;
mod of_projects;
mod pressure;
mod sheet;

pub use apply::{QuotaId, TypedApplication, can_apply_for};
pub use cloud::quotas::{Application, ApplicationFilter, Levels, Quota, Status};
pub use import::{Effect, ImportPreview, ImportRow};
pub use of_projects::marked_quota;
pub use pressure::{
    PRESSURE_PERCENT, Pressure, is_pressed, percent_used, read_quotas_soon, stored_pressure,
};
pub use sheet::MAX_IMPORTED_QUOTAS;
