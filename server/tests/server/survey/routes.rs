use std::{collections::BTreeSet, fmt};

use reqwest::Method;

use crate::harness::Installation;

pub const ROLES: [&str; 4] = ["viewer", "finance", "approver", "admin"];

#[derive(Clone)]
pub struct Route {
    /// Its place in `ROLES`. `None` is open to anyone.
    pub rank: Option<usize>,
    pub method: Method,
    pub path: &'static str,
    pub notes: Vec<&'static str>,
}

impl Route {
    pub fn is_api(&self) -> bool {
        self.path.starts_with("/api/")
    }

    pub fn has(&self, note: &str) -> bool {
        self.notes.contains(&note)
    }
}

impl fmt::Display for Route {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.method, self.path)
    }
}

pub fn stated() -> Vec<Route> {
    let lines = include_str!("permissions.txt").lines();
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    Vec::from_iter(lines.map(|line| {
        let words = Vec::from_iter(line.split_whitespace());
        let rank = (words[0] != "anyone")
            .then(|| ROLES.iter().position(|role| *role == words[0]).unwrap());
        Route {
            rank,
            method: words[1].parse().unwrap(),
            path: words[2],
            notes: words[3..].to_vec(),
        }
    }))
}

pub async fn served(installation: &Installation) -> BTreeSet<String> {
    installation.run("routes", "").await.succeeded().lines().map(str::to_owned).collect()
}
