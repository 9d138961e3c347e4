use super::{Refusal, parameters::Parameters};
use crate::Quirks;

/// The vendor states no default. This is a guess.
const DEFAULT_PAGE_SIZE: i64 = 20;
/// Where the vendor states no cap, longer pages are silently cut to this. Also a guess.
const SILENT_PAGE_CAP: usize = 1000;

/// The page that `Page` and `PageSize` ask for, as the quirks distort it.
pub struct Paging {
    offset: usize,
    size: usize,
    false_total: Option<i64>,
}

impl Paging {
    pub fn required(parameters: &Parameters<'_>, quirks: &Quirks) -> Result<Self, Refusal> {
        Self::new(parameters.required("Page")?, parameters.required("PageSize")?, quirks)
    }

    pub fn optional(parameters: &Parameters<'_>, quirks: &Quirks) -> Result<Self, Refusal> {
        let size = parameters.optional("PageSize")?.unwrap_or(DEFAULT_PAGE_SIZE);
        Self::new(parameters.optional("Page")?.unwrap_or(1), size, quirks)
    }

    fn new(page: i64, size: i64, quirks: &Quirks) -> Result<Self, Refusal> {
        let (Ok(page @ 1..), Ok(size @ 1..)) = (usize::try_from(page), usize::try_from(size))
        else {
            return Err(Refusal::new("InvalidParameter.Page", "Page and PageSize start at 1."));
        };
        let size = size.min(SILENT_PAGE_CAP).min(quirks.page_cap.unwrap_or(usize::MAX));
        Ok(Self { offset: (page - 1).saturating_mul(size), size, false_total: quirks.total })
    }

    /// Skipping is free for a range, so a page of line numbers costs only its own length.
    pub fn cut<T>(&self, all: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        all.into_iter().skip(self.offset).take(self.size)
    }

    pub fn reported_total(&self, count: usize) -> i64 {
        self.false_total.unwrap_or(i64::try_from(count).unwrap_or(i64::MAX))
    }
}
