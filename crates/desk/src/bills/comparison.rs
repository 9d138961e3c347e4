//! A month beside the one before it.

use std::collections::BTreeMap;

use model::{Amount, Currency, Month, Uin};

use super::{BillGroup, BillSummary, Dimension, LineFilter, summary::sort};
use crate::{Desk, Result, access::Actor};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Comparison {
    pub summary: BillSummary,
    /// Includes those that only the month before has, so that the changes add up.
    pub groups: Vec<ComparedGroup>,
    pub overall: Vec<ComparedGroup>,
    /// False if either month is incomplete, since a gap would pass for a change.
    pub is_comparable: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ComparedGroup {
    pub group: BillGroup,
    /// The net of the month before. A day is set against the day with its number.
    pub before: Option<Amount>,
    pub change: Option<Amount>,
}

impl Desk {
    pub async fn bill_comparison(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: &LineFilter,
        by: Dimension,
    ) -> Result<Comparison> {
        let connection_id = self.billed_connection(actor, connection, filter).await?;
        let (summary, earlier) = tokio::try_join!(
            self.summarise(connection_id, month, filter, by),
            self.summarise(connection_id, month.previous(), filter, by)
        )?;
        let is_comparable = summary.coverage.is_complete() && earlier.coverage.is_complete();
        let (earlier_groups, earlier_overall) =
            is_comparable.then_some((earlier.groups, earlier.overall)).unzip();
        Ok(Comparison {
            groups: compare(&summary.groups, earlier_groups, by)?,
            overall: compare(&summary.overall, earlier_overall, Dimension::Product)?,
            summary,
            is_comparable,
        })
    }
}

fn compare(
    groups: &[BillGroup],
    earlier: Option<Vec<BillGroup>>,
    by: Dimension,
) -> Result<Vec<ComparedGroup>> {
    let alone =
        |group: &BillGroup| ComparedGroup { group: group.clone(), before: None, change: None };
    let Some(earlier) = earlier else { return Ok(groups.iter().map(alone).collect()) };
    let mut earlier: BTreeMap<_, _> =
        earlier.into_iter().map(|group| (identity(&group, by), group)).collect();
    let mut pairs: Vec<(BillGroup, Amount)> = Vec::new();
    for group in groups {
        let before = earlier.remove(&identity(group, by)).map(|group| group.total.amount);
        pairs.push((group.clone(), before.unwrap_or_default()));
    }
    // The days that this month has not had yet are no fall in spend.
    if by != Dimension::Day {
        pairs.extend(earlier.into_values().map(|BillGroup { name, uin, total, .. }| {
            (BillGroup::empty(name, uin, total.currency), total.amount)
        }));
    }
    sort(&mut pairs, by, |(group, _)| group);
    let compared = pairs.into_iter().map(|(group, before)| {
        let change = group.total.amount.checked_sub(before)?;
        Ok(ComparedGroup { group, before: Some(before), change: Some(change) })
    });
    compared.collect()
}

fn identity(group: &BillGroup, by: Dimension) -> (Currency, Option<Uin>, String) {
    let name = match by {
        Dimension::Day => group.name.rsplit('-').next().unwrap_or_default(),
        _ => &group.name,
    };
    (group.total.currency, group.uin, name.to_owned())
}
