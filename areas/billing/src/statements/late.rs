//! Changes to bills that have been charged, each on the terms of its own month.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{AmountError, Cash, Currency, Exchange};
use platform::{db::to_json, fingerprint};
use rust_decimal::Decimal;
use usage::bills::{TOLERANCE, is_great_change};

use super::{
    BillChange, Content, Review, Whose,
    uncharged::{held, summed, uncharged},
};
use crate::pricing::{Item, PricedUsage, Tariff, Usage};

pub(super) const REREAD_COLUMNS: &str = "connection_id, month, uin, copy_id, statement, checked_at, difference, change_verdict, change_mark";
pub(super) const IS_REREAD: &str = "(charged_read_at IS NULL OR charged_read_at <> read_at)";

pub(super) struct LateMonth {
    pub(super) month: Month,
    pub(super) usage: Vec<PricedUsage>,
    /// Those that are a percentage grow or shrink with the bill.
    pub(super) items: Vec<Item>,
    /// Its statement's, so that a refund gives back what was charged.
    pub(super) rates: Vec<Exchange>,
}

struct Reread {
    uin: Uin,
    name: String,
    month: Month,
    statement: Option<String>,
    /// Left as text, since most bills that are read again have not changed.
    content: Option<String>,
    is_confirmed: bool,
    verdict: Option<(Review, String)>,
}

/// The closed bills, through `last`, that have been read since they were charged in full.
pub(super) fn reread_bills(whose: Whose, last: Month) -> Sql {
    sql!("SELECT")
        .then(sql!(REREAD_COLUMNS))
        .then(sql!("FROM closed_bills JOIN customer_bills USING (connection_id, month, uin)"))
        .then(whose.only())
        .then(sql!("AND month <= ? AND", last))
        .then(sql!(IS_REREAD))
}

/// Of some [`reread_bills`], by customer and month. A bill that was empty has no statement, and
/// takes the prices now in force for its month.
pub(super) async fn late_months(
    bills: Sql,
    tariff: &Tariff,
    target: &mut Target<'_>,
) -> Result<Vec<(BillChange, LateMonth)>> {
    let changes = summed(uncharged(bills.clone()), &tariff.products, &mut *target).await?;
    if changes.is_empty() {
        return Ok(Vec::new());
    }
    let whole = summed(held(bills.clone()), &tariff.products, &mut *target).await?;
    let reread = sql!("SELECT bills.*, content, name FROM (").then(bills).then(sql!(
        ") AS bills JOIN customers USING (connection_id, uin) LEFT JOIN statements ON number = statement
         ORDER BY bills.uin, bills.month"
    ));
    let mut all = Vec::new();
    for bill in reread.all::<Reread>(target).await? {
        let [change, whole] = [&changes, &whole].map(|all| {
            let theirs = all.get(&bill.uin).into_iter().flatten();
            Vec::from_iter(theirs.filter(|usage| usage.month == bill.month).cloned())
        });
        if change.iter().all(Usage::is_nothing) {
            continue;
        }
        let frozen = bill.content.as_deref().map(serde_json::from_str::<Content>);
        let (terms, rates) = match frozen.transpose().map_err(anyhow::Error::from)? {
            Some(Content { prices, rates, .. }) => (tariff.terms_of(prices), rates),
            None => (tariff.terms(bill.uin, bill.month), Vec::new()),
        };
        let (usage, items) = (terms.price(&change), terms.items(true).cloned().collect());
        if !usage.is_empty() {
            let month = bill.month;
            let change = bill.weigh(&usage, &terms.price(&whole))?;
            all.push((change, LateMonth { month, usage, items, rates }));
        }
    }
    Ok(all)
}

impl Reread {
    fn weigh(self, change: &[PricedUsage], whole: &[PricedUsage]) -> Result<BillChange> {
        let (change, whole) = (by_currency(change)?, by_currency(whole)?);
        let (mut is_great, mut charged, mut amounts) = (false, Vec::new(), Vec::new());
        for (&currency, &change) in &change {
            let now = whole.get(&currency).copied().unwrap_or_default();
            is_great |= is_great_change(now - change, now);
            charged.push(Cash::rounded(now - change, currency)?);
            amounts.push(Cash::rounded(change, currency)?);
        }
        let mark = whole.iter().map(|(currency, sum)| format!("{currency} {}", sum.normalize()));
        let mark = fingerprint(to_json(&Vec::from_iter(mark)));
        let review = match self.verdict {
            _ if !is_great => Review::NotNeeded,
            Some((verdict, seen)) if seen == mark => verdict,
            _ => Review::Waiting,
        };
        let Self { uin, name, month, statement, is_confirmed, .. } = self;
        Ok(BillChange { uin, name, month, statement, charged, amounts, is_confirmed, review, mark })
    }
}

fn by_currency(all: &[PricedUsage]) -> Result<BTreeMap<Currency, Decimal>> {
    let mut sums = BTreeMap::<Currency, Decimal>::new();
    for priced in all {
        let sum = sums.entry(priced.usage.currency).or_default();
        *sum = sum.checked_add(priced.amount()?).ok_or(AmountError::OutOfRange)?;
    }
    Ok(sums)
}

impl FromRow for Reread {
    fn from_row(row: &Row) -> Result<Self> {
        let is_checked = row.get::<Option<i64>>("checked_at")?.is_some();
        let difference: Option<Amount> = row.get("difference")?;
        Ok(Self {
            uin: row.get("uin")?,
            name: row.get("name")?,
            month: row.get("month")?,
            statement: row.get("statement")?,
            content: row.get("content")?,
            is_confirmed: is_checked && difference.is_some_and(|amount| amount.abs() <= TOLERANCE),
            verdict: row.get::<Option<Review>>("change_verdict")?.zip(row.get("change_mark")?),
        })
    }
}
