//! Changes to bills that have been charged, each on the terms of its own month.

use std::collections::{BTreeMap, BTreeSet};

use model::{Exchange, Month, Uin};

use super::{
    Content, Whose,
    usage::{reread_before, uncharged_before},
};
use crate::{
    Result,
    bills::TOLERANCE,
    db::{FromRow, Row, Target, sql},
    pricing::{Item, PricedUsage, Tariff, Terms, Usage},
};

pub(super) struct LateMonth {
    pub(super) month: Month,
    pub(super) usage: Vec<PricedUsage>,
    /// Those that are a percentage grow or shrink with the bill.
    pub(super) items: Vec<Item>,
    /// Its statement's, so that a refund gives back what was charged.
    pub(super) rates: Vec<Exchange>,
    /// Whether the bill, as it is now, matches the vendor's total.
    pub(super) is_confirmed: bool,
}

struct Frozen(Uin, Month, Content);

/// A bill that was empty has no statement, and takes the prices now in force for its month.
pub(super) async fn late_months(
    whose: Whose,
    month: Month,
    tariff: &Tariff,
    target: &mut Target<'_>,
) -> Result<BTreeMap<Uin, Vec<LateMonth>>> {
    let frozen = sql!("SELECT bills.uin, bills.month, content FROM (")
        .then(reread_before(whose, month))
        .then(sql!(") AS bills JOIN statements ON number = statement"));
    let frozen = frozen.all(&mut *target).await?.into_iter();
    let mut frozen =
        BTreeMap::from_iter(frozen.map(|Frozen(uin, month, content)| ((uin, month), content)));
    let confirmed = sql!("SELECT uin, month FROM (")
        .then(reread_before(whose, month))
        .then(sql!("AND checked_at IS NOT NULL AND ABS(difference) <= ?) AS bills", TOLERANCE));
    let confirmed = BTreeSet::from_iter(confirmed.all::<(Uin, Month)>(&mut *target).await?);

    let mut late_month = |uin: Uin, usage: &[Usage]| {
        let month = usage.first()?.month;
        let (terms, rates) = match frozen.remove(&(uin, month)) {
            Some(Content { prices, rates, .. }) => (Terms(prices), rates),
            None => (tariff.terms(uin, month), Vec::new()),
        };
        let (usage, items) = (terms.price(usage), terms.items(true).cloned().collect());
        let is_confirmed = confirmed.contains(&(uin, month));
        (!usage.is_empty()).then_some(LateMonth { month, usage, items, rates, is_confirmed })
    };
    let all = uncharged_before(whose, month, target).await?.into_iter().map(|(uin, usage)| {
        let months = usage.chunk_by(|one, next| one.month == next.month);
        (uin, months.filter_map(|usage| late_month(uin, usage)).collect())
    });
    Ok(all.collect())
}

impl FromRow for Frozen {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self(row.get("uin")?, row.get("month")?, row.get("content")?))
    }
}
