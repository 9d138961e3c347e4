use jiff::Timestamp;
use model::{Amount, Credit, CreditPool, Tier, Uin};
use serde::{Serialize, Serializer, ser::Error};
use serde_json::{json, value::RawValue};

use super::{PAGE_SIZE, Partner, sub_resellers::ALLOCATE_POOL};
use crate::{
    Result,
    record::{Decoded, Record, Unreadable},
    reply::Reply,
    transport::Action,
};

const PARTNER_CREDIT: Action = Action::read("QueryPartnerCredit", 5);
const DIRECT_CUSTOMERS_CREDIT: Action = Action::read("QueryDirectCustomersCredit", 5);
pub(super) const CREDIT_BY_UIN: Action = Action::read("QueryCreditByUinList", 5);
const HISTORY: Action = Action::read("QueryCreditAllocationHistory", 5);
const ALLOCATE: Action = Action::write("AllocateCustomerCredit", 5);
pub(super) const MAX_UINS_PER_CALL: usize = 50;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Allocated {
    /// The customer's credit afterwards, if the vendor gave it.
    pub credit: Option<Credit>,
    pub request_id: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HistoryEntry {
    pub at: Option<Timestamp>,
    pub operator: String,
    pub amount: Amount,
    pub total_after: Option<Amount>,
    pub remark: String,
}

impl Partner {
    /// Waits until the rate limit lets one allocation go. The result is for making that one call.
    pub async fn turn_to_allocate(&self, tier: Tier) -> Result<Self> {
        let action = if tier == Tier::Customer { ALLOCATE } else { ALLOCATE_POOL };
        self.0.after_waiting(action).await.map(Self)
    }

    pub async fn credit_pool(&self) -> Result<CreditPool> {
        self.0.call(PARTNER_CREDIT, &json!({})).await?.decode(|reply| {
            Ok(CreditPool {
                total: reply.required_amount("TotalCredit")?,
                allocated: reply.required_amount("AllocatedCredit")?,
                remaining: reply.required_amount("RemainingCredit")?,
            })
        })
    }

    /// Every direct customer's credit, in one call.
    pub async fn all_credit(&self) -> Result<Vec<(Uin, Credit)>> {
        Ok(self
            .data(DIRECT_CUSTOMERS_CREDIT, json!({}), credit_row)
            .await?
            .into_iter()
            .flatten()
            .collect())
    }

    pub async fn credit_of(&self, customers: &[Uin]) -> Result<Vec<(Uin, Credit)>> {
        let mut credit = Vec::new();
        for batch in customers.chunks(MAX_UINS_PER_CALL) {
            let uins: Vec<i64> = batch.iter().map(|uin| uin.number()).collect();
            credit.extend(
                self.data(CREDIT_BY_UIN, json!({ "UinList": uins }), credit_row)
                    .await?
                    .into_iter()
                    .flatten(),
            );
        }
        Ok(credit)
    }

    /// Adds `change` to the customer's credit. The vendor has no idempotency token, so a second
    /// call adds it again. It is never signed after `sign_by`, so the caller can tell from when on
    /// a lost request can no longer run.
    pub async fn allocate(
        &self,
        customer: Uin,
        change: Amount,
        remark: &str,
        sign_by: Timestamp,
    ) -> Result<Allocated> {
        #[derive(Serialize)]
        #[serde(rename_all = "PascalCase")]
        struct Parameters<'a> {
            client_uin: i64,
            #[serde(serialize_with = "exact_number")]
            added_credit: Amount,
            remark: &'a str,
        }
        let parameters = Parameters { client_uin: customer.number(), added_credit: change, remark };
        allocated(&self.0.call_by(sign_by, ALLOCATE, &parameters).await?)
    }

    /// The customer's whole history, in no promised order.
    pub async fn allocation_history(&self, customer: Uin) -> Result<Vec<HistoryEntry>> {
        let parameters = json!({ "ClientUin": customer.number(), "PageSize": PAGE_SIZE });
        self.pages(HISTORY, parameters, "History", history_entry).all().await
    }
}

pub(super) fn allocated(reply: &Reply) -> Result<Allocated> {
    reply.decode(|fields| {
        // A reply with no balance at all is too thin to prove that money moved.
        if !fields.has("TotalCredit") && !fields.has("RemainingCredit") {
            return Err(Unreadable::field("TotalCredit", "given"));
        }
        let credit = read_credit(fields, "TotalCredit").ok().flatten();
        Ok(Allocated { credit, request_id: reply.request_id() })
    })
}

pub(super) fn exact_number<S: Serializer>(
    amount: &Amount,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    RawValue::from_string(amount.to_string()).map_err(S::Error::custom)?.serialize(serializer)
}

/// `None` when either figure is blank: unknown credit must not pass for zero.
pub(super) fn read_credit(row: &Record, total_field: &str) -> Decoded<Option<Credit>> {
    let figures = row.amount(total_field)?.zip(row.amount("RemainingCredit")?);
    Ok(figures.map(|(total, available)| Credit { total, available }))
}

fn credit_row(row: &Record) -> Decoded<Option<(Uin, Credit)>> {
    Ok(Some(row.uin("Uin")?).zip(read_credit(row, "TotalCredit")?))
}

fn history_entry(row: &Record) -> Decoded<HistoryEntry> {
    Ok(HistoryEntry {
        at: row.time("AllocatedTime"),
        operator: row.text("Operator"),
        amount: row.amount("Credit")?.unwrap_or_default(),
        total_after: row.amount("AllocatedCredit")?,
        remark: row.text("Remark"),
    })
}
