//! Changes to bills that have been charged, each on the terms of its own month, and for the company
//! that owned the account then.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{AmountError, Cash, CompanyId, Currency};
use platform::{db::to_json, fingerprint};
use rust_decimal::Decimal;
use usage::bills::{Bill, TOLERANCE, is_great_change};

use super::{
    BillChange, Content, Review, STANDS_MONTHLY,
    compose::Part,
    uncharged::{billed_extras, charged, held, netted, summed, uncharged},
};
use crate::{
    companies::{Account, Whose},
    pricing::{PricedUsage, Tariff, Terms, Usage},
};

/// The closed bills of any company that have been read since they were charged in full. More conditions may follow.
/// `DISTINCT`, and the month as an expression, keep SQLite from reading a connection's every bill for each account.
const REREAD: &str = "SELECT DISTINCT company_id, connection_id, month, uin, copy_id, invoice, checked_at, difference,
        change_verdict, change_mark
    FROM company_accounts JOIN closed_bills USING (connection_id, uin)
        JOIN customer_bills USING (connection_id, month, uin)
    WHERE month || '' BETWEEN first_month AND last_month AND (charged_read_at IS NULL OR charged_read_at <> read_at)";

/// One bill's change. Its part holds that bill alone.
pub(super) struct Late {
    pub(super) change: BillChange,
    pub(super) part: Part,
}

struct Reread {
    company_id: CompanyId,
    account: Account,
    month: Month,
    invoice: Option<String>,
    /// Left as text, since most bills that are read again have not changed.
    content: Option<String>,
    is_confirmed: bool,
    verdict: Option<(Review, String)>,
}

/// Through `last`, and on the connections that are in use.
pub(super) fn reread_bills(whose: Whose, last: Month) -> Sql {
    // The sum keeps a database from starting at the connection, which has every company's bills.
    sql!(REREAD).then(sql!(
        "AND company_id BETWEEN ? AND ? AND month || '' <= ?
         AND connection_id + 0 IN (SELECT id FROM connections WHERE archived_at IS NULL AND twin_of IS NULL)",
        whose.first,
        whose.last,
        last
    ))
}

/// `bills` are rows of `connection_id`, `month` and `uin`.
pub(super) fn reread_among(bills: Sql) -> Sql {
    sql!(REREAD).then(sql!("AND (connection_id, month, uin) IN (")).then(bills).then(sql!(")"))
}

pub(super) fn reread_bill(Bill { customer, month }: Bill) -> Sql {
    sql!(REREAD).then(sql!(
        "AND connection_id = ? AND uin = ? AND month = ?",
        customer.connection_id,
        customer.uin,
        month
    ))
}

/// Of some reread bills, by company, month and account. A bill that was empty has no invoice, and
/// takes the prices now in force for its month.
pub(super) async fn late_bills(
    bills: Sql,
    tariff: &Tariff,
    target: &mut Target<'_>,
) -> Result<Vec<Late>> {
    let changes = summed(uncharged(bills.clone()), &tariff.catalogue, &mut *target).await?;
    if changes.values().flatten().all(Usage::is_nothing) {
        return Ok(Vec::new());
    }
    let whole = summed(held(bills.clone()), &tariff.catalogue, &mut *target).await?;
    let reread = sql!("SELECT bills.*, content, customers.name, customers.account_id, connections.name AS connection FROM (")
        .then(bills)
        .then(sql!(
            ") AS bills JOIN customers USING (connection_id, uin) JOIN connections ON connections.id = bills.connection_id
             LEFT JOIN invoices ON number = invoice ORDER BY bills.company_id, bills.month, bills.connection_id, bills.uin"
        ));
    let mut all = Vec::new();
    for bill in reread.all::<Reread>(target).await? {
        let (anchor, month) = (bill.account.row, bill.month);
        let [change, whole] = [&changes, &whole].map(|all| {
            let theirs = all.get(&anchor).into_iter().flatten();
            Vec::from_iter(theirs.filter(|usage| usage.month == month).cloned())
        });
        if change.iter().all(Usage::is_nothing) {
            continue;
        }
        let frozen = bill.content.as_deref().map(serde_json::from_str::<Content>);
        let (terms, rates, currency) = match frozen.transpose().map_err(anyhow::Error::from)? {
            Some(Content { prices, rates, figures, .. }) => {
                (tariff.terms_of(prices), rates, Some(figures.total.currency))
            }
            None => (tariff.terms(bill.company_id, month), Vec::new(), None),
        };
        let usage = terms.price(&change);
        if !usage.is_empty() {
            let change = bill.weigh(&usage, &terms.price(&whole))?;
            let (whole, billed) = (Vec::new(), Vec::new());
            all.push(Late {
                change,
                part: Part { month, anchor, terms, usage, whole, billed, rates, currency },
            });
        }
    }
    Ok(all)
}

/// One company's changes, with those together that were on one invoice. Tiers and minimums go by
/// all the accounts of that invoice, changed or not.
pub(super) async fn late_parts(
    changes: Vec<Late>,
    tariff: &Tariff,
    target: &mut Target<'_>,
) -> Result<Vec<Part>> {
    let mut groups = BTreeMap::<(Month, Option<String>, CompanyId), Part>::new();
    for Late { change, part } in changes {
        let key = (change.month, change.invoice, change.company_id);
        match groups.get_mut(&key) {
            Some(group) => group.usage.extend(part.usage),
            None => drop(groups.insert(key, part)),
        }
    }
    for ((month, invoice, company), part) in &mut groups {
        if invoice.is_none() && !part.terms.is_proportional() {
            part.terms = terms_left(part.terms.clone(), *company, *month, target).await?;
        }
        if part.terms.is_proportional() {
            continue;
        }
        let bills = sql!("SELECT connection_id, month, uin, copy_id FROM (")
            .then(Whose::from(*company).accounts_in(*month))
            .then(sql!(
                ") AS owned JOIN closed_bills USING (connection_id, uin) LEFT JOIN customer_bills USING (connection_id, month, uin)
                 WHERE month = ? AND invoice IS NOT DISTINCT FROM ?",
                month,
                invoice
            ));
        let before = summed(charged(bills.clone()), &tariff.catalogue, &mut *target).await?;
        let now = part.usage.iter().map(|priced| priced.usage.clone());
        part.whole = part.terms.price(&netted(before.into_values().flatten().chain(now))?);
        part.billed = billed_extras(bills, &mut *target).await?;
    }
    Ok(groups.into_values().collect())
}

/// Without the fixed amounts that the company's invoices for the month have charged.
pub(super) async fn terms_left(
    terms: Terms,
    company: CompanyId,
    month: Month,
    target: &mut Target<'_>,
) -> Result<Terms> {
    let standing =
        sql!("SELECT content FROM invoices WHERE company_id = ? AND month = ? AND", company, month);
    let standing = standing.then(sql!(STANDS_MONTHLY)).all::<Content>(target).await?;
    Ok(standing.iter().fold(terms, |terms, earlier| terms.after(&earlier.prices)))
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
        let Self { company_id, account, month, invoice, is_confirmed, .. } = self;
        Ok(BillChange {
            company_id,
            account,
            month,
            invoice,
            charged,
            amounts,
            is_confirmed,
            review,
            mark,
        })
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
        let difference: Option<Amount> = row.get("difference")?;
        Ok(Self {
            company_id: row.get("company_id")?,
            account: Account::from_row(row)?,
            month: row.get("month")?,
            invoice: row.get("invoice")?,
            content: row.get("content")?,
            is_confirmed: row.is_set("checked_at")?
                && difference.is_some_and(|it| it.abs() <= TOLERANCE),
            verdict: row.get::<Option<Review>>("change_verdict")?.zip(row.get("change_mark")?),
        })
    }
}
