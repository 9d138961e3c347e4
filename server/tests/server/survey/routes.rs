use std::{collections::BTreeSet, fmt};

use reqwest::Method;

use crate::harness::{Running, client};

pub const ROLES: [&str; 4] = ["viewer", "finance", "approver", "admin"];
/// They serve only files that were built in, and a refusal.
const WITHOUT_DATA: [&str; 2] = ["/assets/", "/api/{*unknown}"];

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

/// The paths are in the router's own description, and each says which methods it takes.
pub async fn served(server: &Running) -> BTreeSet<String> {
    let log = server.log();
    let described = log.lines().find(|line| line.contains("serving Router")).unwrap();
    let paths = described.split_once("Node { paths: {").unwrap().1.split_once("\"}").unwrap().0;
    let paths = paths.split('"').skip(1).step_by(2);
    let mut served = BTreeSet::new();
    let is_fallback = |path: &str| path.contains("__private__axum");
    for path in paths.filter(|path| {
        !is_fallback(path) && !WITHOUT_DATA.iter().any(|start| path.starts_with(start))
    }) {
        let url = format!("{}{}", server.url, path.replace(['{', '}'], "-"));
        let reply = client().request(Method::OPTIONS, url).send().await.unwrap();
        let allowed = reply.headers().get("allow").expect(path).to_str().unwrap();
        let methods = allowed.split(',').filter(|method| *method != "HEAD");
        served.extend(methods.map(|method| format!("{method} {path}")));
    }
    served
}
