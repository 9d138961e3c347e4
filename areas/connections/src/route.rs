//! Where a connection's calls go, and how they are signed.

use access::prelude::*;
use cloud::{Endpoint, Route};
use platform::form::Form;
use serde::Deserialize;

use crate::{ConnectionProblem, Feature, Kind};

/// Each is blank for what the vendor usually has.
#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedRoute {
    pub endpoint: String,
    #[serde(default)]
    pub root_domain: String,
    #[serde(default)]
    pub signature: String,
}

impl TypedRoute {
    pub fn to(endpoint: &str) -> Self {
        Self { endpoint: endpoint.to_owned(), ..Self::default() }
    }

    pub(super) fn check(&self, kind: Kind, checks: &mut Checks) -> Option<Route> {
        let endpoint = input::unless_blank(&self.endpoint, Endpoint::typed);
        let root_domain = input::unless_blank(&self.root_domain, |typed| {
            if kind.supports(Feature::Zone) {
                typed.parse()
            } else {
                Err(ConnectionProblem::NotForThisKind.into())
            }
        });
        let signature = input::unless_blank(&self.signature, |typed| {
            let signature = input::choice(typed)?;
            kind.signatures()
                .contains(&signature)
                .then_some(signature)
                .ok_or(ConnectionProblem::NotForThisKind.into())
        });
        let endpoint = checks.field(TypedRoute::ENDPOINT, endpoint);
        let root_domain = checks.field(TypedRoute::ROOT_DOMAIN, root_domain);
        let signature = checks.field(TypedRoute::SIGNATURE, signature);
        let signature = signature?.filter(|one| Some(one) != kind.signatures().first());
        Some(Route { endpoint: endpoint?, root_domain: root_domain?, signature })
    }
}

impl From<&Route> for TypedRoute {
    fn from(Route { endpoint, root_domain, signature }: &Route) -> Self {
        Self {
            endpoint: endpoint.as_ref().map(ToString::to_string).unwrap_or_default(),
            root_domain: root_domain.as_ref().map(ToString::to_string).unwrap_or_default(),
            signature: signature.as_ref().map(ToString::to_string).unwrap_or_default(),
        }
    }
}

/// `None` if all of it is as usual.
pub fn describe_route(Route { endpoint, root_domain, signature }: &Route) -> Option<String> {
    let parts = [
        endpoint.as_ref().map(ToString::to_string),
        root_domain.as_ref().map(ToString::to_string),
        signature.map(|signature| signature.to_string()),
    ];
    parts.into_iter().flatten().reduce(|all, part| format!("{all} · {part}"))
}

pub(super) fn route_in(row: &Row) -> Result<Route> {
    Ok(Route {
        endpoint: row.parsed("endpoint")?,
        root_domain: row.parsed("root_domain")?,
        signature: row.parsed("signature")?,
    })
}

/// The values of `endpoint`, `root_domain` and `signature`.
pub(super) fn stored_route(Route { endpoint, root_domain, signature }: &Route) -> Sql {
    sql!(
        "?, ?, ?",
        endpoint.as_ref().map(ToString::to_string),
        root_domain.as_ref().map(ToString::to_string),
        signature.as_ref().map(ToString::to_string),
    )
}
