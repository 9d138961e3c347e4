//! Keeps `open_balances` true.
//!
//! A payment or a credit note counts first against its own invoice. What is over goes to the
//! company's other invoices in that currency: to those that said they had used it, and then to
//! the earliest due. What had covered a cancelled invoice waits for the one that replaces it.

use access::prelude::*;
use async_trait::async_trait;
use billing::{
    companies::Whose,
    invoices::{Credits, Receivables},
};
use jiff::civil::Date;
use model::{Cash, CompanyId};

const IN_ORDER: &str = "ORDER BY company_id, currency, due_on, kind DESC, serial";

#[derive(Clone, FromRow)]
struct Balance {
    number: String,
    company_id: CompanyId,
    month: Month,
    due_on: Date,
    #[row(cash = "balance")]
    amount: Cash,
    /// In minor units.
    credit_used: i64,
    is_monthly: bool,
    /// What its cancellation took back, in minor units, until another invoice replaces it.
    unreplaced: Option<i64>,
    /// One of the company's bills for its month is neither on an invoice nor known to be empty.
    is_month_open: bool,
}

pub struct OpenBalances;

#[async_trait]
impl Receivables for OpenBalances {
    async fn rebalance(&self, company: CompanyId, tx: &mut Tx) -> Result<()> {
        let mut balances: Vec<Balance> =
            own_balances(company.into()).then(sql!(IN_ORDER)).all(&mut *tx).await?;
        balances.chunk_by_mut(is_same_account).for_each(settle_around_cancellations);

        sql!("DELETE FROM open_balances").then(Whose::from(company).only()).run(&mut *tx).await?;
        for Balance { number, due_on, amount, .. } in
            balances.into_iter().filter(|one| !one.amount.is_zero())
        {
            let insert = sql!(
                "INSERT INTO open_balances (invoice, company_id, due_on, currency, balance) VALUES (?, ?, ?, ?, ?)",
                number,
                company,
                due_on,
                amount.currency,
                amount.minor_units,
            );
            insert.run(&mut *tx).await?;
        }
        Ok(())
    }

    async fn credits(
        &self,
        whose: Whose,
        month: Month,
        target: &mut Target<'_>,
    ) -> Result<Credits> {
        let theirs = own_balances(whose)
            .then(sql!("AND company_id IN (SELECT company_id FROM open_balances"))
            .then(whose.only())
            .then(sql!("AND balance < 0 UNION SELECT company_id FROM invoices"))
            .then(whose.only())
            .then(sql!("AND month = ? AND cancels = 1)", month));
        let mut balances: Vec<Balance> = theirs.then(sql!(IN_ORDER)).all(target).await?;
        let credits = balances.chunk_by_mut(is_same_account).map(|account| {
            let paid_for_month =
                surplus(account.iter().filter(|one| one.is_monthly && one.month == month))
                    .max(covered_before_cancellation(account, month));
            spread_surplus(account, |taker| taker.credit_used);
            let unclaimed = surplus(account.iter());
            spread_surplus(account, |_| i64::MAX);
            let credit = surplus(account.iter()).max(paid_for_month.min(unclaimed));
            ((account[0].company_id, account[0].amount.currency), credit)
        });
        Ok(Credits(credits.filter(|(_, credit)| *credit > 0).collect()))
    }
}

/// How much of the month's cancelled invoices would be settled if they still stood.
fn covered_before_cancellation(account: &[Balance], month: Month) -> i64 {
    let taken_back = |one: &Balance| one.unreplaced.filter(|_| one.month == month);
    let mut as_it_stood = account.to_vec();
    as_it_stood.iter_mut().for_each(|one| one.amount.minor_units += taken_back(one).unwrap_or(0));
    settle(&mut as_it_stood);
    as_it_stood
        .iter()
        .filter_map(|one| Some(taken_back(one)? - one.amount.minor_units.max(0)))
        .sum()
}

/// Or another invoice would pass for paid, only to be owed again once the month is issued anew.
fn settle_around_cancellations(account: &mut [Balance]) {
    let reserved = account.iter().map(|one| one.unreplaced.filter(|_| one.is_month_open));
    let reserved = Vec::from_iter(reserved.map(|taken_back| taken_back.unwrap_or(0).max(0)));
    spread_surplus(account, |taker| taker.credit_used);
    account.iter_mut().zip(&reserved).for_each(|(one, sum)| one.amount.minor_units += sum);
    spread_surplus(account, |_| i64::MAX);
    account.iter_mut().zip(&reserved).for_each(|(one, sum)| one.amount.minor_units -= sum);
}

fn settle(account: &mut [Balance]) {
    spread_surplus(account, |taker| taker.credit_used);
    spread_surplus(account, |_| i64::MAX);
}

/// Each invoice less its own credit notes and payments.
fn own_balances(whose: Whose) -> Sql {
    sql!(
        "SELECT number, company_id, month, is_monthly, due_on, currency, credit_used,
             (SELECT -total FROM unreplaced_invoices JOIN invoices AS notes ON corrects = invoice
              WHERE invoice = invoices.number AND cancels = 1) AS unreplaced,
             (SELECT COUNT(*) FROM unreplaced_invoices, company_accounts AS owned
              WHERE invoice = invoices.number AND owned.company_id = invoices.company_id
                  AND invoices.month BETWEEN first_month AND last_month AND NOT EXISTS (
                  SELECT 1 FROM closed_bills AS closed WHERE closed.connection_id = owned.connection_id
                      AND closed.month = invoices.month AND closed.uin = owned.uin)) AS is_month_open,
             CAST(total
             + (SELECT COALESCE(SUM(total), 0) FROM invoices AS notes WHERE corrects = invoices.number)
             - (SELECT COALESCE(SUM(amount), 0) FROM payments WHERE invoice = number) AS BIGINT) AS balance
         FROM invoices"
    )
    .then(whose.only())
    .then(sql!("AND corrects IS NULL"))
}

fn is_same_account(one: &Balance, next: &Balance) -> bool {
    (one.company_id, one.amount.currency) == (next.company_id, next.amount.currency)
}

fn surplus<'a>(balances: impl Iterator<Item = &'a Balance>) -> i64 {
    balances.map(|one| one.amount.negated().minor_units.max(0)).fold(0, i64::saturating_add)
}

/// Gives each invoice that is owed up to its `claim`.
fn spread_surplus(account: &mut [Balance], claim: fn(&Balance) -> i64) {
    for taker in 0..account.len() {
        let mut wanted = account[taker].amount.minor_units.min(claim(&account[taker]));
        for giver in 0..account.len() {
            let moved = wanted.min(account[giver].amount.negated().minor_units).max(0);
            account[giver].amount.minor_units += moved;
            account[taker].amount.minor_units -= moved;
            wanted -= moved;
        }
    }
}
