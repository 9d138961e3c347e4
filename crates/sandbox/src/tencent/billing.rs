//! The billing service, where any account reads its own balance.

use super::{
    action::{Action, Context, Outcome, Service},
    parameters::Parameters,
};
use crate::{
    bills::sums::eight_places,
    books::PARTNER_UIN,
    json::{Json, fields},
    keys::Role,
};

const UNITS_PER_CENT: i64 = 1_000_000;

pub const SERVICE: Service =
    Service { name: "billing", version: "2018-07-09", actions: &[ACTIONS] };

const ACTIONS: &[Action] = &[Action {
    name: "DescribeAccountBalance",
    per_second: 20,
    roles: &[Role::Partner, Role::Customer],
    parameters: &["TempCredit"],
    handler: describe_account_balance,
}];

/// A partner's balance falls as its customers spend, and not when it allocates credit to them.
fn describe_account_balance(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    parameters.optional::<bool>("TempCredit")?;
    let (uin, limit, available) = match context.role {
        Role::Partner => {
            let (pool, unspent) = (context.books.pool(), context.books.available_to_customers());
            (
                PARTNER_UIN,
                pool.total.units(),
                pool.remaining.units().saturating_add(unspent.units()),
            )
        }
        Role::Customer => {
            let own = context.own_account()?;
            (own.uin.number(), own.credit.total.units(), own.credit.available.units())
        }
    };
    Ok(fields! {
        "Uin": uin,
        "Balance": available / UNITS_PER_CENT,
        "RealBalance": cents(available),
        "CreditAmount": cents(limit),
        "CreditBalance": cents(available),
        "RealCreditBalance": cents(available),
        "OweAmount": cents(available.min(0).saturating_neg()),
        "FreezeAmount": cents(0),
        "CashAccountBalance": cents(0),
        "IncomeIntoAccountBalance": cents(0),
        "PresentAccountBalance": cents(0),
        "IsAllowArrears": false,
        "IsCreditLimited": true,
    })
}

fn cents(units: i64) -> Json {
    let digits = eight_places(i128::from(units) * 100);
    Json::Number(digits.trim_end_matches('0').trim_end_matches('.').to_owned())
}
