//! The billing service, where an account reads its own balance, and a partner its own bill.

mod balance;
mod cost_line;
mod costs;

pub use self::balance::available_cents;
use super::action::{Action, Service};
use crate::keys::Role;

pub const SERVICE: Service =
    Service { name: "billing", version: "2018-07-09", actions: &[ACTIONS] };

const ACTIONS: &[Action] = &[
    Action::open("DescribeAccountBalance", &["TempCredit"], balance::describe_account_balance),
    Action {
        name: "DescribeBillDetail",
        per_second: 5,
        roles: &[Role::Partner],
        parameters: &["Month", "Offset", "Limit", "NeedRecordNum", "Context"],
        handler: costs::describe_bill_detail,
    },
];
