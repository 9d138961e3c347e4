//! One account's bill, set against the lines that the invoice has for it.

use access::prelude::*;
use customers::CustomerRow;
use model::Currency;
use platform::db::Db;
use rust_decimal::Decimal;
use usage::bills::{CustomerLine, LinePrices, Products, product_code};

use super::{Portion, RunningRounding, Source};
use crate::{
    invoices::uncharged::reserved,
    pricing::{Basis, Converter, PricedUsage},
};

/// As on a bill. With every digit kept, all amounts would be multiples of the markup.
const PLACES: u32 = 8;

pub(super) struct AccountUsage {
    pub(super) row: CustomerRow,
    products: Products,
    reserved: Vec<Reserved>,
    charged: Vec<Charged>,
}

/// A product of which a reservation has paid a part.
#[derive(FromRow)]
struct Reserved {
    product_code: String,
    product: String,
    currency: Currency,
}

/// A line of the invoice, and how much of it the bill has shown so far.
struct Charged {
    place: usize,
    priced: PricedUsage,
    amount: Decimal,
    base_found: Amount,
    rounding: RunningRounding,
}

impl AccountUsage {
    pub(super) async fn load(row: CustomerRow, month: Month, db: &Db) -> Result<Self> {
        let bill =
            sql!("SELECT connection_id, month, uin, copy_id FROM customer_bills").then(row.only());
        Ok(Self {
            row,
            products: Products::load(row.connection_id, db).await?,
            reserved: reserved(bill.then(sql!("AND month = ?", month))).all(db).await?,
            charged: Vec::new(),
        })
    }

    pub(super) fn add(&mut self, place: usize, priced: PricedUsage, amount: Decimal) {
        let rounding = RunningRounding::to(PLACES);
        self.charged.push(Charged { place, priced, amount, base_found: Amount::ZERO, rounding });
    }

    /// `None` for a product that the invoice does not charge for, and so has no price for.
    pub(super) fn price(
        &mut self,
        used: CustomerLine,
        money: &mut Converter,
    ) -> Result<Option<Portion>> {
        let (code, name, currency) =
            (product_code(&used.line), &used.line.product, used.line.currency);
        let Some(index) = self.charge_of(code, name, currency) else { return Ok(None) };
        let (charged, prices) = (&mut self.charged[index], LinePrices::of(&used.line)?);
        let is_its = |one: &Reserved| {
            one.product_code == code && one.product == *name && one.currency == currency
        };
        let base = match charged.priced.basis() {
            Basis::CustomerPrice => prices.customer_price,
            Basis::ListPrice if self.reserved.iter().any(is_its) => {
                prices.list_price.checked_sub(prices.unexplained)?
            }
            Basis::ListPrice => prices.list_price,
        };
        charged.base_found = charged.base_found.checked_add(base)?;
        let amount =
            charged.rounding.round(money.convert(charged.priced.charge_for(base)?, currency)?)?;
        Ok(Some(Portion { line: charged.place, source: Source::Bill(Box::new(used)), amount }))
    }

    /// By its code, since the vendor renames products. A line that was frozen without one goes by its name.
    fn charge_of(&self, code: &str, name: &str, currency: Currency) -> Option<usize> {
        let code = self.products.code_of(code, name);
        let find = |is_its: &dyn Fn(&str, &str) -> bool| {
            let mut all = self.charged.iter().map(|one| &one.priced.usage);
            all.position(|one| one.currency == currency && is_its(&one.product_code, &one.product))
        };
        find(&|its_code, its_name| {
            if its_code.is_empty() { its_name == name } else { its_code == code }
        })
        .or_else(|| {
            find(&|its_code, its_name| {
                !code.is_empty() && self.products.code_of(its_code, its_name) == code
            })
        })
    }

    /// Once all of the bill has been priced.
    pub(super) fn remainders(self) -> impl Iterator<Item = Portion> {
        let each = self.charged.into_iter().map(|one| Portion {
            line: one.place,
            source: if one.base_found == one.priced.base() {
                Source::Rounding
            } else {
                Source::Change
            },
            amount: one.amount - one.rounding.shown(),
        });
        each.filter(|portion| !portion.amount.is_zero())
    }
}
