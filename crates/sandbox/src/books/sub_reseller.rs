use jiff::Timestamp;
use model::{Amount, Credit, Uin};

use super::{Account, DAY_SECONDS, UNITS_PER_DOLLAR};
use crate::dice::Dice;

const CREDIT_DOLLARS: [i64; 6] = [10_000, 20_000, 25_000, 40_000, 60_000, 100_000];
/// The first is the one that tests move credit on, so its figures are round.
const FIRST_DOLLARS: (i64, i64) = (50_000, 20_000);
/// By position, so that every seed has one list longer than a page and one that is empty.
const CUSTOMER_COUNTS: [i64; 6] = [130, 12, 0, 47, 5, 23];
const REMARKS: [&str; 3] = ["Covers Southeast Asia", "", "Specialises in game studios"];
/// They joined over this long, ending this long before the start.
const JOINING_SECONDS: i64 = 600 * DAY_SECONDS;
const SETTLED_SECONDS: i64 = 60 * DAY_SECONDS;

/// A reseller under this partner, which is then a distributor.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SubReseller {
    pub uin: Uin,
    pub name: String,
    pub email: String,
    pub phone: String,
    pub remark: String,
    pub credit: Credit,
    pub voucher_pool: Credit,
    pub bound_at: Timestamp,
    /// Oldest binding first.
    pub customers: Vec<IndirectCustomer>,
}

/// All that a distributor may know of a sub-reseller's customer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct IndirectCustomer {
    pub uin: Uin,
    pub name: String,
    pub bound_at: Timestamp,
}

impl SubReseller {
    pub(crate) fn new(account: Account, bound_at: Timestamp) -> Self {
        let Account { uin, name, email, phone } = account;
        let nothing = Credit { total: Amount::ZERO, available: Amount::ZERO };
        Self {
            uin,
            name,
            email,
            phone,
            remark: String::new(),
            credit: nothing,
            voucher_pool: nothing,
            bound_at,
            customers: Vec::new(),
        }
    }
}

pub fn seeded(
    seed: u64,
    count: usize,
    accounts: &mut impl Iterator<Item = Account>,
    now: Timestamp,
) -> impl Iterator<Item = SubReseller> {
    let first_joined = now.as_second() - SETTLED_SECONDS - JOINING_SECONDS;
    let slot_seconds = JOINING_SECONDS / i64::try_from(count.max(1)).unwrap_or(1);
    (0..count).zip(0..).filter_map(move |(index, position)| {
        let mut dice = Dice::new(seed, "sub-reseller", &[position]);
        let joined = first_joined + position * slot_seconds + dice.roll(0..=slot_seconds - 1);
        let blank = SubReseller::new(accounts.next()?, Timestamp::from_second(joined).ok()?);
        let customer_count = CUSTOMER_COUNTS[index % CUSTOMER_COUNTS.len()];
        let gap_seconds = (now.as_second() - joined) / (customer_count + 1);
        let customers = (1..=customer_count).filter_map(|turn| {
            let Account { uin, name, .. } = accounts.next()?;
            let bound_at = Timestamp::from_second(joined + turn * gap_seconds).ok()?;
            Some(IndirectCustomer { uin, name, bound_at })
        });
        let (credit_dollars, voucher_dollars) =
            (*dice.pick(&CREDIT_DOLLARS), dice.roll(1..=6) * 500);
        Some(SubReseller {
            remark: REMARKS[index % REMARKS.len()].to_owned(),
            credit: match index {
                0 => in_cents(FIRST_DOLLARS.0 * 100, FIRST_DOLLARS.1 * 100),
                _ => partly_used(&mut dice, credit_dollars),
            },
            voucher_pool: partly_used(&mut dice, voucher_dollars),
            customers: customers.collect(),
            ..blank
        })
    })
}

fn partly_used(dice: &mut Dice, dollars: i64) -> Credit {
    in_cents(dollars * 100, dice.roll(dollars * 15..=dollars * 85))
}

fn in_cents(total: i64, available: i64) -> Credit {
    let amount = |cents: i64| Amount::from_units(cents * (UNITS_PER_DOLLAR / 100));
    Credit { total: amount(total), available: amount(available) }
}
