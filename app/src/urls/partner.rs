//! Onboarding, suspension, sub-resellers, vouchers and discount policies.

use model::{Tier, Uin};

use super::{customer, customers, overview, segment, with};

pub const SIGN_UP: &str = "sign_up";

pub fn account(connection: &str, tier: Tier, uin: Uin) -> String {
    match tier {
        Tier::Customer => customer(connection, uin),
        Tier::SubReseller => format!("{}/{uin}", sub_resellers(connection)),
    }
}

pub fn sub_resellers(connection: &str) -> String {
    format!("{}/sub-resellers", overview(connection))
}

pub fn suspension(connection: &str, uin: Uin, suspends: bool) -> String {
    format!("{}/{}", customer(connection, uin), if suspends { "suspend" } else { "resume" })
}

pub fn new_note(connection: &str, uin: Uin) -> String {
    format!("{}/notes/new", customer(connection, uin))
}

pub fn onboarding(connection: &str) -> String {
    format!("{}/onboarding", overview(connection))
}

pub fn invite(connection: &str, tier: Tier) -> String {
    format!("{}/invite/{tier}", onboarding(connection))
}

pub fn applicant(connection: &str, tier: Tier, uin: Uin) -> String {
    format!("{}/applicants/{tier}/{uin}", onboarding(connection))
}

pub fn new_customer(connection: &str) -> String {
    format!("{}/new", customers(connection))
}

/// The first step of a sign-up, with what it holds.
pub fn sign_up_details(connection: &str, id: &str) -> String {
    with(&new_customer(connection), SIGN_UP, id)
}

pub fn sign_up(connection: &str, id: &str) -> String {
    format!("{}/sign-ups/{}", onboarding(connection), segment(id))
}

pub fn vouchers(connection: &str) -> String {
    format!("{}/vouchers", overview(connection))
}

pub fn voucher(connection: &str, id: &str) -> String {
    format!("{}/{}", vouchers(connection), segment(id))
}

pub fn customer_vouchers(connection: &str, uin: Uin) -> String {
    format!("{}/vouchers", customer(connection, uin))
}

pub fn discounts(connection: &str) -> String {
    format!("{}/discounts", overview(connection))
}
