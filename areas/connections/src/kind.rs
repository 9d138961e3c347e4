//! The kinds of vendor account, and what each can do.

use cloud::Signature;
use platform::db::stored_as_text;

/// Connections are listed in this order.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    serde::Serialize,
    serde::Deserialize,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
    strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Kind {
    TencentPartner,
    TencentCustomer,
    TencentLegacy,
    TencentEnterprise,
    Kingsoft,
}
stored_as_text!(Kind);

/// Operations, workers and pages ask for one of these, never for a kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    /// Customers, their credit and their bills.
    Reselling,
    OwnBills,
    Vouchers,
    Balance,
    /// It can be linked to a partner's customer.
    Link,
    Projects,
    /// Its projects have resources, members and quotas, stand in directories, and can be deleted.
    /// Any other's can only be disabled.
    Zone,
    /// Quotas of the whole account, by product and region.
    ProductQuotas,
    /// It has quotas of either sort.
    Pressure,
    Tags,
    /// It is called through Tencent's API 2.0.
    Legacy,
}

impl Kind {
    pub fn supports(self, feature: Feature) -> bool {
        use Feature::*;
        let features: &[Feature] = match self {
            Self::TencentPartner => &[Reselling, Vouchers, Balance, Projects],
            Self::TencentCustomer => &[OwnBills, Vouchers, Balance, Link, Projects],
            Self::TencentLegacy => &[Balance, Link, Projects, Legacy],
            Self::TencentEnterprise => &[Link, Projects, Zone, Pressure],
            Self::Kingsoft => &[Link, ProductQuotas, Pressure, Tags],
        };
        features.contains(&feature)
    }

    /// The usual one first. None where there is no choice.
    pub fn signatures(self) -> &'static [Signature] {
        match self {
            Self::TencentLegacy => &[Signature::HmacSha256, Signature::HmacSha1],
            Self::Kingsoft => &[Signature::V4, Signature::V1],
            _ => &[],
        }
    }
}
