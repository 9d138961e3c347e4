//! A month beside the one before it.

use std::collections::BTreeMap;

use access::prelude::*;
use jiff::civil::Date;
use model::{Money, vendor_time};

use super::{
    BillGroup, BillSummary, Dimension, LineFilter,
    summary::{overall, sort},
};
use crate::UsageDesk;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Comparison {
    pub summary: BillSummary,
    /// The net of the month before, if that is complete.
    pub month_before: Option<Vec<Money>>,
    /// Both months whole, for each currency.
    pub overall: ComparedRows,
    /// Includes those that only the month before has, so that the changes add up.
    pub groups: ComparedRows,
    /// The sums of `groups`. By day these leave out the days that only the month before has had.
    pub totals: Vec<ComparedGroup>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ComparedRows {
    pub rows: Vec<ComparedGroup>,
    /// Why the rows have no change.
    pub obstacle: Option<Obstacle>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Obstacle {
    /// A gap in either month would pass for a change.
    Incomplete,
    /// Every month goes from unpaid to paid, so this would only show which is older.
    Payment,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ComparedGroup {
    pub group: BillGroup,
    /// The net of the month before. A day is set against the day with its number.
    pub before: Option<Amount>,
    pub change: Option<Amount>,
}

impl UsageDesk {
    pub async fn bill_comparison(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: &LineFilter,
        by: Dimension,
    ) -> Result<Comparison> {
        let revisions = self.billed_connection(actor, connection, filter).await?;
        let (summary, mut earlier) = tokio::try_join!(
            self.summarise(&revisions, month, filter, by),
            self.summarise(&revisions, month.previous(), filter, by)
        )?;
        let of_months = if filter.groups.contains_key(&Dimension::Payment) {
            Some(Obstacle::Payment)
        } else {
            let are_complete = summary.coverage.is_complete() && earlier.coverage.is_complete();
            (!are_complete).then_some(Obstacle::Incomplete)
        };
        let of_groups = (by == Dimension::Payment).then_some(Obstacle::Payment).or(of_months);
        if by == Dimension::Day {
            earlier.groups.retain_mut(|day| move_into(month, self.now(), day));
        }
        let whole = Dimension::Product;
        Ok(Comparison {
            month_before: earlier.coverage.is_complete().then(|| earlier.totals()),
            overall: compare(&summary.overall, earlier.overall, whole, of_months)?,
            totals: compare(&summary.overall, overall(&earlier.groups)?, whole, of_groups)?.rows,
            groups: compare(&summary.groups, earlier.groups, by, of_groups)?,
            summary,
        })
    }
}

/// Renames a day to the one with its number in `month`. Returns false if the month has not had such
/// a day, which is no fall in spend.
fn move_into(month: Month, now: Timestamp, group: &mut BillGroup) -> bool {
    let Ok(day) = group.name.parse::<Date>() else { return true };
    let same = month.days().find(|one| one.day() == day.day() && *one <= vendor_time::day(now));
    same.map(|same| group.name = same.to_string()).is_some()
}

fn compare(
    groups: &[BillGroup],
    earlier: Vec<BillGroup>,
    by: Dimension,
    obstacle: Option<Obstacle>,
) -> Result<ComparedRows> {
    if obstacle.is_some() {
        let alone =
            |group: &BillGroup| ComparedGroup { group: group.clone(), before: None, change: None };
        return Ok(ComparedRows { rows: groups.iter().map(alone).collect(), obstacle });
    }
    let identity = |group: &BillGroup| (group.total.currency, group.uin, group.name.clone());
    let mut earlier: BTreeMap<_, _> =
        earlier.into_iter().map(|group| (identity(&group), group)).collect();
    let mut pairs: Vec<(BillGroup, Amount)> = Vec::new();
    for group in groups {
        let before = earlier.remove(&identity(group)).map(|group| group.total.amount);
        pairs.push((group.clone(), before.unwrap_or_default()));
    }
    pairs.extend(earlier.into_values().map(|BillGroup { name, uin, total, .. }| {
        (BillGroup::empty(name, uin, total.currency), total.amount)
    }));
    sort(&mut pairs, by, |(group, _)| group);
    let rows = pairs.into_iter().map(|(group, before)| {
        let change = group.total.amount.checked_sub(before)?;
        Ok(ComparedGroup { group, before: Some(before), change: Some(change) })
    });
    Ok(ComparedRows { rows: rows.collect::<Result<_>>()?, obstacle })
}
