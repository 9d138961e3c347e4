use std::{
    hash::{DefaultHasher, Hash, Hasher},
    ops::RangeInclusive,
    time::Duration,
};

use model::Amount;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom};

/// Each step and each call has dice of its own, so a race in one does not shift the rolls of the rest.
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: usize, subject: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (seed, subject).hash(&mut hasher);
        Self(Xoshiro256PlusPlus::seed_from_u64(hasher.finish()))
    }

    pub fn roll(&mut self, range: RangeInclusive<u32>) -> u32 {
        self.0.random_range(range)
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.roll(1..=100) <= chance
    }

    pub fn seconds(&mut self, range: RangeInclusive<u32>) -> Duration {
        Duration::from_secs(self.roll(range).into())
    }

    /// Any number of cents within that many dollars.
    pub fn amount(&mut self, dollars: RangeInclusive<u32>) -> Amount {
        let cents = self.roll(dollars.start() * 100..=dollars.end() * 100);
        Amount::from_units(i64::from(cents) * Amount::CENT.units())
    }

    pub fn any<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        choices.choose(&mut self.0)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.any(choices).unwrap().clone()
    }

    pub fn weighted<T: Copy>(&mut self, choices: &[(u32, T)]) -> T {
        choices.choose_weighted(&mut self.0, |choice| choice.0).unwrap().1
    }
}
