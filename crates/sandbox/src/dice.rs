use std::ops::RangeInclusive;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// Repeatable randomness. Each subject has dice of its own, so any one bill line can be rolled
/// without rolling those before it.
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64, purpose: &str, subject: &[i64]) -> Self {
        let purpose = purpose
            .bytes()
            .fold(0, |hash: u64, byte| hash.wrapping_mul(257).wrapping_add(byte.into()));
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed ^ purpose);
        for part in subject {
            let next_seed = generator.random::<u64>() ^ part.cast_unsigned();
            generator = Xoshiro256PlusPlus::seed_from_u64(next_seed);
        }
        Self(generator)
    }

    pub fn roll(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.0.random_range(range)
    }

    pub fn one_in(&mut self, chances: i64) -> bool {
        self.roll(1..=chances) == 1
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.0.random_range(0..choices.len())]
    }

    pub fn hex(&mut self, digits: usize) -> String {
        (0..digits).map(|_| char::from(*self.pick(b"0123456789abcdef"))).collect()
    }
}
