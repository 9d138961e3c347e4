//! What happened and how often, so that a simulation cannot pass by doing nothing.

use std::{collections::BTreeMap, fmt};

use strum::VariantArray;

use crate::mishap::Mishap;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, VariantArray)]
pub enum Event {
    Allocations,
    EndedApplied,
    EndedNotApplied,
    EndedRefused,
    EndedRejected,
    EndedCancelled,
    EndedExpired,
    WentUnknown,
    SettledItselfAsApplied,
    SettledItselfAsNotApplied,
    PersonSettledAsApplied,
    PersonSettledAsNotApplied,
    AppliedOnLaterTry,
    AppliedAfterApproval,
    AppliedInBatch,
    AppliedAsTopUp,
    LateRequestRan,
    LateRequestNeverRan,
    ReclaimOverdrew,
    SubmittedAgain,
    SubmittedTwiceAtOnce,
    TwoApproversAtOnce,
    RacedTheWorkers,
    KilledBeforeVendorGotIt,
    KilledAfterVendorGotIt,
    KilledAtAnyMoment,
    StalledBeforeVendorGotIt,
    StalledAfterVendorGotIt,
    StalledWithStaleRead,
    VendorUnreachable,
    ConsoleSameAsInDoubt,
    ConsoleOppositeOfInDoubt,
    ConsoleOther,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Line {
    Event(Event),
    Write(Mishap),
    Read(Mishap),
}

impl From<Event> for Line {
    fn from(event: Event) -> Self {
        Self::Event(event)
    }
}

impl Line {
    fn all() -> impl Iterator<Item = Self> {
        let events = Event::VARIANTS.iter().copied().map(Self::Event);
        let writes = Mishap::VARIANTS.iter().copied().map(Self::Write);
        events.chain(writes).chain(Mishap::OF_READS.iter().copied().map(Self::Read))
    }

    fn name(self) -> String {
        match self {
            Self::Event(event) => format!("{event:?}"),
            Self::Write(mishap) => format!("Allocating: {mishap:?}"),
            Self::Read(mishap) => format!("Reading: {mishap:?}"),
        }
    }
}

#[derive(Debug, Default)]
pub struct Tally(BTreeMap<Line, usize>);

impl Tally {
    pub fn count(&mut self, line: impl Into<Line>) {
        *self.0.entry(line.into()).or_default() += 1;
    }

    pub fn add(&mut self, other: Self) {
        for (line, times) in other.0 {
            *self.0.entry(line).or_default() += times;
        }
    }

    pub fn of(&self, line: impl Into<Line>) -> usize {
        self.0.get(&line.into()).copied().unwrap_or_default()
    }

    pub fn missing(&self) -> Vec<String> {
        Line::all().filter(|&line| self.of(line) == 0).map(Line::name).collect()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Line::all().try_for_each(|line| writeln!(out, "{:>8}  {}", self.of(line), line.name()))
    }
}
