//! The billing service, which any account may ask about itself.

use model::{Amount, Uin};
use serde_json::json;

use super::{
    client::{Client, Service},
    legacy,
};
use crate::{
    Access, Result,
    record::{Decoded, Record, Unreadable},
    transport::Action,
};

pub(super) const SERVICE: Service = Service::public("billing", "2018-07-09");
const ACCOUNT_BALANCE: Action = Action::read("DescribeAccountBalance", 20);

/// What an account itself can still spend, in US dollars.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Balance {
    /// The account that the key belongs to. API 2.0 does not name it.
    pub uin: Option<Uin>,
    pub available: Amount,
    pub credit_limit: Option<Amount>,
    pub credit_available: Option<Amount>,
    pub frozen: Option<Amount>,
    pub overdue: Option<Amount>,
}

#[derive(Clone)]
pub struct Billing(Api);

#[derive(Clone)]
enum Api {
    Current(Client),
    Legacy(legacy::Client),
}

impl Billing {
    pub fn new(access: Access) -> Self {
        Self(Api::Current(Client { access, service: SERVICE }))
    }

    /// Asks through API 2.0, which gives only what is available.
    pub fn legacy(access: Access) -> Self {
        Self(Api::Legacy(legacy::Client { access }))
    }

    pub async fn balance(&self) -> Result<Balance> {
        match &self.0 {
            Api::Current(client) => client.call(ACCOUNT_BALANCE, &json!({})).await?.decode(balance),
            Api::Legacy(client) => client.balance().await,
        }
    }
}

fn balance(reply: &Record) -> Decoded<Balance> {
    // `Balance` is the same figure without its part of a cent.
    let available = cents(reply, "RealBalance")?.or(cents(reply, "Balance")?);
    Ok(Balance {
        uin: Some(reply.uin("Uin")?),
        available: available.ok_or_else(|| Unreadable::field("Balance", "given"))?,
        credit_limit: cents(reply, "CreditAmount")?,
        credit_available: cents(reply, "RealCreditBalance")?.or(cents(reply, "CreditBalance")?),
        frozen: cents(reply, "FreezeAmount")?,
        overdue: cents(reply, "OweAmount")?,
    })
}

/// Moves the point in the text, since a large limit in cents would be out of an amount's range.
pub(super) fn cents(reply: &Record, name: &str) -> Decoded<Option<Amount>> {
    let text = reply.text(name);
    let number = text.trim();
    if matches!(number, "" | "-") {
        return Ok(None);
    }
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let dollars = exponent.parse::<i32>().ok().and_then(|exponent| {
        format!("{digits}e{}", exponent.checked_sub(2)?).parse::<Amount>().ok()
    });
    dollars.map(Some).ok_or_else(|| Unreadable::field(name, "an amount"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available(fields: &str) -> Decoded<String> {
        let reply = serde_json::from_str(&format!(r#"{{"Uin": 7, {fields}}}"#)).unwrap();
        balance(&reply).map(|balance| balance.available.to_string())
    }

    #[test]
    fn cents_become_dollars_exactly_in_every_spelling() {
        for (fields, dollars) in [
            (r#""Balance": 12345, "RealBalance": 12345.678901"#, "123.45678901"),
            (r#""Balance": "-5", "RealBalance": null"#, "-0.05"),
            (r#""RealBalance": 1.0E10"#, "100000000.00"),
            (r#""RealBalance": 9000000000000.000001"#, "90000000000.00000001"),
        ] {
            assert_eq!(available(fields).unwrap(), dollars);
        }
    }

    #[test]
    fn a_missing_or_garbled_balance_is_not_zero() {
        assert_eq!(available(r#""OweAmount": 0"#), Err(Unreadable::field("Balance", "given")));
        assert_eq!(
            available(r#""Balance": "1,5""#),
            Err(Unreadable::field("Balance", "an amount"))
        );
    }
}
