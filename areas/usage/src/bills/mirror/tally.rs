//! The totals that are kept with a copy, so that summaries need not read its lines.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{AmountError, Currency, vendor_time};
use platform::db::{ROWS_PER_INSERT, stored_as_text};
use strum::IntoEnumIterator;

use super::{Bill, product_tally::ProductTally};
use crate::bills::{BillLine, Payment, is_lump};

/// What a set of totals is grouped by, besides currency and payment status.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Grain {
    Whole,
    Day,
    /// Product, region, project, pay mode and transaction type.
    Kind,
    /// Kind and instance.
    Instance,
    /// Day, kind and instance, of only those few lines that are no daily spend.
    Lump,
}
stored_as_text!(Grain);

impl Grain {
    /// Days are not kept by kind, since that would be nearly as many rows as there are lines.
    pub(crate) fn combined_with(self, other: Self) -> Option<Self> {
        let (coarser, finer) = (self.min(other), self.max(other));
        (coarser != Self::Day || finer == Self::Day).then_some(finer)
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    grain: Grain,
    day: Timestamp,
    kind: [String; 5],
    instance_id: String,
    payment: Option<Payment>,
    currency: Currency,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    line_count: i64,
    list_price: Amount,
    voucher: Amount,
    total: Amount,
}

struct Stored(Key, Sum);

#[derive(Default)]
pub(super) struct Tally {
    sums: BTreeMap<Key, Sum>,
    products: ProductTally,
}

impl Tally {
    pub(super) fn add_line(
        &mut self,
        line: &BillLine,
        payment: Option<Payment>,
    ) -> std::result::Result<(), AmountError> {
        let BillLine { list_price, voucher, total, currency, .. } = *line;
        for grain in Grain::iter().filter(|&grain| grain != Grain::Lump || is_lump(line)) {
            let kept =
                |text: &String, from| if grain >= from { text.clone() } else { String::new() };
            let kind = [
                &line.product,
                &line.region,
                &line.project,
                &line.pay_mode,
                &line.transaction_type,
            ];
            let settled_at = line.settled_at.filter(|_| matches!(grain, Grain::Day | Grain::Lump));
            let day = settled_at.and_then(|at| vendor_time::start_of(vendor_time::day(at)));
            let key = Key {
                grain,
                day: day.unwrap_or(Timestamp::UNIX_EPOCH),
                kind: kind.map(|text| kept(text, Grain::Kind)),
                instance_id: kept(&line.instance_id, Grain::Instance),
                payment,
                currency,
            };
            self.add(key, Sum { line_count: 1, list_price, voucher, total })?;
        }
        self.products.add_line(line)
    }

    fn add(&mut self, key: Key, more: Sum) -> std::result::Result<(), AmountError> {
        let sum = self.sums.entry(key).or_default();
        *sum = Sum {
            line_count: sum.line_count + more.line_count,
            list_price: sum.list_price.checked_add(more.list_price)?,
            voucher: sum.voucher.checked_add(more.voucher)?,
            total: sum.total.checked_add(more.total)?,
        };
        Ok(())
    }

    /// Of all currencies together.
    pub(super) fn total(&self) -> std::result::Result<Amount, AmountError> {
        let whole = self.sums.iter().filter(|(key, _)| key.grain == Grain::Whole);
        Amount::checked_sum(whole.map(|(_, sum)| sum.total))
    }

    /// Adds itself to the totals that the copy has.
    pub(super) async fn store(
        mut self,
        bill: Bill,
        copy_id: i64,
        now: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        if self.sums.is_empty() {
            return Ok(());
        }
        let held = sql!("DELETE FROM bill_totals WHERE copy_id = ? RETURNING *", copy_id);
        for Stored(key, sum) in held.all(&mut *tx).await? {
            self.add(key, sum)?;
        }
        // A few at a time, since a bill can have as many instances as lines.
        for batch in Vec::from_iter(self.sums).chunks(ROWS_PER_INSERT) {
            let rows = batch.iter().map(|(key, sum)| {
                let [product, region, project, pay_mode, transaction_type] = &key.kind;
                sql!(
                    "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    copy_id,
                    key.grain,
                    key.day,
                    product,
                    region,
                    project,
                    pay_mode,
                    transaction_type,
                    key.instance_id,
                    key.payment,
                    key.currency,
                    sum.line_count,
                    sum.list_price,
                    sum.voucher,
                    sum.total,
                )
            });
            let insert = sql!(
                "INSERT INTO bill_totals (copy_id, grain, day, product, region, project, pay_mode, transaction_type,
                     instance_id, line_payment, currency, line_count, list_price, voucher, total) VALUES"
            );
            insert.for_rows(rows.collect(), tx).await?;
        }
        self.products.store(bill, copy_id, now, tx).await
    }
}

impl FromRow for Stored {
    fn from_row(row: &Row) -> Result<Self> {
        let key = Key {
            grain: row.get("grain")?,
            day: row.get("day")?,
            kind: [
                row.get("product")?,
                row.get("region")?,
                row.get("project")?,
                row.get("pay_mode")?,
                row.get("transaction_type")?,
            ],
            instance_id: row.get("instance_id")?,
            payment: row.get("line_payment")?,
            currency: row.get("currency")?,
        };
        let sum = Sum {
            line_count: row.get("line_count")?,
            list_price: row.get("list_price")?,
            voucher: row.get("voucher")?,
            total: row.get("total")?,
        };
        Ok(Self(key, sum))
    }
}
