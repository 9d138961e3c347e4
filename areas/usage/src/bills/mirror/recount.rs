//! Fills `bill_products` for the bills that were read before schema 13.

use access::prelude::*;
use customers::CustomerRow;

use super::{Bill, product_tally::ProductTally};
use crate::bills::{BillLine, stored_line::line_in};

const LINES_AT_ONCE: i64 = 5000;

struct InUse(Bill, i64);
struct Numbered(i64, BillLine);

pub async fn tally_stored_products(tx: &mut Tx) -> Result<()> {
    let bills = sql!(
        "SELECT connection_id, month, uin, copy_id FROM customer_bills WHERE copy_id IS NOT NULL"
    );
    for InUse(bill, copy_id) in bills.all(&mut *tx).await? {
        let (mut tally, mut after) = (ProductTally::default(), Some(i64::MIN));
        while let Some(ordinal) = after {
            let lines = sql!(
                "SELECT * FROM bill_lines WHERE copy_id = ? AND ordinal > ? ORDER BY ordinal LIMIT ?",
                copy_id,
                ordinal,
                LINES_AT_ONCE
            );
            let lines: Vec<Numbered> = lines.all(&mut *tx).await?;
            lines.iter().try_for_each(|Numbered(_, line)| tally.add_line(line))?;
            after = lines.last().map(|Numbered(ordinal, _)| *ordinal);
        }
        tally.store(bill, copy_id, Timestamp::UNIX_EPOCH, tx).await?;
    }
    Ok(())
}

impl FromRow for InUse {
    fn from_row(row: &Row) -> Result<Self> {
        let customer =
            CustomerRow { connection_id: row.get("connection_id")?, uin: row.get("uin")? };
        Ok(Self(Bill { customer, month: row.get("month")? }, row.get("copy_id")?))
    }
}

impl FromRow for Numbered {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self(row.get("ordinal")?, line_in(row)?))
    }
}
