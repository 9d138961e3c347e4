//! Quotas and applications to change them, in the same terms for both vendors.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::Words;

/// One limit: of one project at Tencent, or in one region at Kingsoft.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Quota {
    pub key: String,
    pub name: String,
    /// At Tencent, the names by which an import finds it.
    pub levels: Levels,
    pub product_code: String,
    pub product_name: Words,
    pub project_id: String,
    pub project_name: String,
    /// Empty for a limit that holds across regions.
    pub region_id: String,
    pub region_name: Words,
    pub unit: String,
    pub limit: Option<i64>,
    /// None where the vendor does not count use.
    pub used: Option<i64>,
    /// The limit is then 1 for yes and 0 for no.
    pub is_entitlement: bool,
    pub is_adjustable: bool,
    /// The most that may be applied for.
    pub highest: Option<i64>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Application {
    pub id: String,
    pub quota_key: String,
    pub quota_name: String,
    pub product_code: String,
    pub product_name: Words,
    pub region_name: Words,
    pub applicant: String,
    pub applied_at: Option<Timestamp>,
    pub decided_at: Option<Timestamp>,
    pub limit: Option<i64>,
    pub used: Option<i64>,
    pub wanted: Option<i64>,
    pub granted: Option<i64>,
    pub is_entitlement: bool,
    /// None if the meaning of `status_code` is not known.
    pub status: Option<Status>,
    pub status_code: String,
    pub reason: String,
    /// What the vendor's reviewer said.
    pub reply: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Status {
    Pending,
    Approved,
    Rejected,
    Cancelled,
}

/// An empty field matches anything.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ApplicationFilter {
    pub product_code: String,
    pub quota_key: String,
    pub region_id: String,
    pub status: Option<Status>,
}

/// A product, sub-product, item and sub-item, as codes or as names. Unused levels are empty.
pub type Levels = [String; 4];

/// What the vendor makes of a quota that is known only by its names.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct CheckedQuota {
    pub names: Levels,
    pub codes: Levels,
    pub key: String,
    /// Whether the project has this quota already.
    pub exists: bool,
    pub limit: Option<i64>,
    pub used: Option<i64>,
    /// Why it cannot be imported, which is empty if the vendor does not say.
    pub error: Option<String>,
}
