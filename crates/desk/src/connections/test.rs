use cloud::{Keys, Priority, tencent::partner::Partner};
use model::{Month, Permission, Problem, Remedy, VendorFailure};

use super::{TypedKeys, change::check_change};
use crate::{Desk, Error, FieldProblem, Result, access::Actor, db::sql};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Ability {
    ReadCredit,
    ListCustomers,
    ReadHistory,
    ReadBills,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Probe {
    pub ability: Ability,
    pub failure: Option<VendorFailure>,
}

impl Desk {
    /// Tries each kind of read that the desk depends on, and stores nothing. Writes cannot be
    /// tried without doing them. Blank `keys` mean those stored for `existing`.
    pub async fn test_connection(
        &self,
        actor: &Actor,
        existing: Option<&str>,
        endpoint: &str,
        keys: &TypedKeys,
    ) -> Result<Vec<Probe>> {
        actor.require(Permission::ManageConnections)?;
        let (endpoint, keys) = check_change(endpoint, keys)?;
        let keys = match (keys, existing) {
            (Some(keys), _) => keys,
            (None, Some(name)) => self.stored_keys(actor, name).await?,
            (None, None) => {
                let required = |field| FieldProblem { field, problem: Problem::Required };
                return Err(Error::Invalid(vec![required("key_id"), required("secret")]));
            }
        };
        let partner = Partner::new(self.transport.clone(), keys, endpoint, Priority::Person);
        Ok(probe(&partner, Month::containing(self.now())).await)
    }

    async fn stored_keys(&self, actor: &Actor, name: &str) -> Result<Keys> {
        let id = self.connection(actor, name).await?.id;
        let sealed: String =
            sql!("SELECT sealed_keys FROM connections WHERE id = ?", id).one(&self.db).await?;
        Ok(self.open_keys(id, &sealed)?)
    }
}

async fn probe(partner: &Partner, month: Month) -> Vec<Probe> {
    let failure = partner.credit_pool().await.err();
    let would_all_fail = failure.as_ref().is_some_and(|failure| failure.remedy() != Remedy::GiveUp);
    let mut probes = vec![Probe { ability: Ability::ReadCredit, failure }];
    if would_all_fail {
        return probes;
    }
    let first_customer = partner.first_customer().await;
    probes.push(Probe { ability: Ability::ListCustomers, failure: first_customer.clone().err() });
    if let Ok(Some(uin)) = first_customer {
        probes.push(Probe {
            ability: Ability::ReadHistory,
            failure: partner.allocation_history(uin).await.err(),
        });
        probes.push(Probe {
            ability: Ability::ReadBills,
            failure: partner.bill(uin, month).next().await.err(),
        });
    }
    probes
}
