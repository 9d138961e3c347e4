//! Vouchers. A partner's may be thousands, so their list is mirrored. All else is read live.

mod list;
mod live;
mod mirror;

pub use cloud::tencent::partner::{
    BillingQuota, SPENDABLE, Voucher, VoucherBalance, VoucherPool, VoucherTotal, VoucherUse,
};
pub use list::{EXPIRING_WITHIN_DAYS, HeldVoucher, VoucherFilter};
