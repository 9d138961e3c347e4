//! The cost explorer.

use std::{cmp::Reverse, collections::BTreeSet};

use access::prelude::*;
use cloud::tencent::partner::{CostQuestion, CostRange};
use jiff::{SignedDuration, ToSpan};
use model::vendor_time;
use strum::IntoEnumIterator;

use super::{CostChoice, CostSeries, summary::MAX_CODE_CHARS};
use crate::UsageDesk;

/// No range beyond the vendor's limits can be put this way.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum CostSpan {
    #[default]
    SixMonths,
    ThreeMonths,
    DaysOfTwoMonths,
    DaysOfOneMonth,
}

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum CostBasis {
    #[default]
    Cost,
    ListPrice,
}

#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
    strum::IntoStaticStr,
)]
#[strum(serialize_all = "snake_case")]
pub enum CostDimension {
    #[default]
    Product,
    SubProduct,
    Region,
    Zone,
    Project,
    PayMode,
    TransactionType,
    Payer,
    Owner,
    Tag,
}

#[derive(Debug, Clone)]
pub struct CostQuery {
    pub last_month: Month,
    pub span: CostSpan,
    pub by: CostDimension,
    /// Needed when grouping by tag.
    pub tag_key: String,
    pub basis: CostBasis,
    /// With codes from [`UsageDesk::cost_choices`].
    pub only: Vec<(CostDimension, String)>,
}

/// In US dollars.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CostReport {
    /// Every month or day of the range, in order.
    pub periods: Vec<String>,
    /// Largest first.
    pub groups: Vec<CostSeries>,
    pub overall: CostSeries,
}

impl CostSpan {
    pub fn is_daily(self) -> bool {
        matches!(self, Self::DaysOfTwoMonths | Self::DaysOfOneMonth)
    }

    pub fn ending(self, last_month: Month, now: Timestamp) -> CostRange {
        let months = match self {
            Self::SixMonths => 6,
            Self::ThreeMonths => 3,
            Self::DaysOfTwoMonths => 2,
            Self::DaysOfOneMonth => 1,
        };
        let first_month = last_month.and_earlier().take(months).last().unwrap_or(last_month);
        let end = last_month.next().starts_at() - SignedDuration::from_secs(1);
        CostRange {
            first_day: vendor_time::day(first_month.starts_at()),
            last_day: vendor_time::day(end.min(now)),
            is_daily: self.is_daily(),
        }
    }
}

impl CostDimension {
    /// Those whose choices the vendor lists.
    pub fn filters() -> impl Iterator<Item = Self> {
        Self::iter().filter(|one| !matches!(one, Self::SubProduct | Self::Tag))
    }

    pub fn vendor_name(self) -> &'static str {
        match self {
            Self::Product => "Business",
            Self::SubProduct => "Product",
            Self::Region => "Region",
            Self::Zone => "Zone",
            Self::Project => "Project",
            Self::PayMode => "PayMode",
            Self::TransactionType => "ActionType",
            Self::Payer => "PayerUin",
            Self::Owner => "OwnerUin",
            Self::Tag => "Tag",
        }
    }
}

impl UsageDesk {
    pub async fn cost_choices(
        &self,
        actor: &Actor,
        connection: &str,
        query: &CostQuery,
    ) -> Result<Vec<(CostDimension, Vec<CostChoice>)>> {
        let account = self.own_account(actor, connection, query.last_month).await?;
        let names: Vec<&str> = CostDimension::filters().map(CostDimension::vendor_name).collect();
        let lists =
            account.cost_choices(query.span.ending(query.last_month, self.now()), &names).await?;
        Ok(CostDimension::filters().zip(lists).collect())
    }

    pub async fn costs(
        &self,
        actor: &Actor,
        connection: &str,
        query: &CostQuery,
    ) -> Result<CostReport> {
        let account = self.own_account(actor, connection, query.last_month).await?;
        let question = question(query, self.now())?;
        let costs = account.costs(&question).await?;
        let mut groups = costs.groups;
        groups.sort_by_key(|group| Reverse(group.total));
        let overall = costs.overall.map_or_else(|| sum_of(&groups), Ok)?;

        let CostRange { first_day, last_day, is_daily } = question.range;
        let days = first_day.series(1.day()).take_while(|&day| day <= last_day);
        let format = if is_daily { "%Y-%m-%d" } else { "%Y-%m" };
        let mut periods: BTreeSet<String> =
            days.map(|day| day.strftime(format).to_string()).collect();
        // Whatever else the vendor counted must show too, or the periods would not add up.
        periods.extend(overall.by_period.keys().cloned());
        Ok(CostReport { periods: Vec::from_iter(periods), groups, overall })
    }
}

fn question(query: &CostQuery, now: Timestamp) -> Result<CostQuestion> {
    let checked = |dimension: CostDimension, code: &String| {
        let line = input::required_line(code, MAX_CODE_CHARS);
        line.map(|_| code.clone()).map_err(|problem| Error::invalid(dimension.into(), problem))
    };
    let tag_key = (query.by == CostDimension::Tag).then(|| checked(query.by, &query.tag_key));
    let only = query.only.iter().map(|(one, code)| Ok((one.vendor_name(), checked(*one, code)?)));
    Ok(CostQuestion {
        range: query.span.ending(query.last_month, now),
        dimension: query.by.vendor_name(),
        tag_key: tag_key.transpose()?,
        is_at_list_price: query.basis == CostBasis::ListPrice,
        only: only.collect::<Result<_>>()?,
    })
}

fn sum_of(groups: &[CostSeries]) -> Result<CostSeries> {
    let total = Amount::checked_sum(groups.iter().map(|group| group.total))?;
    let mut overall = CostSeries { total, ..CostSeries::default() };
    for (period, &cost) in groups.iter().flat_map(|group| &group.by_period) {
        let sum = overall.by_period.entry(period.clone()).or_default();
        *sum = sum.checked_add(cost)?;
    }
    Ok(overall)
}
