//! Adds bill lines up, for the actions that answer with sums.

use std::collections::BTreeMap;

use model::Amount;

use super::{BillLine, catalogue::REGIONS, terms};
use crate::json::{Fields, fields};

/// A way to divide a bill.
#[derive(Clone, Copy)]
pub enum Facet<'a> {
    Whole,
    Product,
    SubProduct,
    Component,
    Item,
    Resource,
    Region,
    Zone,
    Project,
    PayMode,
    TransactionType,
    Payer,
    Owner,
    Tag(&'a str),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group {
    pub code: String,
    pub name: String,
}

/// In units of 10⁻⁸, and wide enough for any number of lines.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    pub original: i128,
    pub voucher: i128,
    pub total: i128,
}

/// A group's sum, and its division by something else.
#[derive(Default)]
pub struct Nested<K> {
    pub sum: Sum,
    pub parts: BTreeMap<K, Sum>,
}

impl Facet<'_> {
    pub fn of(self, line: &BillLine) -> Group {
        let coded =
            |code: &str, name: &str| (line.field(code).to_owned(), line.field(name).to_owned());
        let listed = |terms: &[(&str, &str)], field: &str| {
            let name = line.field(field);
            let code = terms.iter().find(|(_, label)| *label == name).map_or("", |(code, _)| code);
            (code.to_owned(), name.to_owned())
        };
        let (code, name) = match self {
            Self::Whole => (String::new(), "default".to_owned()),
            Self::Product => coded("BusinessCode", "ProductName"),
            Self::SubProduct => coded("ProductCode", "SubProductName"),
            Self::Component => coded("ComponentCode", "ComponentType"),
            Self::Item => coded("ItemCode", "ComponentName"),
            Self::Resource => coded("InstanceId", "InstanceName"),
            Self::Zone => coded("AvailabilityZone", "AvailabilityZone"),
            Self::Project => coded("ProjectName", "ProjectName"),
            Self::Payer => coded("PayerAccountId", "PayerAccountId"),
            Self::Owner => coded("OwnerAccountId", "OwnerAccountId"),
            Self::PayMode => listed(terms::BILLING_MODES, "BillingMode"),
            Self::TransactionType => listed(terms::TRANSACTION_TYPES, "TransactionType"),
            Self::Region => {
                let name = line.field("Region");
                let id = REGIONS.iter().position(|region| region.name == name);
                (id.map(|index| (index + 1).to_string()).unwrap_or_default(), name.to_owned())
            }
            Self::Tag(key) => {
                let value =
                    tags(line).find(|(name, _)| *name == key).map_or("", |(_, value)| value);
                (String::new(), value.to_owned())
            }
        };
        // A line that a test wrote may have names only.
        Group { code: if code.is_empty() { name.clone() } else { code }, name }
    }
}

/// Made up from what a resource is for, so that it has the same tags in every month.
pub fn tags(line: &BillLine) -> impl Iterator<Item = (&'static str, &str)> {
    let environment = Some(line.field("ProjectName")).filter(|project| *project != "default");
    let role = line.field("InstanceName").rsplit_once('-').map(|(role, _)| role);
    [("environment", environment), ("role", role)]
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
}

impl Sum {
    /// A cost that is no number counts as zero.
    pub fn add(&mut self, line: &BillLine) {
        let units = |field| i128::from(line.field(field).parse().map_or(0, Amount::units));
        self.original += units("OriginalCost");
        self.voucher += units("VoucherDeduction");
        self.total += units("TotalCost");
    }

    pub fn of(lines: impl Iterator<Item = BillLine>) -> Self {
        let mut sum = Self::default();
        lines.for_each(|line| sum.add(&line));
        sum
    }

    /// The three amounts that every summary has, after the fields that name it.
    pub fn after(self, mut names: Fields) -> Fields {
        names.extend(fields! {
            "OriginalCost": eight_places(self.original),
            "VoucherPayAmount": eight_places(self.voucher),
            "TotalCost": eight_places(self.total),
        });
        names
    }
}

pub fn divide<K: Ord>(
    lines: impl Iterator<Item = BillLine>,
    by: Facet<'_>,
    part_of: impl Fn(&BillLine) -> K,
) -> BTreeMap<Group, Nested<K>> {
    let mut groups = BTreeMap::new();
    for line in lines {
        let empty = || Nested { sum: Sum::default(), parts: BTreeMap::new() };
        let group = groups.entry(by.of(&line)).or_insert_with(empty);
        group.sum.add(&line);
        group.parts.entry(part_of(&line)).or_default().add(&line);
    }
    groups
}

pub fn eight_places(units: i128) -> String {
    let (sign, units) = (if units < 0 { "-" } else { "" }, units.unsigned_abs());
    format!("{sign}{}.{:08}", units / 100_000_000, units % 100_000_000)
}
