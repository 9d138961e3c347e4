//! Pages of lines. A page starts from a line and not from a count, so a deep one costs no more
//! than the first.

use access::prelude::*;

use super::{BillSummary, CustomerLine, Dimension, LineFilter, LineKey};
use crate::UsageDesk;

const MAX_PAGE_SIZE: usize = 200;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Cursor {
    #[default]
    First,
    After(LineKey),
    Before(LineKey),
    Last,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LinePage {
    /// By UIN, then in the vendor's order.
    pub lines: Vec<CustomerLine>,
    pub has_earlier: bool,
    pub has_later: bool,
    /// Of all that the filter keeps, by customer.
    pub summary: BillSummary,
}

impl UsageDesk {
    pub async fn bill_lines(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: &LineFilter,
        cursor: Cursor,
        size: usize,
    ) -> Result<LinePage> {
        let size = size.clamp(1, MAX_PAGE_SIZE);
        let revisions = self.billed_connection(actor, connection, filter).await?;
        let summary = self.summarise(&revisions, month, filter, Dimension::Customer).await?;
        let (is_forward, from) = match cursor {
            Cursor::First => (true, None),
            Cursor::After(key) => (true, Some(key)),
            Cursor::Before(key) => (false, Some(key)),
            Cursor::Last => (false, None),
        };
        let mut customers: Vec<Uin> = summary.line_counts().into_keys().collect();
        customers.retain(|&uin| {
            from.is_none_or(|key| if is_forward { uin >= key.uin } else { uin <= key.uin })
        });
        if !is_forward {
            customers.reverse();
        }

        // One more than the page holds, to learn whether there is another.
        let mut lines: Vec<CustomerLine> = Vec::new();
        for uin in customers {
            let start = from.filter(|key| key.uin == uin).map(|key| key.ordinal);
            let onwards = if is_forward {
                sql!("AND ordinal > ? ORDER BY ordinal", start.unwrap_or(i64::MIN))
            } else {
                sql!("AND ordinal < ? ORDER BY ordinal DESC", start.unwrap_or(i64::MAX))
            };
            let more = filter.lines_of(revisions.connection_id, month, uin).then(onwards);
            lines.extend(more.then(sql!("LIMIT ?", size + 1 - lines.len())).all(&self.db).await?);
            if lines.len() > size {
                break;
            }
        }
        let (has_ahead, has_behind) = (lines.len() > size, from.is_some());
        lines.truncate(size);
        lines.sort_by_key(|line| line.key);
        let (has_earlier, has_later) =
            if is_forward { (has_behind, has_ahead) } else { (has_ahead, has_behind) };
        Ok(LinePage { lines, has_earlier, has_later, summary })
    }
}
