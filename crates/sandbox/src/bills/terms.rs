//! The vendor's codes for kinds of charge, and the labels that bill lines carry instead.

pub const SUBSCRIPTION: &str = "Monthly subscription";
pub const PAY_AS_YOU_GO: &str = "Pay-As-You-Go resources";

pub const BILLING_MODES: &[(&str, &str)] = &[("prePay", SUBSCRIPTION), ("postPay", PAY_AS_YOU_GO)];

pub const PURCHASE: &str = "Purchase";
pub const RENEWAL: &str = "Renewal";
pub const REFUND: &str = "Monthly subscription refund";
pub const HOURLY: &str = "Hourly settlement";
pub const DAILY: &str = "Daily settlement";
const RESIZE: &str = "Upgrade/Downgrade";

pub const TRANSACTION_TYPES: &[(&str, &str)] = &[
    ("prepay_purchase", PURCHASE),
    ("prepay_renew", RENEWAL),
    ("prepay_modify", RESIZE),
    ("prepay_return", REFUND),
    ("postpay_deduct", "Pay-as-you-go"),
    ("postpay_deduct_h", HOURLY),
    ("postpay_deduct_d", DAILY),
    ("postpay_deduct_m", "Monthly settlement"),
    ("postpay_deduct_s", "Spot"),
    ("offline_deduct", "Offline project deduction"),
    ("online_deduct", "Offline product deduction"),
    ("recon_deduct", "Adjustment - deduction"),
    ("recon_increase", "Adjustment - compensation"),
    ("recon_guarantee", "Minimum spend deduction"),
    ("ripay_purchase", "One-off RI Fee"),
    ("ri_hour_pay", "Hourly RI fee"),
    ("svp_hour_pay", "Hourly Savings Plan fee"),
    ("prePurchase", "New monthly subscription"),
    ("pre_purchase", "New monthly subscription"),
    ("preRenew", "Monthly subscription renewal"),
    ("pre_renew", "Monthly subscription renewal"),
    ("preUpgrade", RESIZE),
    ("pre_upgrade", RESIZE),
    ("preDowngrade", RESIZE),
    ("pre_downgrade", RESIZE),
];
