use crate::Quirks;

/// Where the vendor states no cap, longer pages are silently cut to this. It is a guess.
const SILENT_PAGE_CAP: usize = 1000;

/// The page that a request asks for, as the quirks distort it.
pub struct Paging {
    offset: usize,
    size: usize,
    false_total: Option<i64>,
}

impl Paging {
    /// `None` unless both start at 1.
    pub fn numbered(page: i64, size: i64, quirks: &Quirks) -> Option<Self> {
        let (Ok(page @ 1..), Ok(size @ 1..)) = (usize::try_from(page), usize::try_from(size))
        else {
            return None;
        };
        let first = Self::from_offset(0, size, quirks);
        Some(Self { offset: (page - 1).saturating_mul(first.size), ..first })
    }

    pub fn from_offset(offset: usize, size: usize, quirks: &Quirks) -> Self {
        let size = size.min(SILENT_PAGE_CAP).min(quirks.page_cap.unwrap_or(usize::MAX));
        Self { offset, size, false_total: quirks.total }
    }

    /// Skipping is free for a range, so a page of line numbers costs only its own length.
    pub fn cut<T>(&self, all: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        all.into_iter().skip(self.offset).take(self.size)
    }

    pub fn reported_total(&self, count: usize) -> i64 {
        self.false_total.unwrap_or(i64::try_from(count).unwrap_or(i64::MAX))
    }
}
