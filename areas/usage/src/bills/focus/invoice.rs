//! The rows of a reseller's invoice. They say what was used, and nothing of what the vendor asks for it.

use std::collections::BTreeMap;

use jiff::Timestamp;
use model::{Amount, Currency, Month};
use rust_decimal::Decimal;
use tables::{Heading, Value};

use super::{
    BillLine, CustomerLine,
    charge::{Category, Charge},
    columns::{COLUMNS, Column},
    pricing::Pricing,
    row::{Costs, Holder, Row, VENDOR, decimal},
    service,
};

/// Any other column of our own is left out, so that a new one cannot give the markup away.
const HARMLESS_EXTRAS: [&str; 5] =
    ["x_BillingMode", "x_CustomerUin", "x_ProjectName", "x_TransactionTime", "x_TransactionType"];

pub struct InvoiceFocus {
    pub month: Month,
    pub number: String,
    pub issuer: String,
    pub payer_id: String,
    pub payer_name: String,
    pub currency: Currency,
}

#[derive(Clone, Copy)]
pub struct SubAccount<'a> {
    pub id: &'a str,
    pub name: &'a str,
}

/// One that is no line of a bill, such as a fee or the tax.
pub struct OtherCharge {
    pub category: Category,
    pub service: String,
    /// The vendor's code for the product that it is for, or blank.
    pub product_code: String,
    pub detail: Option<String>,
    /// Whether it amends what an earlier invoice charged.
    pub is_correction: bool,
    pub starts_at: Timestamp,
    /// Exclusive.
    pub ends_at: Timestamp,
}

impl InvoiceFocus {
    pub fn headings() -> Vec<Heading> {
        columns().map(|(name, _)| Heading::text(*name)).collect()
    }

    pub fn usage_row(
        &self,
        account: Option<SubAccount>,
        used: &CustomerLine,
        cost: Decimal,
    ) -> Vec<Value> {
        let line = &used.line;
        self.cells(account, VENDOR, line, Charge::of(line, self.month), cost)
    }

    pub fn other_row(
        &self,
        account: Option<SubAccount>,
        other: OtherCharge,
        cost: Decimal,
    ) -> Vec<Value> {
        let OtherCharge {
            category,
            service,
            product_code,
            detail,
            is_correction,
            starts_at,
            ends_at,
        } = other;
        let charge = Charge {
            category,
            frequency: if category == Category::Usage { "Usage-Based" } else { "One-Time" },
            pricing_category: category.is_priced().then_some("Standard"),
            is_correction,
            starts_at,
            ends_at,
        };
        let described =
            detail.map(|detail| ("ComponentName".to_owned(), format!("{service} ({detail})")));
        let fields =
            [("BusinessCode".to_owned(), product_code), ("ItemCode".to_owned(), service.clone())];
        let line = BillLine {
            settled_at: None,
            product: service,
            region: String::new(),
            project: String::new(),
            pay_mode: String::new(),
            transaction_type: String::new(),
            instance_id: String::new(),
            currency: self.currency,
            list_price: Amount::ZERO,
            voucher: Amount::ZERO,
            total: Amount::ZERO,
            other_fields: BTreeMap::from_iter(fields.into_iter().chain(described)).into(),
        };
        let publisher = if account.is_some() { VENDOR } else { &self.issuer };
        self.cells(account, publisher, &line, charge, cost)
    }

    fn cells(
        &self,
        account: Option<SubAccount>,
        publisher: &str,
        line: &BillLine,
        charge: Charge,
        cost: Decimal,
    ) -> Vec<Value> {
        let each = || decimal(Some(cost));
        let row = Row {
            month: self.month,
            invoice: Some(self),
            account: account.map(|SubAccount { id, name }| Holder { id: id.to_owned(), name }),
            publisher,
            line,
            costs: Costs {
                currency: self.currency,
                billed: each(),
                contracted: each(),
                list: each(),
            },
            pricing: charge.category.is_priced().then(|| Pricing::resold(line, cost)),
            charge,
            service: service::classify(line),
        };
        columns().map(|(_, cell)| cell(&row)).collect()
    }
}

fn columns() -> impl Iterator<Item = &'static Column> {
    COLUMNS.iter().filter(|(name, _)| !name.starts_with("x_") || HARMLESS_EXTRAS.contains(name))
}
