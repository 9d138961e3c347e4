//! Customers' vouchers, and the partner's quota for them. The API can only read these.

mod seeding;
pub mod voucher;

use jiff::Timestamp;
use model::{Amount, Uin};

use self::voucher::{ISSUED, Voucher};
use crate::books::{Books, UNITS_PER_DOLLAR, sum};

/// The quota is a whole number of these, and at least one is left at the start.
const QUOTA_STEP_UNITS: i64 = 5000 * UNITS_PER_DOLLAR;

pub struct Vouchers {
    /// In rising order of id.
    pub all: Vec<Voucher>,
    pub quota: Amount,
}

impl Vouchers {
    pub fn seeded(seed: u64, books: &Books, now: Timestamp) -> Self {
        let all = seeding::vouchers(seed, &books.customers(), now);
        let mut vouchers = Self { all, quota: Amount::ZERO };
        let steps_taken = vouchers.quota_taken(books, now).units() / QUOTA_STEP_UNITS;
        vouchers.quota = Amount::from_units((steps_taken + 2) * QUOTA_STEP_UNITS);
        vouchers
    }

    pub fn of(&self, customer: Uin) -> impl Iterator<Item = &Voucher> {
        self.all.iter().filter(move |voucher| voucher.customer == customer)
    }

    /// What the customer can still spend.
    pub fn balance(&self, customer: Uin, now: Timestamp) -> Amount {
        let live = self.of(customer).filter(|voucher| voucher.status_at(now) == ISSUED);
        sum(live.map(|voucher| voucher.remaining))
    }

    pub fn quota_left(&self, books: &Books, now: Timestamp) -> Amount {
        sum([self.quota, self.quota_taken(books, now).negated()])
    }

    /// A voucher that has ended gives back what it did not spend.
    fn quota_taken(&self, books: &Books, now: Timestamp) -> Amount {
        let by_vouchers = self.all.iter().map(|voucher| match voucher.status_at(now) {
            ISSUED => voucher.total,
            _ => voucher.spent(),
        });
        let by_sub_resellers = books.sub_resellers().into_iter().map(|one| one.voucher_pool.total);
        sum(by_vouchers.chain(by_sub_resellers))
    }
}
