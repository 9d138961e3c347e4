//! Reads a name and a role from what the provider says.

use model::Role;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// Every claim that the standard does not name.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct OtherClaims {
    #[serde(flatten)]
    all: Map<String, Value>,
}

impl openidconnect::AdditionalClaims for OtherClaims {}

#[derive(Debug, Clone)]
pub struct RoleRule {
    /// Dots lead into objects, unless a claim has this very name.
    pub claim: String,
    /// No value means anything by itself, since a provider's "admin" may be some other system's.
    pub values: Vec<(String, Role)>,
}

impl RoleRule {
    pub(crate) fn find<'a>(&self, claims: &'a Value) -> Option<&'a Value> {
        let nested = || self.claim.split('.').try_fold(claims, |within, name| within.get(name));
        claims.get(&self.claim).or_else(nested)
    }

    /// The highest that applies.
    pub(crate) fn role_in(&self, claims: &Value) -> Option<Role> {
        let found = self.find(claims)?;
        let held = found.as_array().map_or(std::slice::from_ref(found), Vec::as_slice);
        let applying = self.values.iter().filter(|(value, _)| held.iter().any(|one| one == value));
        applying.map(|&(_, role)| role).max()
    }
}

pub(crate) fn names_in(claims: &Value) -> Vec<String> {
    let found = ["preferred_username", "email"].map(|name| claims.get(name)?.as_str());
    found.into_iter().flatten().map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_highest_mapped_value_wins_and_an_unmapped_one_gives_nothing() {
        let values = vec![("clerks".to_owned(), Role::Finance), ("all".to_owned(), Role::Viewer)];
        for (claim, claims, role) in [
            ("groups", json!({ "groups": ["all", "clerks", 7] }), Some(Role::Finance)),
            ("groups", json!({ "groups": "all" }), Some(Role::Viewer)),
            ("groups", json!({ "groups": ["admin", "Clerks"] }), None),
            ("groups", json!({ "groups": { "clerks": true } }), None),
            ("groups", json!({ "roles": ["clerks"] }), None),
            ("realm.roles", json!({ "realm": { "roles": ["clerks"] } }), Some(Role::Finance)),
            ("https://a.example/r", json!({ "https://a.example/r": ["all"] }), Some(Role::Viewer)),
        ] {
            let rule = RoleRule { claim: claim.to_owned(), values: values.clone() };
            assert_eq!(rule.role_in(&claims), role, "{claims}");
        }
    }
}
