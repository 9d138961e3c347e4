//! Every address that a page links to. `routes` lists the same ones as patterns.

mod access;
mod bills;
mod closing;
mod partner;
mod projects;

pub use access::*;
pub use bills::*;
pub use closing::*;
use credit::{
    allocations::{Allocation, Direction},
    thresholds::Scope,
};
use model::{Tier, Uin};
pub use partner::*;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
pub use projects::*;
use workflow::alerts::Medium;

pub const HOME: &str = "/";
pub const SEARCH: &str = "/search";
pub const APPROVALS: &str = "/approvals";
pub const ATTENTION: &str = "/attention";
pub const ALERTS: &str = "/alerts";
pub const PRESSURE: &str = "/pressure";
pub const SETTINGS: &str = "/settings";
pub const COMPANY: &str = "/settings/company";
pub const POLICY: &str = "/settings/approvals";
pub const MAIL_SERVER: &str = "/settings/mail";
pub const RESTORE: &str = "/settings/restore";
pub const STATUS: &str = "/status";
pub const AUDIT: &str = "/audit";
pub const CONNECTIONS: &str = "/connections";
pub const NEW_CONNECTION: &str = "/connections/new";

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

pub fn segment(name: &str) -> String {
    utf8_percent_encode(name, RESERVED).to_string()
}

pub fn search(words: &str) -> String {
    with(SEARCH, "q", words)
}

pub fn overview(connection: &str) -> String {
    format!("/c/{}", segment(connection))
}

pub fn customers(connection: &str) -> String {
    format!("{}/customers", overview(connection))
}

pub fn customer(connection: &str, uin: Uin) -> String {
    format!("{}/{uin}", customers(connection))
}

pub fn edit_remark(connection: &str, uin: Uin) -> String {
    with(&customer(connection, uin), "edit", "remark")
}

pub fn move_credit(connection: &str, tier: Tier, uin: Uin, direction: Direction) -> String {
    let act = if direction == Direction::Reclaim { "reclaim" } else { "allocate" };
    format!("{}/{act}", account(connection, tier, uin))
}

/// Its account's page, following it to its end.
pub fn allocation(connection: &str, one: &Allocation) -> String {
    with(&account(connection, one.tier, one.uin), "allocation", &one.id)
}

pub fn settle(connection: &str, allocation_id: &str) -> String {
    format!("{}/allocations/{}/settle", overview(connection), segment(allocation_id))
}

pub fn approval(id: &str) -> String {
    format!("{APPROVALS}/{}", segment(id))
}

pub fn batches(connection: &str) -> String {
    format!("{}/batches", overview(connection))
}

pub fn new_batch(connection: &str) -> String {
    format!("{}/new", batches(connection))
}

pub fn batch_template(connection: &str) -> String {
    format!("{}/template", batches(connection))
}

pub fn batch(connection: &str, id: &str) -> String {
    format!("{}/{}", batches(connection), segment(id))
}

pub fn stop_batch(connection: &str, id: &str) -> String {
    format!("{}/stop", batch(connection, id))
}

pub fn top_ups(connection: &str) -> String {
    format!("{}/top-ups", overview(connection))
}

pub fn top_up_rule(connection: &str, uin: Uin) -> String {
    format!("{}/top-up", customer(connection, uin))
}

pub fn thresholds(connection: &str, scope: Scope) -> String {
    format!("{}/thresholds/{scope}", overview(connection))
}

pub fn new_channel(medium: Medium) -> String {
    format!("{SETTINGS}/channels/new/{medium}")
}

pub fn edit_channel(id: i64) -> String {
    format!("{SETTINGS}/channels/{id}/edit")
}

pub fn remove_channel(id: i64) -> String {
    format!("{SETTINGS}/channels/{id}/remove")
}

pub fn check_connection(name: &str) -> String {
    format!("{CONNECTIONS}/{}/check", segment(name))
}

pub fn edit_connection(name: &str) -> String {
    format!("{CONNECTIONS}/{}/edit", segment(name))
}

pub fn link_connection(name: &str) -> String {
    format!("{CONNECTIONS}/{}/link", segment(name))
}

pub fn archive_connection(name: &str) -> String {
    format!("{CONNECTIONS}/{}/archive", segment(name))
}

pub fn remove_connection(name: &str) -> String {
    format!("{CONNECTIONS}/{}/remove", segment(name))
}

/// The file of every row of one table on the page at `url`.
pub fn export(url: &str, table: &str, format: &str) -> String {
    with(&with(&with(url, "page", ""), "export", table), "format", format)
}

/// `url` with one query parameter set, or removed if `value` is empty.
pub fn with(url: &str, name: &str, value: &str) -> String {
    let mut pairs = query_of(url);
    pairs.retain(|(existing, _)| existing != name);
    pairs.push((name.to_owned(), value.to_owned()));
    with_query(url, pairs)
}

/// `url` with more query parameters, which may repeat a name.
pub fn adding(url: &str, more: Vec<(String, String)>) -> String {
    with_query(url, [query_of(url), more].concat())
}

fn with_query(url: &str, mut pairs: Vec<(String, String)>) -> String {
    pairs.retain(|(_, value)| !value.is_empty());
    match serde_urlencoded::to_string(pairs).unwrap_or_default().as_str() {
        "" => path_of(url).to_owned(),
        query => format!("{}?{query}", path_of(url)),
    }
}

pub fn path_of(url: &str) -> &str {
    url.split_once('?').map_or(url, |(path, _)| path)
}

pub fn query_of(url: &str) -> Vec<(String, String)> {
    let query = url.split_once('?').map_or("", |(_, query)| query);
    serde_urlencoded::from_str(query).unwrap_or_default()
}

/// An address that a request named, if it stays on this site. Otherwise the home page.
pub fn local(named: &str) -> &str {
    let is_local = named.starts_with('/')
        && !named.starts_with("//")
        && named.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    if is_local { named } else { HOME }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_address_cannot_lead_off_the_site() {
        assert_eq!(local("/c/main/customers?q=a%20b"), "/c/main/customers?q=a%20b");
        for elsewhere in ["https://x.example", "//x.example", "/\\x.example", "/\t/x.example", ""] {
            assert_eq!(local(elsewhere), HOME, "{elsewhere:?}");
        }
    }

    #[test]
    fn a_parameter_is_replaced_escaped_or_removed() {
        assert_eq!(with("/a?q=1&page=2", "q", "x&y=云"), "/a?page=2&q=x%26y%3D%E4%BA%91");
        assert_eq!(with("/a?page=2", "page", ""), "/a");
    }
}
