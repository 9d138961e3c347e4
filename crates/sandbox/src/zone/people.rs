//! The tenant's users, and the policies that they hold in a project or a directory.

use std::collections::BTreeMap;

use jiff::Timestamp;

use crate::books::PARTNER_UIN;

pub struct Person {
    pub uin: i64,
    pub name: &'static str,
    /// Can be granted nothing, so that a batch has a way to fail in part.
    pub suspended: bool,
}

const fn active(uin: i64, name: &'static str) -> Person {
    Person { uin, name, suspended: false }
}

/// The tenant's own account, which the partner key acts as. It is a member of nothing.
pub const ADMINISTRATOR: &Person = &active(PARTNER_UIN, "admin");
/// Whom the customer key acts as.
pub const RESTRICTED_PERSON: &Person = &PEOPLE[1];

pub const PEOPLE: &[Person] = &[
    active(100_000_000_001, "ops-lead"),
    active(100_000_000_002, "web-deploy"),
    active(100_000_000_003, "data-team"),
    active(100_000_000_004, "finance-audit"),
    active(100_000_000_005, "night-shift"),
    Person { uin: 100_000_000_006, name: "contractor", suspended: true },
];

#[derive(PartialEq, Eq)]
pub struct Policy {
    pub id: i64,
    pub name: &'static str,
    pub description: &'static str,
}

pub const PROJECT_POLICIES: &[Policy] = &[
    Policy { id: 1, name: "ProjectAdmin", description: "Manages the project and its members" },
    Policy { id: 2, name: "ResourceManager", description: "Moves resources in and out" },
    Policy { id: 3, name: "ReadOnly", description: "Sees the project" },
];

pub const DIRECTORY_POLICIES: &[Policy] = &[
    Policy { id: 4, name: "DirectoryAdmin", description: "Manages the directory" },
    Policy { id: 5, name: "DirectoryReadOnly", description: "Sees the directory" },
];

pub struct Member {
    pub policies: Vec<&'static Policy>,
    pub joined_at: Timestamp,
}

/// By UIN.
#[derive(Default)]
pub struct Members(BTreeMap<i64, Member>);

impl Members {
    pub fn get(&self, uin: i64) -> Option<&Member> {
        self.0.get(&uin)
    }

    pub fn get_mut(&mut self, uin: i64) -> Option<&mut Member> {
        self.0.get_mut(&uin)
    }

    /// Adds to what the person holds, and makes them a member if they were not.
    pub fn grant(&mut self, uin: i64, policy: &'static Policy, now: Timestamp) {
        let member = self.0.entry(uin).or_insert(Member { policies: Vec::new(), joined_at: now });
        if !member.policies.contains(&policy) {
            member.policies.push(policy);
        }
    }

    /// False if the person was no member.
    pub fn remove(&mut self, uin: i64) -> bool {
        self.0.remove(&uin).is_some()
    }
}
