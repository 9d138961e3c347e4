use access::prelude::*;
use cloud::{Access, Priority};
use platform::FieldProblem;

use crate::{
    ConnectionDesk, Kind, Probe, TypedKeys, TypedRoute, change::check_change, probes::probe,
};

#[derive(Debug, Clone, Copy)]
pub enum Tested<'a> {
    New(Kind),
    /// By name.
    Existing(&'a str),
}

impl ConnectionDesk {
    /// Tries each kind of read that the desk depends on, and stores nothing. Writes cannot be
    /// tried without doing them. Blank `keys` mean an existing connection's own.
    pub async fn test_connection(
        &self,
        actor: &Actor,
        tested: Tested<'_>,
        route: &TypedRoute,
        keys: &TypedKeys,
    ) -> Result<Vec<Probe>> {
        actor.require(Permission::ManageConnections)?;
        actor.require_confirmed()?;
        let (kind, stored_id) = match tested {
            Tested::New(kind) => (kind, None),
            Tested::Existing(name) => self
                .any_connection(actor, name)
                .await
                .map(|stored| (stored.kind, Some(stored.id)))?,
        };
        let ((route, keys), priority) = (check_change(kind, route, keys)?, Priority::Person);
        let keys = match (keys, stored_id) {
            (Some(keys), _) => keys,
            (None, Some(id)) => self.stored_keys(id).await?,
            (None, None) => {
                let required = |field| FieldProblem { field, problem: Problem::Required };
                return Err(Error::Invalid(vec![required("key_id"), required("secret")]));
            }
        };
        let access = Access { transport: self.transport.clone(), keys, route, priority };
        Ok(Box::pin(probe(kind, access, self.now())).await)
    }
}
