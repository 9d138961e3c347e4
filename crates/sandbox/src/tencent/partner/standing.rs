//! Suspending a customer, and the customer's own view of where it stands.

use model::Amount;

use super::{CUSTOMER_ONLY, PARTNER_ONLY, access, lookup};
use crate::{
    Customer, Quirks,
    json::fields,
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        parameters::Parameters,
    },
};

const NORMAL: i64 = 0;
const SUSPENDED: i64 = 2;
const QUOTA_ACTION: &str = "QueryCustomerBillingQuota";
const OLD_QUOTA_ACTION: &str = "QueryCreditQuota";

pub const ACTIONS: &[Action] = &[
    Action {
        name: "ForceQN",
        per_second: 2,
        roles: PARTNER_ONLY,
        parameters: &["ClientUin", "Type"],
        handler: force,
    },
    Action {
        name: QUOTA_ACTION,
        per_second: 5,
        roles: CUSTOMER_ONLY,
        parameters: &["EventId", "ComponentName"],
        handler: query_quota,
    },
    Action {
        name: OLD_QUOTA_ACTION,
        per_second: 200,
        roles: CUSTOMER_ONLY,
        parameters: &[],
        handler: query_quota,
    },
];

/// The vendor has the quota action under one of its two names, and never both.
pub fn absent_action(quirks: &Quirks) -> &'static str {
    if quirks.has_old_quota_action { QUOTA_ACTION } else { OLD_QUOTA_ACTION }
}

pub fn force_code(customer: &Customer) -> i64 {
    if customer.suspended { SUSPENDED } else { NORMAL }
}

fn force(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    access::require_allowlist(context)?;
    let uin = parameters.required_unsigned("ClientUin")?;
    let suspended = match parameters.required_unsigned("Type")? {
        NORMAL => false,
        SUSPENDED => true,
        _ => return Err(Refusal::invalid_value("Type is 0 or 2.")),
    };
    lookup::customer_mut(context.books, uin)?.suspended = suspended;
    // Both are deprecated, but the vendor's model still requires them.
    Ok(fields! { "C": 0, "M": "success" })
}

fn query_quota(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    parameters.optional::<i64>("EventId")?;
    parameters.text("ComponentName")?;
    let customer = context.own_account()?;
    let data = fields! {
        "TotalCredit": customer.credit.total.whole_cents(),
        "RemainingCredit": customer.credit.available.whole_cents(),
        "RemainingVoucher": context.vouchers.balance(customer.uin, context.now).whole_cents(),
        "Force": force_code(customer),
        "PrepayFrozen": Amount::ZERO,
        "PostpayFrozen": Amount::ZERO,
    };
    Ok(fields! { "Data": data })
}
