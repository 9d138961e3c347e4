//! The few reads by which a connection's form is tested, while a person waits.

use cloud::{
    Access,
    kingsoft::Kingsoft,
    tencent::{
        billing::Billing,
        enterprise::Enterprise,
        partner::{CostRange, LineCodes, OwnAccount, OwnGrouping, Partner},
        public_projects::PublicProjects,
    },
};
use jiff::Timestamp;
use model::{Month, Paging, Remedy, VendorFailure, vendor_time};

use crate::{Ability, Kind};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Probe {
    pub ability: Ability,
    pub failure: Option<VendorFailure>,
}

pub(super) async fn probe(kind: Kind, access: Access, now: Timestamp) -> Vec<Probe> {
    let access = || access.clone();
    match kind {
        Kind::TencentPartner => {
            probe_partner(&Partner::new(access()), Month::containing(now)).await
        }
        Kind::TencentCustomer => {
            probe_customer(&OwnAccount::new(access()), &Billing::new(access()), now).await
        }
        Kind::TencentLegacy => {
            let (projects, billing) = (PublicProjects::legacy(access()), Billing::legacy(access()));
            let first = (Ability::ListProjects, projects.projects());
            probe_two(first, (Ability::ReadBalance, billing.balance())).await
        }
        Kind::TencentEnterprise => {
            let zone = Enterprise::new(access());
            let first = (Ability::ListProjects, zone.projects(""));
            probe_two(first, (Ability::ListDirectories, zone.directories())).await
        }
        Kind::Kingsoft => {
            let account = Kingsoft::new(access());
            let first = (Ability::ListTags, account.tag_keys());
            probe_two(first, (Ability::ListQuotas, account.products())).await
        }
    }
}

async fn probe_two<A, B>(
    first: (Ability, impl Future<Output = Result<A, VendorFailure>>),
    second: (Ability, impl Future<Output = Result<B, VendorFailure>>),
) -> Vec<Probe> {
    let first = Probe { ability: first.0, failure: first.1.await.err() };
    if would_all_fail(&first) {
        return vec![first];
    }
    vec![first, Probe { ability: second.0, failure: second.1.await.err() }]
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
    let (first_day, last_day) = (vendor_time::day(month.starts_at()), vendor_time::day(now));
    let this_month = CostRange { first_day, last_day, is_daily: true };
    let (totals, choices, balance) = tokio::join!(
        account.summary(month, &OwnGrouping::Product),
        account.cost_choices(this_month, &[]),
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
