//! Keeps `open_balances` true.
//!
//! A payment or a credit note counts first against its own statement. What is over goes to the
//! customer's other statements in that currency, the earliest due first.

use std::collections::BTreeMap;

use jiff::civil::Date;
use model::{Cash, Currency, Uin};

use crate::{
    Result,
    customers::mirror::CustomerRow,
    db::{FromRow, Row, Target, Tx, sql},
    statements::Whose,
};

struct Balance {
    number: String,
    due_on: Date,
    amount: Cash,
}

pub(crate) async fn rebalance(customer: CustomerRow, tx: &mut Tx) -> Result<()> {
    let own = sql!(
        "SELECT number, due_on, currency, CAST(total
             + (SELECT COALESCE(SUM(total), 0) FROM statements AS notes WHERE corrects = statements.number)
             - (SELECT COALESCE(SUM(amount), 0) FROM payments WHERE statement = number) AS BIGINT) AS balance
         FROM statements"
    )
    .then(customer.only())
    .then(sql!("AND corrects IS NULL ORDER BY due_on, serial"));
    let mut balances: Vec<Balance> = own.all(&mut *tx).await?;
    spread_surplus(&mut balances);

    sql!("DELETE FROM open_balances").then(customer.only()).run(&mut *tx).await?;
    for Balance { number, due_on, amount } in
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

/// What customers have paid or been credited beyond all their statements.
pub(crate) struct Credits(BTreeMap<(Uin, Currency), i64>);

struct Credit(Uin, Cash);

impl Credits {
    pub(crate) async fn load<'a>(whose: Whose, target: impl Into<Target<'a>>) -> Result<Self> {
        let all = sql!(
            "SELECT uin, currency, CAST(-SUM(balance) AS BIGINT) AS credit FROM open_balances"
        )
        .then(whose.only())
        .then(sql!("AND balance < 0 GROUP BY uin, currency"));
        let all = all.all(target).await?.into_iter();
        Ok(Self(all.map(|Credit(uin, cash)| ((uin, cash.currency), cash.minor_units)).collect()))
    }

    /// By a new statement with this total.
    pub(crate) fn used_by(&self, uin: Uin, total: Cash) -> Option<Cash> {
        let credit = self.0.get(&(uin, total.currency)).filter(|_| total.is_positive())?;
        Some(Cash { minor_units: total.minor_units.min(*credit), ..total })
    }
}

impl FromRow for Credit {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self(row.get("uin")?, row.cash("credit")?))
    }
}

fn spread_surplus(balances: &mut [Balance]) {
    for giver in 0..balances.len() {
        for taker in 0..balances.len() {
            let (surplus, owed) = (balances[giver].amount.negated(), balances[taker].amount);
            if surplus.currency == owed.currency && surplus.is_positive() && owed.is_positive() {
                let moved = surplus.minor_units.min(owed.minor_units);
                balances[giver].amount.minor_units += moved;
                balances[taker].amount.minor_units -= moved;
            }
        }
    }
}

impl FromRow for Balance {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            number: row.get("number")?,
            due_on: row.get("due_on")?,
            amount: row.cash("balance")?,
        })
    }
}
