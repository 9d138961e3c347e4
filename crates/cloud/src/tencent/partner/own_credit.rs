//! A customer's credit, as that customer's own key reads it.

use model::Amount;
use serde_json::json;

use super::{OwnAccount, SUSPENDED};
use crate::{
    Result,
    record::{Decoded, Record},
    transport::Action,
};

pub(super) const BILLING_QUOTA: Action = Action::read("QueryCustomerBillingQuota", 5);
pub(super) const WITHDRAWN_QUOTA: Action = Action::read("QueryCreditQuota", 200);

/// In US dollars. The withdrawn action documents no field, so any may be missing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BillingQuota {
    pub total: Option<Amount>,
    pub remaining: Option<Amount>,
    pub vouchers: Option<Amount>,
    pub frozen_prepaid: Option<Amount>,
    pub frozen_postpaid: Option<Amount>,
    pub is_suspended: bool,
}

impl BillingQuota {
    /// Prepaid and postpaid together. `None` if the vendor gives neither.
    pub fn frozen(&self) -> Option<Amount> {
        match (self.frozen_prepaid, self.frozen_postpaid) {
            (Some(prepaid), Some(postpaid)) => prepaid.checked_add(postpaid).ok(),
            (prepaid, postpaid) => prepaid.or(postpaid),
        }
    }
}

impl OwnAccount {
    pub async fn billing_quota(&self) -> Result<BillingQuota> {
        let (client, nothing) = (&self.0.0, json!({}));
        let reply = match client.call(BILLING_QUOTA, &nothing).await {
            Err(failure) if failure.code.as_deref() == Some("InvalidAction") => {
                client.call(WITHDRAWN_QUOTA, &nothing).await
            }
            answer => answer,
        };
        reply?.decode(|fields| billing_quota(fields.object("Data")?.as_ref().unwrap_or(fields)))
    }
}

fn billing_quota(fields: &Record) -> Decoded<BillingQuota> {
    Ok(BillingQuota {
        total: fields.amount("TotalCredit")?,
        remaining: fields.amount("RemainingCredit")?,
        vouchers: fields.amount("RemainingVoucher")?,
        frozen_prepaid: fields.amount("PrepayFrozen")?,
        frozen_postpaid: fields.amount("PostpayFrozen")?,
        is_suspended: fields.integer("Force") == Some(SUSPENDED),
    })
}
