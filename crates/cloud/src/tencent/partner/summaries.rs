//! The vendor's own sums of a customer's bill. They name no currency.

use jiff::civil::{Date, date};
use model::{Amount, Month, Uin};
use serde_json::json;

use super::Partner;
use crate::{
    Result,
    record::{Decoded, Record},
    transport::Action,
};

const BY_PRODUCT: Action = Action::read("DescribeBillSummaryByProduct", 1);
const BY_REGION: Action = Action::read("DescribeBillSummaryByRegion", 1);
const BY_PAY_MODE: Action = Action::read("DescribeBillSummaryByPayMode", 1);
const BY_DAY: Action = Action::read("DescribeCustomerBillDetailByDay", 5);

/// The vendor has no total for an earlier day.
pub const FIRST_DAY_WITH_A_TOTAL: Date = date(2025, 6, 1);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Subtotal {
    pub name: String,
    pub list_price: Option<Amount>,
    pub voucher: Option<Amount>,
    /// After discount and vouchers.
    pub total: Amount,
    /// A finer division of the same sum, where the vendor gives one.
    pub parts: Vec<Subtotal>,
}

impl Partner {
    pub async fn spend_by_product(&self, customer: Uin, month: Month) -> Result<Vec<Subtotal>> {
        self.overview(BY_PRODUCT, customer, month, product).await
    }

    pub async fn spend_by_region(&self, customer: Uin, month: Month) -> Result<Vec<Subtotal>> {
        self.overview(BY_REGION, customer, month, |row| subtotal(row, &["RegionName", "RegionId"]))
            .await
    }

    /// The parts are transaction types.
    pub async fn spend_by_pay_mode(&self, customer: Uin, month: Month) -> Result<Vec<Subtotal>> {
        self.overview(BY_PAY_MODE, customer, month, |row| {
            let parts = row.list("Detail")?;
            let parts = parts.iter().map(|part| subtotal(part, &["ActionTypeName", "ActionType"]));
            Ok(Subtotal {
                parts: parts.collect::<std::result::Result<_, _>>()?,
                ..subtotal(row, &["PayModeName", "PayMode"])?
            })
        })
        .await
    }

    pub async fn spend_on(&self, customer: Uin, day: Date) -> Result<Amount> {
        let parameters = json!({ "CustomerUin": customer.number(), "Date": day.to_string() });
        self.0.call(BY_DAY, &parameters).await?.decode(|reply| reply.cost("TotalCost"))
    }

    async fn overview(
        &self,
        action: Action,
        customer: Uin,
        month: Month,
        decode: super::Decoder<Subtotal>,
    ) -> Result<Vec<Subtotal>> {
        let parameters = json!({ "CustomerUin": customer.number(), "BillMonth": month });
        self.0.call(action, &parameters).await?.rows("SummaryOverview", decode)
    }
}

pub(super) fn product(row: &Record) -> Decoded<Subtotal> {
    subtotal(row, &["BusinessCodeName", "BusinessCode"])
}

pub(super) fn subtotal(row: &Record, names: &[&str]) -> Decoded<Subtotal> {
    Ok(Subtotal {
        name: first_text(row, names),
        list_price: row.amount("OriginalCost")?,
        voucher: row.amount("VoucherPayAmount")?,
        total: row.cost("TotalCost")?,
        parts: Vec::new(),
    })
}

/// So that a code can stand in for a name that is missing.
pub(super) fn first_text(row: &Record, names: &[&str]) -> String {
    let mut texts = names.iter().map(|name| row.text(name).trim().to_owned());
    texts.find(|text| !text.is_empty()).unwrap_or_default()
}
