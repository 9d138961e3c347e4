use std::{cmp::Reverse, collections::BTreeSet};

use access::prelude::*;
use cloud::tencent::partner::LineCodes;
use model::Paging;
use platform::optional;

use super::OwnGrouping;
use crate::{UsageDesk, vendor_bills::Subtotal};

/// Longer than any key or code of the vendor's.
pub(super) const MAX_CODE_CHARS: usize = 256;
const PAGES_SEARCHED_FOR_TAGS: u32 = 5;

/// In US dollars.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OwnSummary {
    /// Largest first, as are their parts.
    pub groups: Vec<Subtotal>,
    pub total: Amount,
}

impl UsageDesk {
    pub async fn own_summary(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        by: &OwnGrouping,
    ) -> Result<OwnSummary> {
        let account = self.own_account(actor, connection, month).await?;
        if let OwnGrouping::Tag(key) = by {
            input::required_line(key, MAX_CODE_CHARS)
                .map_err(|problem| Error::invalid("tag", problem))?;
        }
        let mut groups = account.summary(month, by).await?;
        groups.sort_by_key(|group| Reverse(group.total));
        for group in &mut groups {
            group.parts.sort_by_key(|part| Reverse(part.total));
        }
        Ok(OwnSummary {
            total: Amount::checked_sum(groups.iter().map(|group| group.total))?,
            groups,
        })
    }

    /// The keys on the month's first thousand lines. The vendor's partner service lists none.
    pub async fn own_tag_keys(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Vec<String>> {
        let account = self.own_account(actor, connection, month).await?;
        let (mut keys, mut seen) = (BTreeSet::new(), 0);
        for number in 1..=PAGES_SEARCHED_FOR_TAGS {
            let paging = Paging::new(number, Paging::MAX_SIZE);
            let answer = account.lines(month, LineCodes::default(), paging).await;
            let page = if number == 1 { Some(answer?) } else { optional(answer) };
            let Some(page) = page.filter(|page| !page.lines.is_empty()) else { break };
            seen += page.lines.len();
            keys.extend(page.lines.into_iter().flat_map(|line| line.tags).map(|(key, _)| key));
            // Each page takes a second.
            if page.stated_total == seen.try_into().ok() {
                break;
            }
        }
        Ok(Vec::from_iter(keys))
    }
}
