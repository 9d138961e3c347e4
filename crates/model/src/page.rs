/// Which slice of a list to show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Paging {
    number: u32,
    size: u32,
}

impl Paging {
    pub const DEFAULT_SIZE: u32 = 50;
    pub const MAX_SIZE: u32 = 200;
    /// For an export. One query reads it all, so no row can slip between two pages.
    pub const WHOLE: Self = Self { number: 1, size: u32::MAX };

    /// Pages count from 1. Values out of range become the nearest allowed one.
    pub fn new(number: u32, size: u32) -> Self {
        Self { number: number.max(1), size: size.clamp(1, Self::MAX_SIZE) }
    }

    /// This page and all before it, as one.
    pub const fn through_this_page(self) -> Self {
        Self { number: 1, size: self.size.saturating_mul(self.number) }
    }

    pub const fn number(self) -> u32 {
        self.number
    }

    pub fn limit(self) -> i64 {
        i64::from(self.size)
    }

    pub fn offset(self) -> i64 {
        i64::from(self.number - 1) * self.limit()
    }
}

impl Default for Paging {
    fn default() -> Self {
        Self::new(1, Self::DEFAULT_SIZE)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Page<T> {
    pub items: Vec<T>,
    /// How many items there are on all pages.
    pub total: i64,
    pub paging: Paging,
}

impl<T> Page<T> {
    pub fn map<U>(self, change: impl FnMut(T) -> U) -> Page<U> {
        Page {
            items: self.items.into_iter().map(change).collect(),
            total: self.total,
            paging: self.paging,
        }
    }

    pub fn cut_from(all: Vec<T>, paging: Paging) -> Self {
        let total = i64::try_from(all.len()).unwrap_or(i64::MAX);
        let [skip, take] = [paging.offset(), paging.limit()]
            .map(|count| usize::try_from(count).unwrap_or(usize::MAX));
        Self { items: all.into_iter().skip(skip).take(take).collect(), total, paging }
    }
}

impl<T> From<Vec<T>> for Page<T> {
    fn from(all: Vec<T>) -> Self {
        Self::cut_from(all, Paging::WHOLE)
    }
}
