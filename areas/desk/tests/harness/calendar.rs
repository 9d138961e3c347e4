//! The tests and the programs that they start share a date, whichever day they run on.

use std::sync::{Arc, LazyLock};

use jiff::Timestamp;
use model::Month;
use platform::Clock;
use sandbox::Options;

pub const START: &str = "2026-11-15T04:00:00Z";

pub static SECONDS_AHEAD: LazyLock<i64> = LazyLock::new(|| {
    START.parse::<Timestamp>().unwrap().as_second() - Timestamp::now().as_second()
});

pub fn clock() -> Clock {
    Clock::ahead_by(*SECONDS_AHEAD)
}

pub fn now() -> Timestamp {
    clock().now()
}

pub fn this_month() -> Month {
    Month::containing(now())
}

pub fn sandbox_options() -> Options {
    Options { now: Arc::new(now), ..Options::default() }
}
