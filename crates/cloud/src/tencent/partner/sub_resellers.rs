//! A distributor's second-level resellers.

use jiff::Timestamp;
use model::{Amount, Credit, Uin};
use serde::Serialize;
use serde_json::json;

use super::{
    Allocated, PAGE_SIZE, Partner,
    credit::{allocated, exact_number, read_credit},
    only,
};
use crate::{
    Result,
    record::{Decoded, Record},
    transport::Action,
};

pub(super) const SUB_RESELLERS: Action = Action::read("QuerySubAgentsDetailV2", 5);
pub(super) const THEIR_CUSTOMERS: Action = Action::read("QueryT1IndirectCustomersDetail", 5);
pub(super) const ALLOCATE_POOL: Action = Action::write("AllocateCreditPool", 5);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ListedSubReseller {
    pub uin: Uin,
    pub name: String,
    pub email: String,
    pub phone: String,
    pub remark: String,
    pub customers: Option<i64>,
    pub bound_at: Option<Timestamp>,
    pub credit: Option<Credit>,
    pub voucher_total: Option<Amount>,
    pub voucher_remaining: Option<Amount>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct IndirectCustomer {
    pub uin: Uin,
    pub name: String,
    pub bound_at: Option<Timestamp>,
}

impl Partner {
    pub async fn sub_resellers(&self) -> Result<Vec<ListedSubReseller>> {
        let pages = self.pages(SUB_RESELLERS, json!({ "PageSize": PAGE_SIZE }), "Data", listed);
        pages.all_distinct(|one| one.uin).await
    }

    pub async fn sub_reseller(&self, uin: Uin) -> Result<Option<ListedSubReseller>> {
        let found = self.data(SUB_RESELLERS, only("SubAgentUin", uin), listed).await?;
        Ok(found.into_iter().find(|one| one.uin == uin))
    }

    pub async fn indirect_customers(&self, sub_reseller: Uin) -> Result<Vec<IndirectCustomer>> {
        let parameters = json!({ "SubAgentUin": sub_reseller.number(), "PageSize": PAGE_SIZE });
        let pages = self.pages(THEIR_CUSTOMERS, parameters, "Data", |row| {
            let uin = row.uin("ClientUin")?;
            let (name, bound_at) = (row.name_or("ClientName", uin), row.time("ClientBindTime"));
            Ok(IndirectCustomer { uin, name, bound_at })
        });
        pages.all_distinct(|one| one.uin).await
    }

    /// As [`Self::allocate`], but the vendor takes no remark and keeps no history of it.
    pub async fn allocate_pool(
        &self,
        sub_reseller: Uin,
        change: Amount,
        sign_by: Timestamp,
    ) -> Result<Allocated> {
        #[derive(Serialize)]
        #[serde(rename_all = "PascalCase")]
        struct Parameters {
            sub_agent_uin: i64,
            #[serde(serialize_with = "exact_number")]
            credit: Amount,
        }
        let parameters = Parameters { sub_agent_uin: sub_reseller.number(), credit: change };
        allocated(&self.0.call_by(sign_by, ALLOCATE_POOL, &parameters).await?)
    }
}

fn listed(row: &Record) -> Decoded<ListedSubReseller> {
    let uin = row.uin("SubAgentUin")?;
    Ok(ListedSubReseller {
        uin,
        name: row.name_or("Name", uin),
        email: row.text("Email"),
        phone: row.text("Mobile"),
        remark: row.text("Remark"),
        customers: row.integer("CountOfCustomers"),
        bound_at: row.time("BindTime"),
        credit: read_credit(row, "Credit")?,
        voucher_total: row.amount("Voucher")?,
        voucher_remaining: row.amount("RemainingVoucher")?,
    })
}
