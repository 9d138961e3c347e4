//! What the vendor wants, beyond a valid key, before it lets an account call an action.

use super::{
    accounts, applicants, customers, discounts, invitations, own_credit, sub_resellers, vouchers,
};
use crate::transport::Action;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Privilege {
    Allowlist,
    Distributor,
    CustomerKey,
}

const NEEDED: [(Privilege, &[Action]); 3] = [
    (
        Privilege::Allowlist,
        &[
            accounts::CREATE_ACCOUNT,
            applicants::PENDING_CUSTOMERS,
            applicants::DECIDE_CUSTOMER,
            customers::SUSPEND,
            discounts::POLICY_PRODUCTS,
            invitations::INVITE,
            invitations::INVITATIONS,
        ],
    ),
    (
        Privilege::Distributor,
        &[
            applicants::PENDING_SUB_RESELLERS,
            applicants::DECIDE_SUB_RESELLER,
            sub_resellers::SUB_RESELLERS,
            sub_resellers::THEIR_CUSTOMERS,
            sub_resellers::ALLOCATE_POOL,
        ],
    ),
    (
        Privilege::CustomerKey,
        &[
            own_credit::BILLING_QUOTA,
            own_credit::WITHDRAWN_QUOTA,
            vouchers::OWN,
            vouchers::OWN_USES,
        ],
    ),
];

impl Privilege {
    pub fn needed_for(action: &str) -> Option<Self> {
        let lists = |actions: &[Action]| actions.iter().any(|one| one.name == action);
        NEEDED.iter().find(|(_, actions)| lists(actions)).map(|&(privilege, _)| privilege)
    }
}
