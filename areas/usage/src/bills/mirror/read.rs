//! Reads a bill from its first line to its last.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

use access::prelude::*;
use anyhow::anyhow;
use cloud::tencent::partner::{BillPages, Partner};
use model::Cause;

use super::{Bill, draft::Draft};
use crate::{
    UsageDesk,
    bills::{BillLine, Payment},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Only the lines that have come since the last reading, where that can be relied on.
    NewLines,
    Whole,
}

pub struct Reading {
    pub desk: UsageDesk,
    pub partner: Partner,
    pub bill: Bill,
    /// Counts the lines that the vendor has sent, for whoever shows progress.
    pub lines_read: Arc<AtomicUsize>,
}

impl Reading {
    /// A failure is kept with the bill, whose copy in use stays as it was.
    pub async fn copy(&self, depth: Depth) -> Result<()> {
        let outcome = self.read(depth).await;
        if let Err(Error::Vendor(failure)) = &outcome {
            self.bill.note(sql!("failure = ?", failure), &self.desk).await?;
        }
        outcome
    }

    async fn read(&self, depth: Depth) -> Result<()> {
        let Self { desk, bill, .. } = self;
        let in_use = bill.in_use(&desk.db).await?;
        if let Some(in_use) = in_use.as_ref().filter(|_| depth == Depth::NewLines)
            && self.catch_up(in_use).await?
        {
            return Ok(());
        }
        if let Some(draft) = Draft::take_over(desk, *bill, in_use.map(|copy| copy.read_at)).await?
            && self.finish(draft).await?
        {
            return Ok(());
        }
        // The second try cannot be taken over, so that two syncs do not undo each other for ever.
        for may_be_taken_over in [true, false] {
            if self.finish(Draft::begin(desk, *bill, may_be_taken_over).await?).await? {
                return Ok(());
            }
        }
        Err(anyhow!("the draft of {} was removed while it was written", bill.name()).into())
    }

    /// Returns whether the draft could be finished. One that the vendor failed on is kept.
    async fn finish(&self, mut draft: Draft) -> Result<bool> {
        let known = draft.bookmark.last_lines(draft.id, &self.desk).await?;
        if self.read_on(&mut draft, &known, None).await? {
            return self.replace_with(draft, true).await;
        }
        draft.discard(&self.desk).await.map(|()| false)
    }

    /// Reads from the draft's bookmark to the end. Returns false if the page there no longer
    /// starts with `known`, or the draft was taken over.
    pub(super) async fn read_on(
        &self,
        draft: &mut Draft,
        mut known: &[BillLine],
        payment: Option<Payment>,
    ) -> Result<bool> {
        let mut number = draft.bookmark.last_page;
        let lines_before = if number == 1 { 0 } else { draft.bookmark.last_page_start };
        let mut pages = self.pages().starting_at(number, lines_before);
        if let Some(payment) = payment {
            pages = pages.paid(payment == Payment::Paid);
        }
        let mut next = match self.next_page(&mut pages).await {
            // The bill may have shrunk, and the vendor may refuse a page that it no longer has.
            Err(Error::Vendor(failure)) if number > 1 && failure.cause == Cause::Refused => {
                return Ok(false);
            }
            first => first?,
        };
        while let Some(page) = next {
            let Some(new) = page.strip_prefix(known) else { return Ok(false) };
            if !draft.append(&self.desk, number, new, payment).await? {
                return Ok(false);
            }
            (known, number) = (&[], number + 1);
            next = self.next_page(&mut pages).await?;
        }
        Ok(known.is_empty())
    }

    pub(super) fn pages(&self) -> BillPages<'_> {
        self.partner.bill(self.bill.customer.uin, self.bill.month)
    }

    pub(super) async fn next_page(
        &self,
        pages: &mut BillPages<'_>,
    ) -> Result<Option<Vec<BillLine>>> {
        let page = pages.next().await?;
        self.lines_read.fetch_add(page.as_ref().map_or(0, Vec::len), Ordering::Relaxed);
        Ok(page)
    }
}
