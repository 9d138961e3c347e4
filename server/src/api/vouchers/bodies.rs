//! Amounts are in US dollars, and null where the vendor gives none. Times are RFC 3339.

use serde::Serialize;
use usage::{vouchers, vouchers::HeldVoucher};
use utoipa::ToSchema;

/// Its codes are the vendor's, as they come.
#[derive(Serialize, ToSchema)]
pub struct Voucher {
    id: String,
    #[schema(required)]
    uin: Option<String>,
    /// `Issued`, `Used`, `Expired`, `Invalidated`, or one that the vendor does not document.
    status: String,
    #[schema(required)]
    total: Option<String>,
    #[schema(required)]
    remaining: Option<String>,
    #[schema(example = "ProductTrial")]
    purpose: String,
    #[schema(example = "AllPayment")]
    pay_mode: String,
    #[schema(example = "AllProducts")]
    scope: String,
    #[schema(required)]
    starts_at: Option<String>,
    #[schema(required)]
    expires_at: Option<String>,
    reason: String,
}

#[derive(Serialize, ToSchema)]
pub struct VoucherList {
    pub items: Vec<Voucher>,
    /// How many match, on all pages.
    pub total: i64,
    /// When the vendor was asked. Null, with no items, until it has been.
    #[schema(required)]
    pub read_at: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct VoucherBalances {
    #[schema(required)]
    pub voucher_total: Option<String>,
    #[schema(required)]
    pub voucher_remaining: Option<String>,
    pub items: Vec<VoucherBalance>,
}

#[derive(Serialize, ToSchema)]
pub struct VoucherBalance {
    /// Not the voucher's id: the vendor gives no way from one to the other.
    code: String,
    status: String,
    #[schema(required)]
    total: Option<String>,
    #[schema(required)]
    remaining: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct VoucherUse {
    #[schema(required)]
    at: Option<String>,
    #[schema(required)]
    amount: Option<String>,
    product: String,
    sub_product: String,
    pay_mode: String,
    order_id: String,
    bill_id: String,
}

#[derive(Serialize, ToSchema)]
pub struct VoucherUseList {
    pub items: Vec<VoucherUse>,
    pub total: i64,
}

#[derive(Serialize, ToSchema)]
pub struct VoucherPool {
    #[schema(required)]
    pub total: Option<String>,
    #[schema(required)]
    pub remaining: Option<String>,
    /// How many vouchers have been issued.
    #[schema(required)]
    pub issued: Option<i64>,
}

#[derive(Serialize, ToSchema)]
pub struct BillingQuota {
    #[schema(required)]
    pub credit_total: Option<String>,
    #[schema(required)]
    pub credit_available: Option<String>,
    #[schema(required)]
    pub voucher_remaining: Option<String>,
    #[schema(required)]
    pub frozen_prepaid: Option<String>,
    #[schema(required)]
    pub frozen_postpaid: Option<String>,
    pub suspended: bool,
}

pub fn text(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}

impl From<HeldVoucher> for Voucher {
    fn from(HeldVoucher { voucher, .. }: HeldVoucher) -> Self {
        Self {
            id: voucher.id,
            uin: text(voucher.customer),
            status: voucher.status,
            total: text(voucher.total),
            remaining: text(voucher.remaining),
            purpose: voucher.purpose,
            pay_mode: voucher.pay_mode,
            scope: voucher.scope,
            starts_at: text(voucher.starts_at),
            expires_at: text(voucher.expires_at),
            reason: voucher.reason,
        }
    }
}

impl From<vouchers::VoucherBalance> for VoucherBalance {
    fn from(one: vouchers::VoucherBalance) -> Self {
        let vouchers::VoucherBalance { code, status, total, remaining } = one;
        Self { code, status, total: text(total), remaining: text(remaining) }
    }
}

impl From<vouchers::VoucherUse> for VoucherUse {
    fn from(one: vouchers::VoucherUse) -> Self {
        let vouchers::VoucherUse { at, amount, product, sub_product, pay_mode, order_id, bill_id } =
            one;
        Self {
            at: text(at),
            amount: text(amount),
            product,
            sub_product,
            pay_mode,
            order_id,
            bill_id,
        }
    }
}
