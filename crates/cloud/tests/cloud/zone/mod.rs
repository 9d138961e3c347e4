//! A Tencent enterprise zone.

mod directories;
mod members;
mod odd_replies;
mod projects;
mod quotas;
mod resources;

use cloud::projects::Group;
use model::Uin;

pub const STOREFRONT: &str = "pr-1";
pub const ANALYTICS: &str = "pr-2";
/// Its quota of machines is used up.
pub const PAYMENTS: &str = "pr-3";
/// Holds nothing, and is in no directory.
pub const SPARE: &str = "pr-5";
/// Holds Analytics, and a directory that holds Storefront.
pub const RETAIL: &str = "org-1";
pub const ARCHIVE: &str = "org-6";

/// Each with a policy that it offers, and another. Only `ops-lead` is a member of both.
const GROUPS: [(Group<'_>, &str, &str); 2] = [
    (Group::Project(STOREFRONT), "ReadOnly", "ProjectAdmin"),
    (Group::Directory(RETAIL), "DirectoryReadOnly", "DirectoryAdmin"),
];

pub fn person(name: &str) -> Uin {
    let people =
        ["ops-lead", "web-deploy", "data-team", "finance-audit", "night-shift", "contractor"];
    let (_, number) =
        people.into_iter().zip(100_000_000_001..).find(|(one, _)| *one == name).unwrap();
    Uin::new(number).unwrap()
}
