//! A day's total takes a call of its own, so only the days that a person asks for are checked.

use access::prelude::*;
use cloud::Priority;
use futures::{StreamExt, stream};
use jiff::civil::Date;
use model::{VendorFailure, vendor_time};

use super::{Compared, FIRST_DAY_WITH_A_TOTAL, compare::currency_of};
use crate::{UsageDesk, UsageProblem, bills::Dimension};

/// Enough to fill the vendor's rate limit, and few enough to leave other people a turn.
const CALLS_AT_ONCE: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DaysToCheck {
    None,
    One(Date),
    All,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DayComparison {
    /// Every day so far, named by its date. The vendor's figure is missing where it was not read.
    pub rows: Vec<Compared>,
    /// Why the checking stopped short.
    pub failure: Option<VendorFailure>,
}

impl UsageDesk {
    pub async fn compare_days_with_vendor(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
        wanted: DaysToCheck,
    ) -> Result<DayComparison> {
        let customer = self.customers.customer(actor, connection, uin).await?;
        month.check_begun(self.now()).map_err(Error::Refused)?;
        let (first, today) = (vendor_time::day(month.starts_at()), vendor_time::day(self.now()));
        let days: Vec<Date> = month.days().take_while(|&day| day <= today).collect();
        let asked = match wanted {
            DaysToCheck::None => Vec::new(),
            _ if first < FIRST_DAY_WITH_A_TOTAL => {
                return Err(Error::refused(UsageProblem::NoDailyTotals));
            }
            DaysToCheck::One(day) if days.contains(&day) => vec![day],
            DaysToCheck::One(_) => return Err(Error::refused(UsageProblem::DayNotInMonth)),
            DaysToCheck::All => days.clone(),
        };

        let partner = self.connections.partner(customer.connection_id, Priority::Person).await?;
        let calls: Vec<_> = asked.iter().map(|&day| partner.spend_on(uin, day)).collect();
        let mut answers = stream::iter(calls).buffered(CALLS_AT_ONCE);
        let (mut theirs, mut failure) = (Vec::new(), None);
        // What fails for one day would most likely fail, as slowly, for the rest.
        while failure.is_none()
            && let Some(answer) = answers.next().await
        {
            failure = answer.map(|total| theirs.push(total)).err();
        }
        drop(answers);

        let ours = self.bill_summary(actor, connection, month, Some(uin), Dimension::Day).await?;
        let (currency, is_read) = (currency_of(&ours), ours.coverage.read_at.is_some());
        let mut rows = Vec::new();
        for day in days {
            let mut row = Compared::new(day.to_string(), currency);
            row.vendor =
                asked.iter().zip(&theirs).find(|(one, _)| **one == day).map(|(_, total)| *total);
            let group = ours
                .groups
                .iter()
                .find(|one| one.name == row.name && one.total.currency == currency);
            row.ours = is_read.then(|| group.map_or(Amount::ZERO, |group| group.total.amount));
            if is_read && row.vendor.is_some() {
                row.work_out_difference()?;
            }
            rows.push(row);
        }
        // Lines without a time or in another currency would otherwise go unseen.
        for group in &ours.groups {
            if !rows
                .iter()
                .any(|row| row.name == group.name && row.currency == group.total.currency)
            {
                let row = Compared::new(group.name.clone(), group.total.currency);
                rows.push(Compared { ours: Some(group.total.amount), ..row });
            }
        }
        Ok(DayComparison { rows, failure })
    }
}
