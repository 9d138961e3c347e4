//! Sets one customer's lines against each of the vendor's own sums of them.

use std::collections::BTreeSet;

use access::prelude::*;
use cloud::tencent::partner::{BillLine, FileLanguage, FileRows, Partner, Subtotal};
use connections::Ability::*;
use model::vendor_time;
use usage::{bills::TOLERANCE, vendor_bills::plain};

use super::{
    Assumption::*,
    checker::{Answer, Checker},
    sample::{Sample, read_some},
    time_zone,
};

pub(super) async fn check(check: &mut Checker, partner: &Partner, sample: &Sample) {
    let Sample { uin, month, ref lines, .. } = *sample;
    let times = Vec::from_iter(lines.iter().filter_map(|line| line.settled_at));
    time_zone::weigh(check, month, times.iter().copied());
    let this_month = Month::containing(check.now);
    let newest = check.read(ReadBills, newest_lines(partner, uin, this_month)).await;
    time_zone::weigh(check, this_month, newest.iter().flatten().filter_map(|line| line.settled_at));
    for line in lines {
        check.settle(Currency, line.currency == model::Currency::USD);
    }

    check.at_full_rate(ReadBills, 5, || partner.bill(uin, month).any()).await;
    let mut pages = partner.bill(uin, month);
    if let Some(again) = check.read(ReadBills, pages.next()).await.flatten() {
        let runs_one_way =
            times.first() != times.last() && (times.is_sorted() || times.iter().rev().is_sorted());
        let is_the_same = lines.starts_with(&again);
        check.settle(
            BillOrder,
            sample.verdict(is_the_same).filter(|_| runs_one_way || !is_the_same),
        );
    }

    let total = check.at_full_rate(CheckBills, 1, || partner.bill_total(uin, month)).await;
    let sums = total.zip(sample.total_of(|_| true));
    check.settle(LinesSum, sums.and_then(|sums| sample.verdict(agree(sums))));

    let mut parts = Vec::new();
    for is_paid in [true, false] {
        parts.extend(
            check.read(ReadPayment, read_some(partner.bill(uin, month).paid(is_paid))).await,
        );
    }
    if let ([(paid, _), (unpaid, _)], Some(total)) = (parts.as_slice(), sample.total_of(|_| true)) {
        let sum = Amount::checked_sum(paid.iter().chain(unpaid).map(|line| line.total));
        let add_up = (paid.len() + unpaid.len(), sum) == (lines.len(), Ok(total));
        check.settle(PaymentSplit, sample.verdict(add_up));
    }

    Box::pin(check_summaries(check, partner, sample)).await;
    let file = partner.bill_file(Some(uin), month, FileRows::Lines, FileLanguage::English);
    check.read(DownloadBills, file).await;
}

async fn check_summaries(check: &mut Checker, partner: &Partner, sample: &Sample) {
    let Sample { uin, month, ref lines, .. } = *sample;
    let by_product = check.read(CompareBills, partner.spend_by_product(uin, month)).await;
    check.settle(SummaryNames, have_the_names(sample, by_product, |line| &line.product));
    let by_region = check.read(CompareBills, partner.spend_by_region(uin, month)).await;
    check.settle(SummaryNames, have_the_names(sample, by_region, |line| &line.region));
    let by_pay_mode = check.read(CompareBills, partner.spend_by_pay_mode(uin, month)).await;
    check.settle(SummaryNames, have_the_names(sample, by_pay_mode, |line| &line.pay_mode));

    // From the middle, since a month's first and last day may have lines of another month's bill.
    let day_of = |line: &BillLine| line.settled_at.map(vendor_time::day);
    let busy_day = lines.get(lines.len() / 2).and_then(day_of);
    let day = busy_day.unwrap_or_else(|| vendor_time::day(month.starts_at()));
    let total = check.read(CompareBills, partner.spend_on(uin, day)).await;
    let sums = total.zip(sample.total_of(|line| day_of(line) == Some(day)));
    check.settle(DayTotal, busy_day.and(sums).and_then(|sums| sample.verdict(agree(sums))));
}

/// Whether every line that costs something has its name in the summary.
fn have_the_names(
    sample: &Sample,
    summary: Option<Vec<Subtotal>>,
    name_of: fn(&BillLine) -> &str,
) -> Option<bool> {
    let names = BTreeSet::from_iter(summary?.iter().map(|part| plain(&part.name)));
    let mut charged = sample.lines.iter().filter(|line| line.total.is_positive()).peekable();
    charged.peek()?;
    sample.verdict(charged.all(|line| names.contains(&plain(name_of(line)))))
}

/// The first page and the last, since the vendor may list them from either end.
async fn newest_lines(partner: &Partner, uin: Uin, month: Month) -> Answer<Vec<BillLine>> {
    let mut pages = partner.bill(uin, month);
    let mut lines = pages.next().await?.unwrap_or_default();
    let last_page = pages.stated_lines().unwrap_or_default().div_ceil(lines.len().max(1));
    if let Ok(last_page @ 2..) = u32::try_from(last_page) {
        // The count that it goes by may be wrong.
        let last = partner.bill(uin, month).starting_at(last_page, 0).next().await;
        lines.extend(last.into_iter().flatten().flatten());
    }
    Ok(lines)
}

pub(super) fn agree((theirs, ours): (Amount, Amount)) -> bool {
    theirs.checked_sub(ours).is_ok_and(|difference| difference.abs() <= TOLERANCE)
}
