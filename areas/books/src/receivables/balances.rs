//! Keeps `open_balances` true.
//!
//! A payment or a credit note counts first against its own statement. What is over goes to the
//! customer's other statements in that currency: to those that said they had used it, and then to
//! the earliest due. What had covered a cancelled statement waits for the one that replaces it.

use access::prelude::*;
use async_trait::async_trait;
use billing::statements::{Credits, Receivables, Whose};
use customers::CustomerRow;
use jiff::civil::Date;
use model::Cash;

const IN_ORDER: &str = "ORDER BY uin, currency, due_on, serial";

#[derive(Clone, FromRow)]
struct Balance {
    number: String,
    serial: i64,
    uin: Uin,
    month: Month,
    due_on: Date,
    #[row(cash = "balance")]
    amount: Cash,
    /// In minor units.
    credit_used: i64,
    /// What its cancellation took back, in minor units.
    cancelled: Option<i64>,
    /// Its month has turned out to have nothing to charge.
    is_month_empty: bool,
}

pub struct OpenBalances;

#[async_trait]
impl Receivables for OpenBalances {
    async fn rebalance(&self, customer: CustomerRow, tx: &mut Tx) -> Result<()> {
        let mut balances: Vec<Balance> =
            own_balances(customer.into()).then(sql!(IN_ORDER)).all(&mut *tx).await?;
        balances.chunk_by_mut(is_same_account).for_each(settle_around_cancellations);

        sql!("DELETE FROM open_balances").then(customer.only()).run(&mut *tx).await?;
        for Balance { number, due_on, amount, .. } in
            balances.into_iter().filter(|one| !one.amount.is_zero())
        {
            let insert = sql!(
                "INSERT INTO open_balances (statement, connection_id, uin, due_on, currency, balance) VALUES (?, ?, ?, ?, ?, ?)",
                number,
                customer.connection_id,
                customer.uin,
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
            .then(sql!("AND uin IN (SELECT uin FROM open_balances"))
            .then(whose.only())
            .then(sql!("AND balance < 0 UNION SELECT uin FROM statements"))
            .then(whose.only())
            .then(sql!("AND month = ? AND cancels = 1)", month));
        let mut balances: Vec<Balance> = theirs.then(sql!(IN_ORDER)).all(target).await?;
        let credits = balances.chunk_by_mut(is_same_account).map(|account| {
            let paid_for_month = surplus(account.iter().filter(|one| one.month == month))
                .max(covered_before_cancellation(account, month));
            spread_surplus(account, |taker| taker.credit_used);
            let unclaimed = surplus(account.iter());
            spread_surplus(account, |_| i64::MAX);
            let credit = surplus(account.iter()).max(paid_for_month.min(unclaimed));
            ((account[0].uin, account[0].amount.currency), credit)
        });
        Ok(Credits(credits.filter(|(_, credit)| *credit > 0).collect()))
    }
}

/// How much of the month's last cancelled statement would be settled if it still stood.
fn covered_before_cancellation(account: &[Balance], month: Month) -> i64 {
    let cancelled = account.iter().enumerate().filter(|(_, one)| one.month == month);
    let last = cancelled.filter_map(|(place, one)| Some((one.serial, place, one.cancelled?))).max();
    let Some((_, place, taken_back)) = last else { return 0 };
    let mut as_it_stood = account.to_vec();
    as_it_stood[place].amount.minor_units += taken_back;
    settle(&mut as_it_stood);
    taken_back - as_it_stood[place].amount.minor_units.max(0)
}

/// Or another statement would pass for paid, only to be owed again once the month is issued anew.
fn settle_around_cancellations(account: &mut [Balance]) {
    let is_awaited = |one: &Balance| {
        !one.is_month_empty
            && account.iter().all(|other| other.month != one.month || other.serial <= one.serial)
    };
    let reserved = account.iter().map(|one| one.cancelled.filter(|_| is_awaited(one)));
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

/// Each statement less its own credit notes and payments.
fn own_balances(whose: Whose) -> Sql {
    sql!(
        "SELECT number, serial, uin, month, due_on, currency, credit_used,
             (SELECT -total FROM statements AS notes WHERE corrects = statements.number AND cancels = 1) AS cancelled,
             (SELECT COUNT(*) FROM closed_bills AS closed WHERE closed.connection_id = statements.connection_id
                 AND closed.month = statements.month AND closed.uin = statements.uin AND statement IS NULL) AS is_month_empty,
             CAST(total
             + (SELECT COALESCE(SUM(total), 0) FROM statements AS notes WHERE corrects = statements.number)
             - (SELECT COALESCE(SUM(amount), 0) FROM payments WHERE statement = number) AS BIGINT) AS balance
         FROM statements"
    )
    .then(whose.only())
    .then(sql!("AND corrects IS NULL"))
}

fn is_same_account(one: &Balance, next: &Balance) -> bool {
    (one.uin, one.amount.currency) == (next.uin, next.amount.currency)
}

fn surplus<'a>(balances: impl Iterator<Item = &'a Balance>) -> i64 {
    balances.map(|one| one.amount.negated().minor_units.max(0)).fold(0, i64::saturating_add)
}

/// Gives each statement that is owed up to its `claim`.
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
