use credit::{
    allocations::{Allocation, Direction},
    thresholds::Scope,
};
use model::{Tier, Uin};

use crate::{account, route::routes, with};

routes! {
    allocate(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/allocate", MoveCredit in Customers;
    reclaim(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/reclaim", MoveCredit in Customers;
    allocate_pool(connection: &str, uin: Uin) =
        "/c/{connection}/sub-resellers/{uin}/allocate", MoveCredit in SubResellers;
    reclaim_pool(connection: &str, uin: Uin) =
        "/c/{connection}/sub-resellers/{uin}/reclaim", MoveCredit in SubResellers;
    batches(connection: &str) = "/c/{connection}/batches", Read in Batches;
    new_batch(connection: &str) = "/c/{connection}/batches/new", MoveCredit in Batches;
    batch_template(connection: &str) = "/c/{connection}/batches/template", MoveCredit in Batches;
    batch(connection: &str, id: &str) = "/c/{connection}/batches/{id}", Read in Batches;
    stop_batch(connection: &str, id: &str) = "/c/{connection}/batches/{id}/stop", Read in Batches;
    top_ups(connection: &str) = "/c/{connection}/top-ups", Read in TopUps;
    top_up_rule(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/top-up", MoveCredit in Customers;
    APPROVALS = "/approvals", Read in Approvals;
    approval(id: &str) = "/approvals/{id}", Read in Approvals;
    ATTENTION = "/attention", Read in Attention;
    settle(connection: &str, id: &str) = "/c/{connection}/allocations/{id}/settle", Read in Attention;
    thresholds(connection: &str, scope: Scope) = "/c/{connection}/thresholds/{scope}", EditCustomers in Alerts;
    suspend(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/suspend", EditCustomers in Customers;
    resume(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/resume", EditCustomers in Customers;
    onboarding(connection: &str) = "/c/{connection}/onboarding", Read in Onboarding;
    new_customer(connection: &str) = "/c/{connection}/customers/new", EditCustomers in Onboarding;
    sign_up(connection: &str, id: &str) = "/c/{connection}/onboarding/sign-ups/{id}", EditCustomers in Onboarding;
    invite(connection: &str, tier: Tier) = "/c/{connection}/onboarding/invite/{tier}", EditCustomers in Onboarding;
    applicant(connection: &str, tier: Tier, uin: Uin) =
        "/c/{connection}/onboarding/applicants/{tier}/{uin}", Read in Onboarding;
}

pub const SIGN_UP: &str = "sign_up";

/// Its account's page, following it to its end.
pub fn allocation(connection: &str, one: &Allocation) -> String {
    with(&account(connection, one.tier, one.uin), "allocation", &one.id)
}

/// The first step of a sign-up, with what it holds.
pub fn sign_up_details(connection: &str, id: &str) -> String {
    with(&new_customer(connection), SIGN_UP, id)
}

pub fn move_credit(connection: &str, tier: Tier, uin: Uin, direction: Direction) -> String {
    let route = match (tier, direction) {
        (Tier::Customer, Direction::Reclaim) => reclaim,
        (Tier::Customer, _) => allocate,
        (Tier::SubReseller, Direction::Reclaim) => reclaim_pool,
        (Tier::SubReseller, _) => allocate_pool,
    };
    route(connection, uin)
}

pub fn suspension(connection: &str, uin: Uin, suspends: bool) -> String {
    if suspends { suspend(connection, uin) } else { resume(connection, uin) }
}
