//! The names of what is synced.

use std::fmt;

use jiff::Timestamp;
use model::{Cause, Month, VendorFailure};
use platform::db::stored_as_text;

use crate::Feature;

/// With the current one.
const RECENT_MONTHS: usize = 4;

pub fn is_recent(month: Month, now: Timestamp) -> bool {
    Month::containing(now).and_earlier().take(RECENT_MONTHS).any(|one| one == month)
}

/// A part of the mirror that is synced as one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The customers with their credit, and the partner's own credit.
    Customers,
    /// Credit alone, which takes only two calls.
    Credit,
    Histories,
    /// With the partner's role, which says whether it can have any.
    SubResellers,
    Vouchers,
    Bills(Month),
    /// Each bill of the month against the vendor's total. Apart, since that is five times slower.
    Checks(Month),
    /// What the partner itself pays for the month.
    Costs(Month),
}

/// What is read in the background. Unlike a [`Part`], it names no month.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum SyncKind {
    Customers,
    Credit,
    Histories,
    Bills,
    BillChecks,
    Costs,
    SubResellers,
    Vouchers,
    Balance,
    Quotas,
}

impl SyncKind {
    /// A key may be kept from some kinds on purpose, which is no failure. Their own pages say so.
    pub fn is_withheld(self, failure: &VendorFailure) -> bool {
        matches!(self, Self::Costs | Self::SubResellers | Self::Vouchers | Self::Balance)
            && failure.cause == Cause::NotPermitted
    }
}

impl Part {
    /// The vendor does not say how long it keeps a bill, so its refusal to check an old one is no failure.
    pub fn is_off_the_record(self, failure: &VendorFailure, now: Timestamp) -> bool {
        matches!(self, Self::Checks(month) if !is_recent(month, now))
            && failure.cause == Cause::Refused
    }

    pub fn kind(self) -> SyncKind {
        match self {
            Self::Customers => SyncKind::Customers,
            Self::Credit => SyncKind::Credit,
            Self::Histories => SyncKind::Histories,
            Self::SubResellers => SyncKind::SubResellers,
            Self::Vouchers => SyncKind::Vouchers,
            Self::Bills(_) => SyncKind::Bills,
            Self::Checks(_) => SyncKind::BillChecks,
            Self::Costs(_) => SyncKind::Costs,
        }
    }

    fn named(name: String) -> Option<Self> {
        let month = name.split_once(' ').and_then(|(_, month)| month.parse().ok());
        Self::all(month).find(|part| part.to_string() == name)
    }

    fn all(month: Option<Month>) -> impl Iterator<Item = Self> {
        let monthly = [Self::Bills, Self::Checks, Self::Costs].into_iter();
        [Self::Customers, Self::Credit, Self::Histories, Self::SubResellers, Self::Vouchers]
            .into_iter()
            .chain(monthly.filter_map(move |part_of| month.map(part_of)))
    }
}

stored_as_text!(Part, Part::to_string, Part::named);

/// The name under which the part's run is stored.
impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Customers => formatter.write_str("customers"),
            Self::Credit => formatter.write_str("credit"),
            Self::Histories => formatter.write_str("histories"),
            Self::SubResellers => formatter.write_str("sub-resellers"),
            Self::Vouchers => formatter.write_str("vouchers"),
            Self::Bills(month) => write!(formatter, "bills {month}"),
            Self::Checks(month) => write!(formatter, "checks {month}"),
            Self::Costs(month) => write!(formatter, "costs {month}"),
        }
    }
}

impl SyncKind {
    pub fn needs(self) -> Feature {
        match self {
            Self::Balance => Feature::Balance,
            Self::Quotas => Feature::Pressure,
            _ => Feature::Reselling,
        }
    }
}
