//! The customers that a sandbox starts with.

use jiff::Timestamp;
use model::{Amount, Credit, Uin};

use super::{CONSOLE_OPERATOR, Customer, DAY_SECONDS, HistoryEntry, UNITS_PER_DOLLAR, names};
use crate::{bills, dice::Dice};

const FIRST_UIN: i64 = 200_031_000_000;
const UINS_PER_CUSTOMER: i64 = 9973;
/// Customers joined over this long, ending a day before the first bill.
const JOINING_SECONDS: i64 = 730 * DAY_SECONDS;

/// Many small customers and a few large ones. All are multiples of 100, so tenths are round.
#[rustfmt::skip]
const CREDIT_DOLLARS: [i64; 20] = [
    1000, 1000, 1500, 1500, 2000, 2000, 2500, 3000, 3000, 4000, 5000, 5000, 6000, 8000, 10_000,
    12_000, 15_000, 25_000, 40_000, 80_000,
];
/// The first customer is the one that tests move credit on, so it always has room.
const FIRST_CUSTOMER_DOLLARS: i64 = 10_000;

const MAILBOXES: [&str; 4] = ["billing", "finance", "accounts", "cloud-admin"];
const ENGLISH_REMARKS: [&str; 6] = [
    "Pays by wire, net 30",
    "Contract renews in spring",
    "Invoices need a PO number",
    "Traffic peaks around holidays",
    "Moving over from its own data centre",
    "Key account, quarterly review",
];
const CHINESE_REMARKS: [&str; 4] =
    ["月结30天", "重点客户，每季度回访", "发票需注明合同编号", "大促期间用量较高"];
const TOP_UP_REMARKS: [&str; 4] =
    ["Raised after quarterly review", "Prepayment received", "New project launch", ""];

pub fn customers(seed: u64, count: usize, now: Timestamp) -> impl Iterator<Item = Customer> {
    let first_joined = bills::first_month(now).starts_at().as_second() - JOINING_SECONDS;
    let slot_seconds = (JOINING_SECONDS - DAY_SECONDS) / i64::try_from(count.max(1)).unwrap_or(1);
    (0..count).zip(0..).filter_map(move |(index, position)| {
        let mut dice = Dice::new(seed, "customer", &[position]);
        let company = names::company(seed, index);
        let uin = FIRST_UIN + position * UINS_PER_CUSTOMER + dice.roll(1..=UINS_PER_CUSTOMER);
        let bound_at = first_joined + position * slot_seconds + dice.roll(0..=slot_seconds - 1);
        let remarks: &[&str] = if company.is_chinese { &CHINESE_REMARKS } else { &ENGLISH_REMARKS };
        let standing = Standing::of(index);
        let credit = standing.credit(&mut dice);
        Some(Customer {
            uin: Uin::new(uin).ok()?,
            name: company.name,
            email: format!("{}@{}", dice.pick(&MAILBOXES), company.domain),
            phone: names::phone(&mut dice),
            remark: if index % 5 % 2 == 1 { dice.pick(remarks) } else { "" }.to_owned(),
            credit,
            history: history(&mut dice, credit.total, bound_at, now.as_second())?,
            bound_at: Timestamp::from_second(bound_at).ok()?,
            verified: standing != Standing::NoCredit && index % 20 != 11,
            suspended: false,
        })
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    First,
    Healthy,
    Low,
    InArrears,
    NoCredit,
}

impl Standing {
    /// By position and not by chance, so that every seed gives the demo the same mix.
    fn of(index: usize) -> Self {
        match index {
            0 => Self::First,
            _ if index % 10 == 4 => Self::Low,
            _ if index % 20 == 7 => Self::InArrears,
            _ if index % 60 == 58 => Self::NoCredit,
            _ => Self::Healthy,
        }
    }

    fn credit(self, dice: &mut Dice) -> Credit {
        let usual_dollars = *dice.pick(&CREDIT_DOLLARS);
        let (dollars, available_basis_points) = match self {
            Self::First => (FIRST_CUSTOMER_DOLLARS, 5000..=8000),
            Self::Healthy => (usual_dollars, 2500..=9000),
            Self::Low => (usual_dollars, 100..=900),
            Self::InArrears => (usual_dollars, -800..=-100),
            Self::NoCredit => return Credit { total: Amount::ZERO, available: Amount::ZERO },
        };
        let available_cents = dollars * dice.roll(available_basis_points) / 100 + dice.roll(0..=99);
        Credit {
            total: Amount::from_units(dollars * UNITS_PER_DOLLAR),
            available: Amount::from_units(available_cents * (UNITS_PER_DOLLAR / 100)),
        }
    }
}

/// A few allocations made in the vendor's console, which add up to `total`.
fn history(dice: &mut Dice, total: Amount, bound_at: i64, now: i64) -> Option<Vec<HistoryEntry>> {
    const TENTHS: [&[i64]; 5] = [&[5, 5], &[6, 4], &[4, 3, 3], &[5, 7, -2], &[2, 3, 3, 2]];
    let steps = if total.is_positive() { *dice.pick(&TENTHS) } else { &[] };
    let tenth = total.units() / 10;
    let (mut at, mut tenths_so_far) = (bound_at + dice.roll(600..=7200), 0);
    let mut entries = Vec::new();
    for &tenths in steps {
        let remark = match tenths {
            _ if entries.is_empty() => "Opening credit",
            ..0 => "Seasonal increase withdrawn",
            _ => dice.pick(&TOP_UP_REMARKS),
        };
        let spent = tenths_so_far * tenth / 100 * dice.roll(10..=60);
        tenths_so_far += tenths;
        entries.push(HistoryEntry {
            at: Timestamp::from_second(at).ok()?,
            operator: CONSOLE_OPERATOR.to_owned(),
            amount: Amount::from_units(tenths * tenth),
            remark: remark.to_owned(),
            credit_after: Credit {
                total: Amount::from_units(tenths_so_far * tenth),
                available: Amount::from_units(tenths_so_far * tenth - spent),
            },
        });
        at += (now - at) * dice.roll(30..=70) / 100;
    }
    Some(entries)
}
