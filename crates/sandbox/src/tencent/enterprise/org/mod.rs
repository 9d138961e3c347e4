//! The service for an enterprise zone's directories.

mod contents;
mod members;
mod tree;

use crate::tencent::action::Service;

const LISTING: &[&str] = &["OrgId", "PageNumber", "PageSize", "Filter"];

pub const SERVICE: Service = Service {
    name: "org",
    version: "2021-10-01",
    actions: &[tree::ACTIONS, contents::ACTIONS, members::ACTIONS],
};
