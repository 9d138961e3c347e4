//! The vouchers that a sandbox starts with.

use jiff::Timestamp;
use model::{Amount, Uin};

use super::voucher::{
    CANCELED, EXPIRED, INVALIDATED, ISSUED, PAYMENT_MODES, PRODUCT_SCOPES, PURPOSES,
    UNITS_PER_MILLIONTH, USED, Voucher,
};
use crate::{
    Customer,
    books::{DAY_SECONDS, UNITS_PER_DOLLAR},
    dice::Dice,
};

const FIRST_ID: i64 = 12_340_001;
/// Only so many of the oldest customers get any.
const MAX_HOLDERS: usize = 2000;
const CODE_CHARS: usize = 22;
const DOLLARS: [i64; 6] = [50, 100, 100, 200, 300, 500];
const REASONS: [&str; 5] = [
    "Proof of concept",
    "Welcome offer",
    "Migration support",
    "Goodwill after an outage",
    "新品试用",
];

#[derive(Clone, Copy)]
enum Spent {
    Nothing,
    Part,
    All,
}

/// The status, how much is spent, and the days from the start to the expiry.
type Shape = (&'static str, Spent, i64);

/// The first customer holds the customer key, and so gets one of each status.
const FIRST_CUSTOMERS: [Shape; 6] = [
    (ISSUED, Spent::Part, 9),
    (ISSUED, Spent::Nothing, 200),
    (USED, Spent::All, -20),
    (EXPIRED, Spent::Part, -45),
    (INVALIDATED, Spent::Nothing, 60),
    (CANCELED, Spent::Part, 30),
];
/// The others take these in turn, so that every seed gives the demo the same mix.
const OTHERS: [Shape; 8] = [
    (ISSUED, Spent::Part, 75),
    (USED, Spent::All, 15),
    (ISSUED, Spent::Nothing, 150),
    (EXPIRED, Spent::Part, -30),
    (ISSUED, Spent::Part, 40),
    (USED, Spent::All, -90),
    (INVALIDATED, Spent::Nothing, 100),
    (EXPIRED, Spent::Nothing, -120),
];
const VOUCHERS_HELD: [usize; 5] = [1, 0, 2, 1, 1];

pub fn vouchers(seed: u64, customers: &[&Customer], now: Timestamp) -> Vec<Voucher> {
    let Some((first, others)) = customers.split_first() else { return Vec::new() };
    let holders = others.iter().take(MAX_HOLDERS).zip(VOUCHERS_HELD.into_iter().cycle());
    let holders = holders.flat_map(|(customer, held)| std::iter::repeat_n(customer.uin, held));
    let plans = FIRST_CUSTOMERS.map(|shape| (first.uin, shape)).into_iter();
    let plans = plans.chain(holders.zip(OTHERS.into_iter().cycle())).zip(FIRST_ID..);
    plans.filter_map(|((uin, shape), id)| voucher(seed, id, uin, shape, now.as_second())).collect()
}

fn voucher(seed: u64, id: i64, customer: Uin, shape: Shape, now: i64) -> Option<Voucher> {
    let (status, spent, days_left) = shape;
    let mut dice = Dice::new(seed, "voucher", &[id]);
    let total = dice.pick(&DOLLARS) * UNITS_PER_DOLLAR;
    let millionths = total / UNITS_PER_MILLIONTH;
    let remaining = match spent {
        Spent::Nothing => total,
        Spent::Part => dice.roll(millionths / 5..=millionths * 4 / 5) * UNITS_PER_MILLIONTH,
        Spent::All => 0,
    };
    let expires_at = now + days_left * DAY_SECONDS;
    let last_paid_at = expires_at.min(now) - dice.roll(DAY_SECONDS..=5 * DAY_SECONDS);
    let effective_at = last_paid_at - dice.roll(100..=150) * DAY_SECONDS;
    Some(Voucher {
        id,
        code: format!("V{}", dice.hex(CODE_CHARS - 1).to_uppercase()),
        customer,
        status: status.to_owned(),
        total: Amount::from_units(total),
        remaining: Amount::from_units(remaining),
        effective_at: Timestamp::from_second(effective_at).ok()?,
        expires_at: Timestamp::from_second(expires_at).ok()?,
        purpose: (*dice.pick(&PURPOSES)).to_owned(),
        payment_mode: (*dice.pick(&PAYMENT_MODES)).to_owned(),
        product_scope: (*dice.pick(&PRODUCT_SCOPES)).to_owned(),
        reason: (*dice.pick(&REASONS)).to_owned(),
        payment_count: u16::try_from(dice.roll(4..=9)).ok()?,
        last_paid_at: Timestamp::from_second(last_paid_at).ok()?,
    })
}
