//! The vendor's codes in words. One that it does not document is shown as it comes.

use usage::vouchers::SPENDABLE;
use wording::t;

pub fn status(code: &str) -> String {
    match code {
        SPENDABLE => t!("voucher-issued"),
        "Used" => t!("voucher-used"),
        "Expired" => t!("verdict-expired"),
        "Invalidated" => t!("voucher-invalidated"),
        other => other.to_owned(),
    }
}

pub fn purpose(code: &str) -> String {
    match code {
        "ProductTrial" => t!("voucher-trial"),
        "CustomerOffer" => t!("voucher-offer"),
        other => other.to_owned(),
    }
}

pub fn pay_mode(code: &str) -> String {
    match code {
        "AllPayment" => t!("voucher-any-payment"),
        "Prepaid" => t!("voucher-prepaid"),
        "Postpaid" => t!("voucher-postpaid"),
        other => other.to_owned(),
    }
}

pub fn scope(code: &str) -> String {
    match code {
        "AllProducts" => t!("voucher-all-products"),
        "SpecifyProducts" => t!("voucher-some-products"),
        "SpecifyProductsBlacklist" => t!("voucher-most-products"),
        other => other.to_owned(),
    }
}
