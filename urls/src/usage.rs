use model::{Month, Uin};
use usage::bills::{LineFilter, LineKey};

use crate::{route::routes, with};

routes! {
    latest_bills(connection: &str) = "/c/{connection}/bills", Read in Bills;
    backfill(connection: &str) = "/c/{connection}/bills/backfill", ManageConnections in Bills;
    bills(connection: &str, month: Month) = "/c/{connection}/bills/{month}", Read in Bills;
    all_bill_lines(connection: &str, month: Month) = "/c/{connection}/bills/{month}/lines", Read in Bills;
    bill_line(connection: &str, month: Month, line: LineKey) =
        "/c/{connection}/bills/{month}/lines/{line}", Read in Bills;
    all_bill_checks(connection: &str, month: Month) = "/c/{connection}/bills/{month}/checks", Read in Bills;
    all_bill_files(connection: &str, month: Month) = "/c/{connection}/bills/{month}/files", Read in Bills;
    bill(connection: &str, month: Month, uin: Uin) = "/c/{connection}/bills/{month}/{uin}", Read in Bills;
    vendor_figures(connection: &str, month: Month, uin: Uin) =
        "/c/{connection}/bills/{month}/{uin}/vendor", Read in Bills;
    latest_own_bills(connection: &str) = "/c/{connection}/own-bills", Read in OwnBills;
    own_bills(connection: &str, month: Month) = "/c/{connection}/own-bills/{month}", Read in OwnBills;
    own_lines(connection: &str, month: Month) = "/c/{connection}/own-bills/{month}/lines", Read in OwnBills;
    own_files(connection: &str, month: Month) = "/c/{connection}/own-bills/{month}/files", Read in OwnBills;
    costs(connection: &str) = "/c/{connection}/costs", Read in Costs;
    vouchers(connection: &str) = "/c/{connection}/vouchers", Read in Vouchers;
    voucher(connection: &str, id: &str) = "/c/{connection}/vouchers/{id}", Read in Vouchers;
    customer_vouchers(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/vouchers", Read in Vouchers;
    discounts(connection: &str) = "/c/{connection}/discounts", Read in Discounts;
}

/// Stands for the group of lines that have no name, since an empty parameter means no filter.
pub const UNNAMED_GROUP: &str = "(none)";

pub fn bill_summary(connection: &str, month: Month, filter: &LineFilter) -> String {
    let whose = filter.customer.map(|uin| bill(connection, month, uin));
    with_groups(whose.unwrap_or_else(|| bills(connection, month)), filter)
}

pub fn bill_lines(connection: &str, month: Month, filter: &LineFilter) -> String {
    with_groups(of_customer(all_bill_lines(connection, month), filter.customer), filter)
}

pub fn bill_checks(connection: &str, month: Month, customer: Option<Uin>) -> String {
    of_customer(all_bill_checks(connection, month), customer)
}

pub fn bill_files(connection: &str, month: Month, customer: Option<Uin>) -> String {
    of_customer(all_bill_files(connection, month), customer)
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
