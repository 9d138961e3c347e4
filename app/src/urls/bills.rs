//! The addresses of a month's bills. A filter's groups are query parameters named after their dimension.

use model::{Month, Uin};
use usage::bills::{LineFilter, LineKey};

use super::{overview, with};

/// Stands for the group of lines that have no name, since an empty parameter means no filter.
pub const UNNAMED_GROUP: &str = "(none)";

pub fn latest_bills(connection: &str) -> String {
    format!("{}/bills", overview(connection))
}

pub fn backfill(connection: &str) -> String {
    format!("{}/backfill", latest_bills(connection))
}

pub fn bills(connection: &str, month: Month) -> String {
    format!("{}/{month}", latest_bills(connection))
}

pub fn bill(connection: &str, month: Month, uin: Uin) -> String {
    format!("{}/{uin}", bills(connection, month))
}

pub fn bill_summary(connection: &str, month: Month, filter: &LineFilter) -> String {
    let whose = filter.customer.map(|uin| bill(connection, month, uin));
    with_groups(whose.unwrap_or_else(|| bills(connection, month)), filter)
}

pub fn bill_lines(connection: &str, month: Month, filter: &LineFilter) -> String {
    with_groups(of_customer(format!("{}/lines", bills(connection, month)), filter.customer), filter)
}

pub fn bill_line(connection: &str, month: Month, key: LineKey) -> String {
    format!("{}/lines/{key}", bills(connection, month))
}

pub fn bill_checks(connection: &str, month: Month, customer: Option<Uin>) -> String {
    of_customer(format!("{}/checks", bills(connection, month)), customer)
}

pub fn vendor_figures(connection: &str, month: Month, uin: Uin) -> String {
    format!("{}/vendor", bill(connection, month, uin))
}

pub fn bill_files(connection: &str, month: Month, customer: Option<Uin>) -> String {
    of_customer(format!("{}/files", bills(connection, month)), customer)
}

pub fn latest_own_bills(connection: &str) -> String {
    format!("{}/own-bills", overview(connection))
}

pub fn own_bills(connection: &str, month: Month) -> String {
    format!("{}/{month}", latest_own_bills(connection))
}

pub fn own_lines(connection: &str, month: Month) -> String {
    format!("{}/lines", own_bills(connection, month))
}

pub fn own_files(connection: &str, month: Month) -> String {
    format!("{}/files", own_bills(connection, month))
}

pub fn costs(connection: &str) -> String {
    format!("{}/costs", overview(connection))
}

pub fn group_value(name: &str) -> &str {
    if name.is_empty() { UNNAMED_GROUP } else { name }
}

pub fn of_customer(url: String, customer: Option<Uin>) -> String {
    with(&url, "customer", &customer.map(|uin| uin.to_string()).unwrap_or_default())
}

fn with_groups(url: String, filter: &LineFilter) -> String {
    filter.groups.iter().fold(url, |url, (by, name)| with(&url, by.into(), group_value(name)))
}
