//! Brings an open month up to date by reading only its new lines.
//!
//! The vendor has no filter by time and states no order. So the reading overlaps the newest lines
//! that we hold, and goes on only if they are unchanged. A change further back is found by the
//! check of the total, or by the daily whole reading.

use std::time::Duration;

use platform::{Result, db::sql};

use super::{Reading, bill::InUse, draft::Draft};
use crate::bills::{BillLine, stored_line::stored_lines};

const WHOLE_EVERY: Duration = Duration::from_hours(24);
/// A full page.
const OVERLAP: usize = 200;

impl Reading {
    /// Returns false if the bill has to be read whole instead.
    pub(super) async fn catch_up(&self, in_use: &InUse) -> Result<bool> {
        let Self { desk, bill, .. } = self;
        let is_recent = in_use.whole_read_at.is_some_and(|at| desk.now() < at + WHOLE_EVERY);
        if !is_recent || !bill.month.is_open(desk.now()) {
            return Ok(false);
        }
        let mut draft = Draft::begin(desk, *bill, false).await?;
        if let Some((first_ordinal, newest)) = self.head_if_newest_first(in_use).await? {
            if !self.read_until(&mut draft, &newest).await? {
                return self.replace_with(draft, true).await;
            }
            let added = draft.bookmark.line_count;
            draft.bookmark.line_count += in_use.bookmark.line_count;
            let shift = first_ordinal - i64::try_from(added).unwrap_or_default();
            return self.add_to(in_use, draft, shift).await.map(|()| true);
        }
        draft.bookmark = in_use.bookmark;
        let known = in_use.bookmark.last_lines(in_use.copy_id, desk).await?;
        if self.read_on(&mut draft, &known, None).await? {
            return self.add_to(in_use, draft, 0).await.map(|()| true);
        }
        draft.discard(desk).await.map(|()| false)
    }

    /// The first ordinal and the first lines, if the vendor listed a long bill from its newest line.
    async fn head_if_newest_first(&self, in_use: &InUse) -> Result<Option<(i64, Vec<BillLine>)>> {
        let db = &self.desk.db;
        let select = |what, order| {
            sql!(what).then(sql!("FROM bill_lines WHERE copy_id = ?", in_use.copy_id)).then(order)
        };
        let first = select("SELECT ordinal, settled_at", sql!("ORDER BY ordinal LIMIT 1"));
        let last = select("SELECT settled_at", sql!("ORDER BY ordinal DESC LIMIT 1"));
        let Some((first_ordinal, first_at)) = first.optional(db).await? else { return Ok(None) };
        let last_at: Option<jiff::Timestamp> = last.optional(db).await?.flatten();
        if in_use.bookmark.line_count <= OVERLAP || last_at >= first_at {
            return Ok(None);
        }
        let head =
            stored_lines(select("SELECT *", sql!("ORDER BY ordinal LIMIT ?", OVERLAP)), db).await?;
        Ok(Some((first_ordinal, head)))
    }

    /// Returns whether it met `known`. If not, it has read the whole bill.
    async fn read_until(&self, draft: &mut Draft, known: &[BillLine]) -> Result<bool> {
        let (mut pages, mut number) = (self.pages(), 1);
        while let Some(page) = self.next_page(&mut pages).await? {
            let met_at = (0..page.len()).find(|&at| known.starts_with(&page[at..]));
            draft.append(&self.desk, number, &page[..met_at.unwrap_or(page.len())], None).await?;
            if met_at.is_some() {
                return Ok(true);
            }
            number += 1;
        }
        Ok(false)
    }
}
