use std::collections::BTreeMap;

use jiff::Timestamp;
use model::{Amount, Currency, Month, Uin};
use serde_json::json;

use super::{Client, Partner};
use crate::{
    Result,
    paging::{Pager, Pages},
    record::{Record, Unreadable},
    transport::Action,
};

const BILL_DETAIL: Action = Action::read("DescribeCustomerBillDetail", 5);
const BILL_SUMMARY: Action = Action::read("DescribeCustomerBillSummary", 1);
const MAX_PAGE_SIZE: u32 = 200;

/// One line of a customer's bill, at the customer's price. Lines have no reliable id, and two
/// can be identical.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BillLine {
    pub settled_at: Option<Timestamp>,
    pub product: String,
    pub region: String,
    pub project: String,
    pub pay_mode: String,
    pub transaction_type: String,
    pub instance_id: String,
    pub currency: Currency,
    pub list_price: Amount,
    pub voucher: Amount,
    /// After discount and vouchers.
    pub total: Amount,
    /// All else that the vendor gave, under its own field names.
    pub other_fields: BTreeMap<String, String>,
}

/// A bill, a page at a time, so that a large one is never held whole.
pub struct BillPages<'a>(Pages<'a, Client, BillLine>);

impl BillPages<'_> {
    /// Pages count from 1.
    pub fn starting_at(mut self, page: u32) -> Self {
        self.0.pager = Pager::starting_at(page);
        self
    }

    /// Only the lines that are paid, or only those that are not. A line itself does not say.
    pub fn paid(mut self, is_paid: bool) -> Self {
        self.0.parameters["IsConfirmed"] = if is_paid { "1" } else { "2" }.into();
        self
    }

    /// Whether there is any line, asked without fetching a whole page.
    pub async fn any(mut self) -> Result<bool> {
        self.0.parameters["PageSize"] = 1.into();
        Ok(self.next().await?.is_some())
    }

    pub async fn next(&mut self) -> Result<Option<Vec<BillLine>>> {
        self.0.next().await
    }
}

impl Partner {
    pub fn bill(&self, customer: Uin, month: Month) -> BillPages<'_> {
        let parameters =
            json!({ "CustomerUin": customer.number(), "Month": month, "PageSize": MAX_PAGE_SIZE });
        BillPages(self.pages(BILL_DETAIL, parameters, "DetailSet", bill_line))
    }

    /// The vendor's own total. It is a float there, and comes without a currency.
    pub async fn bill_total(&self, customer: Uin, month: Month) -> Result<Amount> {
        let parameters = json!({ "CustomerUin": customer.number(), "Month": month });
        let reply = self.0.call(BILL_SUMMARY, &parameters).await?;
        reply.decode(|fields| match fields.amount("TotalCost")? {
            None if !fields.has("TotalCost") => Err(Unreadable::field("TotalCost", "given")),
            total => Ok(total.unwrap_or_default()),
        })
    }
}

fn bill_line(row: &Record) -> std::result::Result<BillLine, Unreadable> {
    let mut fields: BTreeMap<_, _> =
        row.texts().map(|(name, text)| (name.to_owned(), text)).collect();
    let settled_at = row.time("TransactionTime");
    if settled_at.is_some() {
        fields.remove("TransactionTime");
    }
    for amount in ["OriginalCost", "VoucherDeduction", "TotalCost"] {
        fields.remove(amount);
    }
    let mut take = |name: &str| fields.remove(name).unwrap_or_default();
    let voucher = row.amount("VoucherDeduction")?.unwrap_or_default();
    Ok(BillLine {
        settled_at,
        product: take("ProductName"),
        region: take("Region"),
        project: take("ProjectName"),
        pay_mode: take("BillingMode"),
        transaction_type: take("TransactionType"),
        instance_id: take("InstanceId"),
        currency: match take("Currency").trim() {
            "" | "-" => Currency::USD,
            code => code.parse().map_err(|_| Unreadable::field("Currency", "a currency code"))?,
        },
        list_price: row.amount("OriginalCost")?.unwrap_or_default(),
        voucher,
        total: net_cost(row, voucher)?,
        other_fields: fields,
    })
}

fn net_cost(row: &Record, voucher: Amount) -> std::result::Result<Amount, Unreadable> {
    match (row.amount("TotalCost")?, row.amount("TotalAmountAfterDiscount")?) {
        (Some(total), _) => Ok(total),
        (None, Some(discounted)) => {
            discounted.checked_sub(voucher).map_err(|_| Unreadable::field("TotalCost", "in range"))
        }
        // A dash means no charge, but a line with no cost field at all must not count as free.
        (None, None) if row.has("TotalCost") => Ok(Amount::ZERO),
        (None, None) => Err(Unreadable::field("TotalCost", "given")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn total(json: &str) -> std::result::Result<String, Unreadable> {
        bill_line(&serde_json::from_str(json).unwrap()).map(|line| line.total.to_string())
    }

    #[test]
    fn a_missing_cost_is_derived_or_refused_and_never_assumed() {
        assert_eq!(
            total(r#"{"TotalAmountAfterDiscount": "10", "VoucherDeduction": 2.5}"#).unwrap(),
            "7.50"
        );
        assert_eq!(total(r#"{"TotalCost": "-"}"#).unwrap(), "0.00");
        assert_eq!(
            total(r#"{"OriginalCost": "10"}"#),
            Err(Unreadable::field("TotalCost", "given"))
        );
    }
}
