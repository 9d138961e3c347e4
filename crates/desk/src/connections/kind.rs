//! The kinds of vendor account, and what each can do.

use crate::db::stored_as_text;

/// Connections are listed in this order.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
    strum::EnumIter,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Kind {
    TencentPartner,
    TencentCustomer,
}
stored_as_text!(Kind);

/// Operations, workers and pages ask for one of these, never for a kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    /// Customers, their credit and their bills.
    Reselling,
    /// The account's own bills, and its link to a partner's customer.
    OwnBills,
    Balance,
}

impl Kind {
    pub fn supports(self, feature: Feature) -> bool {
        let features: &[Feature] = match self {
            Self::TencentPartner => &[Feature::Reselling, Feature::Balance],
            Self::TencentCustomer => &[Feature::OwnBills, Feature::Balance],
        };
        features.contains(&feature)
    }
}
