use std::{fmt, str::FromStr};

use jiff::{Timestamp, civil::Date};

use crate::{Problem, vendor_time};

/// The vendor may change a month's bill through this day of the next month.
const LAST_OPEN_DAY: i8 = 5;

/// A billing month, which runs in the vendor's time zone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Month {
    year: i16,
    number: i8,
}

impl Month {
    /// The earliest and the latest that can be read from text.
    pub const FIRST: Self = Self { year: 2000, number: 1 };
    pub const LAST: Self = Self { year: 2999, number: 12 };

    pub fn containing(instant: Timestamp) -> Self {
        Self::of(vendor_time::day(instant))
    }

    pub fn of(day: Date) -> Self {
        Self { year: day.year(), number: day.month() }
    }

    /// The months that the vendor has not closed yet, newest first.
    pub fn still_open(now: Timestamp) -> Vec<Self> {
        let current = Self::containing(now);
        [current, current.previous()].into_iter().filter(|month| month.is_open(now)).collect()
    }

    /// The latest that the vendor has closed.
    pub fn last_closed(now: Timestamp) -> Self {
        let previous = Self::containing(now).previous();
        if previous.is_open(now) { previous.previous() } else { previous }
    }

    pub const fn year(self) -> i16 {
        self.year
    }

    /// From 1 to 12.
    pub const fn number(self) -> i8 {
        self.number
    }

    pub const fn previous(self) -> Self {
        match self.number {
            1 => Self { year: self.year - 1, number: 12 },
            number => Self { number: number - 1, ..self },
        }
    }

    pub const fn next(self) -> Self {
        match self.number {
            12 => Self { year: self.year + 1, number: 1 },
            number => Self { number: number + 1, ..self },
        }
    }

    /// This month, then each one before it.
    pub fn and_earlier(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |month| (month.year > 1).then(|| month.previous()))
    }

    pub fn days(self) -> impl Iterator<Item = Date> {
        (1..=31).filter_map(move |day| Date::new(self.year, self.number, day).ok())
    }

    pub fn first_day(self) -> Date {
        Date::new(self.year, self.number, 1).unwrap_or(Date::MAX)
    }

    pub fn last_day(self) -> Date {
        self.first_day().last_of_month()
    }

    pub fn starts_at(self) -> Timestamp {
        self.start_of_day(1)
    }

    pub fn closes_at(self) -> Timestamp {
        self.next().start_of_day(LAST_OPEN_DAY + 1)
    }

    pub fn check_begun(self, now: Timestamp) -> Result<(), Problem> {
        (self <= Self::containing(now)).then_some(()).ok_or(Problem::MonthInFuture)
    }

    pub fn is_open(self, now: Timestamp) -> bool {
        now < self.closes_at()
    }

    fn start_of_day(self, day: i8) -> Timestamp {
        Date::new(self.year, self.number, day)
            .ok()
            .and_then(vendor_time::start_of)
            .unwrap_or(Timestamp::MAX)
    }
}

impl FromStr for Month {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let (year, number) = text.split_once('-').ok_or(Problem::NotAMonth)?;
        let is_digits =
            |part: &str, len| part.len() == len && part.bytes().all(|b| b.is_ascii_digit());
        match (year.parse(), number.parse()) {
            (Ok(y @ 2000..=2999), Ok(n @ 1..=12)) if is_digits(year, 4) && is_digits(number, 2) => {
                Ok(Self { year: y, number: n })
            }
            _ => Err(Problem::NotAMonth),
        }
    }
}

impl fmt::Display for Month {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:04}-{:02}", self.year, self.number)
    }
}

crate::serde_as_text!(Month);
