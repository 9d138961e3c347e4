//! Finds one bill to test with: of a closed month, and short enough to be read whole.

use std::cmp::Reverse;

use access::prelude::*;
use cloud::tencent::partner::{BillLine, BillPages, ListedCustomer, Partner};
use connections::Ability;

use super::checker::{Answer, Checker};

const MAX_LINES: usize = 2000;
const BILLS_TO_TRY: usize = 8;

pub(super) struct Sample {
    pub(super) uin: Uin,
    pub(super) month: Month,
    pub(super) lines: Vec<BillLine>,
    pub(super) is_whole: bool,
    /// An open month can change between two reads.
    pub(super) is_closed: bool,
}

impl Sample {
    /// Where no bill is as wanted, the nearest.
    pub(super) async fn find(
        check: &mut Checker,
        partner: &Partner,
        listed: &[ListedCustomer],
    ) -> Option<Self> {
        let mut by_use = Vec::from_iter(listed);
        by_use.sort_by_key(|one| {
            Reverse(one.credit.and_then(|credit| credit.total.checked_sub(credit.available).ok()))
        });
        // From the busiest to the idlest, since the busiest may all be too long.
        let step = by_use.len().div_ceil(BILLS_TO_TRY).max(1);
        let mut best = None::<Self>;
        for month in [Month::last_closed(check.now), Month::containing(check.now)] {
            for &&ListedCustomer { uin, .. } in by_use.iter().step_by(step) {
                let reading = read_some(partner.bill(uin, month));
                let Some((lines, is_whole)) = check.read(Ability::ReadBills, reading).await else {
                    return best;
                };
                let is_closed = !month.is_open(check.now);
                let found = Self { uin, month, lines, is_whole, is_closed };
                best = [Some(found), best].into_iter().flatten().max_by_key(Self::worth);
            }
            if best.as_ref().is_some_and(|best| !best.lines.is_empty()) {
                break;
            }
        }
        best
    }

    /// `None` unless the bill is whole and has lines.
    pub(super) fn total_of(&self, is_wanted: impl Fn(&BillLine) -> bool) -> Option<Amount> {
        let totals = self.lines.iter().filter(|line| is_wanted(line)).map(|line| line.total);
        Amount::checked_sum(totals).ok().filter(|_| self.is_whole && !self.lines.is_empty())
    }

    /// For a comparison of two reads.
    pub(super) fn verdict(&self, do_agree: bool) -> Option<bool> {
        (do_agree || self.is_closed).then_some(do_agree)
    }

    fn worth(&self) -> (bool, bool, usize) {
        (!self.lines.is_empty(), self.is_whole, self.lines.len())
    }
}

/// The lines, and whether they are all.
pub(super) async fn read_some(mut pages: BillPages<'_>) -> Answer<(Vec<BillLine>, bool)> {
    let mut lines = Vec::new();
    while let Some(page) = pages.next().await? {
        lines.extend(page);
        if lines.len().max(pages.stated_lines().unwrap_or_default()) > MAX_LINES {
            return Ok((lines, false));
        }
    }
    Ok((lines, true))
}
