//! An invoice taken apart into the lines of its bills, at the company's own prices.
//!
//! An invoice freezes one line for each account and product, and the bills go on changing. So each
//! line of a bill is priced as its product's was, and what is left of that product's amount is a
//! portion of its own. The portions add up to the subtotal, whatever has become of the bills.

mod account;
mod rounding;

use std::collections::VecDeque;

use access::prelude::*;
use rust_decimal::Decimal;
use usage::bills::{CustomerLine, LineScan};

use self::account::AccountUsage;
pub use self::rounding::RunningRounding;
use super::{Invoice, Kind, LineKind};
use crate::{BillingDesk, pricing::Converter};

/// The portions of each account in turn, and then the invoice's other lines.
pub struct Breakdown {
    /// `None` if no bill has to be read.
    scan: Option<LineScan>,
    /// In the order of the scan.
    accounts: VecDeque<AccountUsage>,
    others: Vec<Portion>,
    money: Converter,
}

/// Some or all of one line of the invoice.
pub struct Portion {
    /// That line's place in the invoice's figures.
    pub line: usize,
    pub source: Source,
    /// In the invoice's currency.
    pub amount: Decimal,
}

pub enum Source {
    /// Its amounts are the vendor's, and so must never reach the company.
    Bill(Box<CustomerLine>),
    /// What the invoice's rounding made of the bill's lines.
    Rounding,
    /// What the bill no longer holds, or less what it has gained.
    Change,
    Whole,
}

impl BillingDesk {
    pub async fn breakdown(&self, actor: &Actor, number: &str) -> Result<Breakdown> {
        let Invoice { heading, content } = self.invoice(actor, number).await?;
        let (mut accounts, mut others) = (Vec::<AccountUsage>::new(), Vec::new());
        for (place, line) in content.figures.lines.into_iter().enumerate() {
            let amount = line.amount.exact();
            match line.kind {
                LineKind::Usage(priced) if heading.kind == Kind::Invoice => {
                    let row = priced.usage.account;
                    let known = accounts.iter().position(|one| one.row == row);
                    let index = known.unwrap_or(accounts.len());
                    if known.is_none() {
                        accounts.push(AccountUsage::load(row, heading.month, &self.db).await?);
                    }
                    accounts[index].add(place, priced, amount);
                }
                _ => others.push(Portion { line: place, source: Source::Whole, amount }),
            }
        }
        let rows = Vec::from_iter(accounts.iter().map(|one| one.row));
        let scan = (!rows.is_empty()).then(|| self.usage.scan_bills(actor, rows, heading.month));
        Ok(Breakdown {
            scan: scan.transpose()?,
            accounts: accounts.into(),
            others,
            money: Converter::new(heading.total.currency, content.rates),
        })
    }
}

impl Breakdown {
    /// `None` only once all have been given.
    pub async fn next(&mut self) -> Result<Option<Vec<Portion>>> {
        let batch = match &mut self.scan {
            Some(scan) => scan.next_with_customer().await?,
            None => None,
        };
        let mut portions = Vec::new();
        let reached = batch.as_ref().map(|(row, _)| *row);
        while let Some(done) = self.accounts.pop_front_if(|one| Some(one.row) != reached) {
            portions.extend(done.remainders());
        }
        let Some(((_, lines), account)) = batch.zip(self.accounts.front_mut()) else {
            portions.append(&mut self.others);
            return Ok(Some(portions).filter(|last| !last.is_empty()));
        };
        for line in lines {
            portions.extend(account.price(line, &mut self.money)?);
        }
        Ok(Some(portions))
    }
}
