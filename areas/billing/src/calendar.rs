//! The days by which documents are dated and fall due.

use jiff::{Timestamp, civil::Date, tz::Offset};

use crate::BillingDesk;

const ZONE: Offset = Offset::constant(8);

pub fn day_of(instant: Timestamp) -> Date {
    ZONE.to_datetime(instant).date()
}

pub fn start_of(day: Date) -> Result<Timestamp, jiff::Error> {
    ZONE.to_timestamp(day.into())
}

impl BillingDesk {
    pub fn today(&self) -> Date {
        day_of(self.now())
    }
}
