//! The calls whose replies are fuzzed: every envelope, and the decoders that feed the mirror.

use cloud::{
    Access, Clock, Keys, Priority, Route, Transport,
    kingsoft::Kingsoft,
    projects::Group,
    tencent::{
        billing::Billing, enterprise::Enterprise, partner::Partner, public_projects::PublicProjects,
    },
};
use jiff::Timestamp;
use model::{Amount, Month, Tier, Uin, VendorFailure};

pub const COUNT: u8 = 22;
pub(crate) const ALLOCATE: u8 = 0;
pub(crate) const BILL_TOTAL: u8 = 1;

/// What was read, as far as there is something to check about it.
#[derive(Default)]
pub struct Heard {
    pub(crate) amount: Option<Amount>,
    pub(crate) times: Vec<Timestamp>,
}

/// On a clock that does not wait before a retry.
pub fn access(endpoint: &str, keys: Keys) -> Access {
    let clock = Clock::starting_at(Timestamp::now());
    let transport = Transport::new(clock, None, Transport::DEFAULT_TIMEOUT).unwrap();
    let route = Route { endpoint: Some(endpoint.parse().unwrap()), ..Route::default() };
    Access { transport, keys, route, priority: Priority::Person }
}

pub async fn make(number: u8, access: &Access, uin: Uin) -> Result<Heard, VendorFailure> {
    let access = || access.clone();
    let (partner, zone, kingsoft) =
        (Partner::new(access()), Enterprise::new(access()), Kingsoft::new(access()));
    let month = Month::containing(Timestamp::now()).previous();
    match number {
        ALLOCATE => partner.allocate(uin, Amount::CENT, "fuzz", Timestamp::MAX).await.map(plain),
        BILL_TOTAL => {
            let amount = Some(partner.bill_total(uin, month).await?);
            Ok(Heard { amount, ..Heard::default() })
        }
        2 => Ok(timed(partner.bill(uin, month).next().await?.unwrap_or_default(), |line| {
            line.settled_at
        })),
        3 => Ok(timed(partner.allocation_history(uin).await?, |entry| entry.at)),
        4 => Ok(timed(partner.customers().await?, |customer| customer.bound_at)),
        5 => partner.all_credit().await.map(plain),
        6 => partner.credit_pool().await.map(plain),
        7 => partner.profiles(&[uin]).await.map(plain),
        8 => partner.sub_resellers().await.map(plain),
        9 => partner.vouchers().await.map(plain),
        10 => partner.spend_by_product(uin, month).await.map(plain),
        11 => partner.applicants(Tier::Customer).await.map(plain),
        12 => Billing::new(access()).balance().await.map(plain),
        13 => Billing::legacy(access()).balance().await.map(plain),
        14 => PublicProjects::new(access()).projects().await.map(plain),
        15 => PublicProjects::legacy(access()).projects().await.map(plain),
        16 => zone.projects("").await.map(plain),
        17 => zone.directories().await.map(plain),
        18 => zone.quotas(Group::Project("pr-1")).await.map(plain),
        19 => zone.members(Group::Project("pr-1")).await.map(plain),
        20 => kingsoft.quotas("KEC").await.map(plain),
        _ => kingsoft.tags("").await.map(plain),
    }
}

fn plain<T>(_: T) -> Heard {
    Heard::default()
}

fn timed<T>(rows: Vec<T>, time: fn(&T) -> Option<Timestamp>) -> Heard {
    Heard { times: rows.iter().filter_map(time).collect(), ..Heard::default() }
}
