//! The check of a customer's own key.

use cloud::{
    Access,
    tencent::{
        billing::Billing,
        partner::{CostQuestion, FileRows, LineCodes, OwnAccount, OwnGrouping},
        public_projects::PublicProjects,
    },
};
use connections::Ability::*;
use model::{Amount, Month, Paging};
use usage::own_bills::{CostDimension, CostSpan};

use super::{Assumption::*, bills::agree, checker::Checker, time_zone, vouchers};

/// Ten pages, at one a second.
const MAX_LINES: i64 = 2000;

pub(super) async fn check(check: &mut Checker, access: &Access) {
    check.plan(
        &[ReadOwnLines, ReadOwnTotals, DownloadBills, ExploreCosts],
        &[BillTimeZone, Currency, LinesSum],
    );
    check.plan(&[ReadOwnCredit, ReadBalance, ListVouchers, ListProjects], &[VoucherMonths]);
    let (account, month) = (&OwnAccount::new(access.clone()), Month::last_closed(check.now));
    Box::pin(check_bill(check, account, month)).await;
    let this_month = Month::containing(check.now);
    let page = account.lines(this_month, LineCodes::default(), Paging::new(1, Paging::MAX_SIZE));
    let recent = check.read(ReadOwnLines, page).await.into_iter().flat_map(|page| page.lines);
    time_zone::weigh(check, this_month, recent.filter_map(|line| line.settled_at));
    check.read(DownloadBills, account.bill_file(month, FileRows::Lines)).await;

    let range = CostSpan::DaysOfOneMonth.ending(month, check.now);
    let dimension = CostDimension::Product.vendor_name();
    check.read(ExploreCosts, account.cost_choices(range, &[dimension])).await;
    let question =
        CostQuestion { range, dimension, tag_key: None, is_at_list_price: false, only: Vec::new() };
    check.read(ExploreCosts, account.costs(&question)).await;

    check.read(ReadOwnCredit, account.billing_quota()).await;
    check.read(ReadBalance, Billing::new(access.clone()).balance()).await;
    Box::pin(vouchers::check_own(check, account)).await;
    check.read(ListProjects, PublicProjects::new(access.clone()).projects()).await;
}

async fn check_bill(check: &mut Checker, account: &OwnAccount, month: Month) {
    let first_page =
        || account.lines(month, LineCodes::default(), Paging::new(1, Paging::MAX_SIZE));
    let first = check.at_full_rate(ReadOwnLines, 1, first_page).await;
    let summary = check.read(ReadOwnTotals, account.summary(month, &OwnGrouping::Product)).await;
    let Some(first) = first.filter(|page| !page.lines.is_empty()) else { return };
    let whole = match first.stated_total {
        Some(1..=MAX_LINES) => {
            check.read(ReadOwnLines, account.all_lines(month, LineCodes::default())).await
        }
        _ => None,
    };

    let lines = whole.as_ref().unwrap_or(&first.lines);
    time_zone::weigh(check, month, lines.iter().filter_map(|line| line.settled_at));
    check.settle(Currency, lines.iter().all(|line| line.currency == model::Currency::USD));
    let theirs =
        summary.and_then(|parts| Amount::checked_sum(parts.iter().map(|part| part.total)).ok());
    let ours =
        whole.and_then(|lines| Amount::checked_sum(lines.iter().map(|line| line.total)).ok());
    check.settle(LinesSum, theirs.zip(ours).map(agree));
}
