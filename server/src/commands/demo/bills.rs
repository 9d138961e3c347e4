//! The demo's bills, with something to find in last month's.

use connections::runs::Part;
use desk::Desk;
use model::{Amount, Month};
use platform::Result;
use sandbox::{BillLine, Sandbox};

use super::data::{CONNECTION, demo_actor};

/// Enough to include one that has closed. The background sync reads the rest of the trend's twelve.
const MONTHS_AT_ONCE: usize = 3;
/// Customers by position in the sandbox.
const DIFFERS: usize = 7;
const CHANGED_LATE: usize = 15;
const UNPAID: usize = 4;

pub async fn fill(desk: &Desk, sandbox: &Sandbox) -> Result<()> {
    let (actor, now) = (demo_actor(), desk.now());
    let months: Vec<Month> = Month::containing(now).and_earlier().take(MONTHS_AT_ONCE).collect();
    for &month in &months {
        desk.sync(&actor, CONNECTION, Part::Bills(month)).await?;
    }
    let uin = |position: usize| sandbox.customers()[position].uin;
    if let Some(&closed) = months.iter().find(|month| !month.is_open(now)) {
        sandbox.set_unlisted_charge(uin(DIFFERS), closed, Amount::from_units(1_840_000_000));
        sandbox.set_paid_lines(uin(UNPAID), closed, 0);
        sandbox.edit_bill(uin(CHANGED_LATE), closed, |lines| {
            lines.push(BillLine::new("64.20").with("TransactionType", "Adjustment - deduction"));
        });
    }
    for &month in &months {
        desk.sync(&actor, CONNECTION, Part::Checks(month)).await?;
    }
    let first = Month::containing(now).and_earlier().nth(11).map(|month| month.to_string());
    desk.usage.backfill(&actor, CONNECTION, &first.unwrap_or_default()).await.map(drop)
}
