use cloud::{
    Keys, Priority,
    tencent::{
        billing::Billing,
        partner::{LineCodes, OwnAccount, OwnGrouping, Partner},
    },
};
use jiff::Timestamp;
use model::{Month, Paging, Permission, Problem, Remedy, VendorFailure};

use super::{Kind, TypedKeys, change::check_change};
use crate::{Desk, Error, FieldProblem, Result, access::Actor, db::sql, own_bills::CostSpan};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Ability {
    ReadCredit,
    ListCustomers,
    ReadHistory,
    ReadBills,
    CheckBills,
    ReadOwnLines,
    ReadOwnTotals,
    ExploreCosts,
    ReadBalance,
}

#[derive(Debug, Clone, Copy)]
pub enum Tested<'a> {
    New(Kind),
    /// By name.
    Existing(&'a str),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Probe {
    pub ability: Ability,
    pub failure: Option<VendorFailure>,
}

impl Desk {
    /// Tries each kind of read that the desk depends on, and stores nothing. Writes cannot be
    /// tried without doing them. Blank `keys` mean an existing connection's own.
    pub async fn test_connection(
        &self,
        actor: &Actor,
        tested: Tested<'_>,
        endpoint: &str,
        keys: &TypedKeys,
    ) -> Result<Vec<Probe>> {
        actor.require(Permission::ManageConnections)?;
        let (endpoint, keys) = check_change(endpoint, keys)?;
        let kind = match tested {
            Tested::New(kind) => kind,
            Tested::Existing(name) => self.any_connection(actor, name).await?.kind,
        };
        let keys = match (keys, tested) {
            (Some(keys), _) => keys,
            (None, Tested::Existing(name)) => self.stored_keys(actor, name).await?,
            (None, Tested::New(_)) => {
                let required = |field| FieldProblem { field, problem: Problem::Required };
                return Err(Error::Invalid(vec![required("key_id"), required("secret")]));
            }
        };
        let (transport, priority) = (self.transport.clone(), Priority::Person);
        Ok(match kind {
            Kind::TencentPartner => {
                let partner = Partner::new(transport, keys, endpoint, priority);
                probe_partner(&partner, Month::containing(self.now())).await
            }
            Kind::TencentCustomer => {
                let billing =
                    Billing::new(transport.clone(), keys.clone(), endpoint.clone(), priority);
                let account = OwnAccount::new(transport, keys, endpoint, priority);
                probe_customer(&account, &billing, self.now()).await
            }
        })
    }

    async fn stored_keys(&self, actor: &Actor, name: &str) -> Result<Keys> {
        let id = self.any_connection(actor, name).await?.id;
        let sealed: String =
            sql!("SELECT sealed_keys FROM connections WHERE id = ?", id).one(&self.db).await?;
        Ok(self.open_keys(id, &sealed)?)
    }
}

fn would_all_fail(first: &Probe) -> bool {
    first.failure.as_ref().is_some_and(|failure| failure.remedy() != Remedy::GiveUp)
}

async fn probe_customer(account: &OwnAccount, billing: &Billing, now: Timestamp) -> Vec<Probe> {
    let month = Month::containing(now);
    let failure = account.lines(month, LineCodes::default(), Paging::new(1, 1)).await.err();
    let mut probes = vec![Probe { ability: Ability::ReadOwnLines, failure }];
    if would_all_fail(&probes[0]) {
        return probes;
    }
    let (totals, choices, balance) = tokio::join!(
        account.summary(month, &OwnGrouping::Product),
        account.cost_choices(CostSpan::DaysOfOneMonth.ending(month, now), &[]),
        billing.balance(),
    );
    probes.extend([
        Probe { ability: Ability::ReadOwnTotals, failure: totals.err() },
        Probe { ability: Ability::ExploreCosts, failure: choices.err() },
        Probe { ability: Ability::ReadBalance, failure: balance.err() },
    ]);
    probes
}

async fn probe_partner(partner: &Partner, month: Month) -> Vec<Probe> {
    let failure = partner.credit_pool().await.err();
    let mut probes = vec![Probe { ability: Ability::ReadCredit, failure }];
    if would_all_fail(&probes[0]) {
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
        probes.push(Probe {
            ability: Ability::CheckBills,
            failure: partner.bill_total(uin, month).await.err(),
        });
    }
    probes
}
