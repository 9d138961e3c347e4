//! Vouchers, as a partner and as their holder see them. No action issues one.

use jiff::Timestamp;
use model::{Amount, Month, Uin};
use serde_json::{Value, json};

use super::{OwnAccount, PAGE_SIZE, Partner};
use crate::{
    Result,
    record::{Decoded, Record},
    transport::Action,
};

const POOL: Action = Action::read("QueryVoucherPool", 5);
const TOTALS: Action = Action::read("QueryVoucherAmountByUin", 5);
const OF_CUSTOMERS: Action = Action::read("QueryVoucherListByUin", 5);
const ALL: Action = Action::read("DescribeCustomerVoucherList", 5);
const USES: Action = Action::read("DescribeCustomerVoucherUsageDetails", 5);
pub(super) const OWN: Action = Action::read("DescribeCustomerOwnVoucherList", 5);
pub(super) const OWN_USES: Action = Action::read("DescribeCustomerOwnVoucherUsageDetails", 5);
/// The status of a voucher that can still be spent.
pub const SPENDABLE: &str = "Issued";
const MAX_UINS_PER_CALL: usize = 20;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct VoucherPool {
    /// 1 reseller, 2 distributor, 3 second-level reseller.
    pub role_code: Option<i64>,
    pub total: Option<Amount>,
    pub remaining: Option<Amount>,
    pub issued: Option<i64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct VoucherTotal {
    pub total: Option<Amount>,
    pub remaining: Option<Amount>,
}

/// Its codes are the vendor's, and may be ones that it does not document.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Voucher {
    pub id: String,
    pub customer: Option<Uin>,
    pub status: String,
    pub total: Option<Amount>,
    pub remaining: Option<Amount>,
    pub purpose: String,
    pub pay_mode: String,
    pub scope: String,
    pub starts_at: Option<Timestamp>,
    pub expires_at: Option<Timestamp>,
    pub reason: String,
}

impl Voucher {
    pub fn is_spendable(&self) -> bool {
        self.status == SPENDABLE
    }
}

/// A voucher in the vendor's older list, which knows it by a code that is not its [`Voucher::id`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct VoucherBalance {
    pub code: String,
    /// As [`Voucher::status`].
    pub status: String,
    pub total: Option<Amount>,
    pub remaining: Option<Amount>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct VoucherUse {
    pub at: Option<Timestamp>,
    pub amount: Option<Amount>,
    pub product: String,
    pub sub_product: String,
    pub pay_mode: String,
    pub order_id: String,
    pub bill_id: String,
}

impl Partner {
    pub async fn voucher_pool(&self) -> Result<VoucherPool> {
        self.0.call(POOL, &json!({})).await?.decode(|reply| {
            Ok(VoucherPool {
                role_code: reply.integer("AccountType"),
                total: reply.amount("TotalQuota")?,
                remaining: reply.amount("RemainingQuota")?,
                issued: reply.integer("IssuedNum"),
            })
        })
    }

    pub async fn voucher_totals(&self, customers: &[Uin]) -> Result<Vec<(Uin, VoucherTotal)>> {
        let mut totals = Vec::new();
        for batch in customers.chunks(MAX_UINS_PER_CALL) {
            let uins: Vec<i64> = batch.iter().map(|uin| uin.number()).collect();
            let rows = self.data(TOTALS, json!({ "ClientUins": uins }), |row| {
                let (total, remaining) = (row.amount("TotalAmount")?, row.amount("RemainAmount")?);
                Ok(row.uin("ClientUin").ok().map(|uin| (uin, VoucherTotal { total, remaining })))
            });
            totals.extend(rows.await?.into_iter().flatten());
        }
        Ok(totals)
    }

    pub async fn voucher_balances(&self, customer: Uin) -> Result<Vec<VoucherBalance>> {
        let lists = self.data(OF_CUSTOMERS, json!({ "ClientUins": [customer.number()] }), |row| {
            row.list("Data")?.iter().map(voucher_balance).collect::<Decoded<Vec<_>>>()
        });
        Ok(lists.await?.concat())
    }

    pub async fn vouchers(&self) -> Result<Vec<Voucher>> {
        self.all_vouchers(ALL).await
    }

    pub async fn reckons_more_vouchers(&self, than: usize) -> Result<bool> {
        self.reckons_more(ALL, than).await
    }

    /// Of every month, without `month`.
    pub async fn voucher_uses(
        &self,
        customer: Uin,
        id: i64,
        month: Option<Month>,
    ) -> Result<Vec<VoucherUse>> {
        self.uses(USES, json!({ "CustomerUin": customer.number(), "VoucherId": id }), month).await
    }

    async fn all_vouchers(&self, action: Action) -> Result<Vec<Voucher>> {
        let pages = self.pages(action, json!({ "PageSize": PAGE_SIZE }), "Data", voucher);
        pages.all_distinct(|voucher| voucher.id.clone()).await
    }

    async fn uses(
        &self,
        action: Action,
        mut parameters: Value,
        month: Option<Month>,
    ) -> Result<Vec<VoucherUse>> {
        parameters["PageSize"] = PAGE_SIZE.into();
        if let Some(month) = month {
            parameters["Month"] = month.to_string().into();
        }
        self.pages(action, parameters, "Data", voucher_use).all().await
    }
}

impl OwnAccount {
    pub async fn vouchers(&self) -> Result<Vec<Voucher>> {
        self.0.all_vouchers(OWN).await
    }

    pub async fn voucher_uses(&self, id: i64, month: Option<Month>) -> Result<Vec<VoucherUse>> {
        self.0.uses(OWN_USES, json!({ "VoucherId": id }), month).await
    }
}

fn voucher(row: &Record) -> Decoded<Voucher> {
    Ok(Voucher {
        id: row.required_text("VoucherId")?,
        customer: row.uin("CustomerUin").ok(),
        status: row.text("VoucherStatus"),
        total: row.amount("TotalAmount")?,
        remaining: row.amount("RemainingAmount")?,
        purpose: row.text("Usage"),
        pay_mode: row.text("PaymentMode"),
        scope: row.text("ProductScope"),
        starts_at: row.time("EffectiveTime"),
        expires_at: row.time("ExpireTime"),
        reason: row.text("ApplyReason"),
    })
}

fn voucher_balance(row: &Record) -> Decoded<VoucherBalance> {
    let status = row.text("VoucherStatus");
    Ok(VoucherBalance {
        code: row.required_text("VoucherId")?,
        status: if status == "Unused" { SPENDABLE.to_owned() } else { status },
        total: row.amount("TotalAmount")?,
        remaining: row.amount("RemainAmount")?,
    })
}

fn voucher_use(row: &Record) -> Decoded<VoucherUse> {
    Ok(VoucherUse {
        at: row.time("PayTime").or(row.time("CompletionTime")),
        amount: row.amount("Amount")?,
        product: row.first_text(&["ProductCodeName", "ProductCode"]),
        sub_product: row.first_text(&["SubProductCodeName", "SubProductCode"]),
        pay_mode: row.text("PayMode"),
        order_id: row.text("DealName"),
        bill_id: row.text("BillId"),
    })
}
