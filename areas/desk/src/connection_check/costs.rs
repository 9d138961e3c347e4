//! Whether the partner's own bill can be joined to its customers' bills.

use std::collections::BTreeSet;

use cloud::{
    Access,
    tencent::{
        costs::{Charge, CostPages, is_on_record},
        partner::ListedCustomer,
    },
};
use connections::Ability::ReadCost;
use model::{Cause, Month};

use super::{
    Assumption::*,
    checker::{Answer, Checker},
    sample::Sample,
};

const MAX_PAGES: usize = 20;

pub(super) async fn check(
    check: &mut Checker,
    access: &Access,
    listed: &[ListedCustomer],
    sample: Option<&Sample>,
) {
    let now = check.now;
    let month = sample.map_or(Month::last_closed(now), |sample| sample.month);
    let reading = read_some(CostPages::new(access.clone(), month));
    let Some((charges, is_whole)) = check.read(ReadCost, reading).await else { return };

    let owners = BTreeSet::from_iter(charges.iter().filter_map(|charge| charge.owner));
    let has_customers = listed.iter().any(|customer| owners.contains(&customer.uin));
    check.settle(CostOwners, has_customers.then_some(true));
    if let Some(sample) = sample {
        let charged = Vec::from_iter(sample.lines.iter().filter(|line| line.total.is_positive()));
        // What is missing from a part of the bill may be in the rest.
        let verdict = |is_found| sample.verdict(is_found).filter(|_| is_found || is_whole);
        if !charged.is_empty() {
            check.settle(CostOwners, verdict(owners.contains(&sample.uin)));
        }
        let codes = BTreeSet::from_iter(charges.iter().map(|charge| charge.product_code.as_str()));
        for line in charged.into_iter().filter(|_| owners.contains(&sample.uin)) {
            let code = line.other_fields.get("BusinessCode");
            check.settle(ProductCodes, verdict(code.is_some_and(|code| codes.contains(code))));
        }
    }

    let on_record = Month::containing(now).and_earlier().take_while(|&one| is_on_record(one, now));
    let mut oldest = CostPages::new(access.clone(), on_record.last().unwrap_or(month));
    let is_given = check.ask(oldest.next()).await.and_then(|answer| match answer {
        // An empty month may be from before the account was opened.
        Ok(page) => page.map(|_| true),
        Err(failure) => (failure.cause == Cause::Refused).then_some(false),
    });
    check.settle(CostMonths, is_given);
}

/// The charges, and whether they are all.
async fn read_some(mut pages: CostPages) -> Answer<(Vec<Charge>, bool)> {
    let mut charges = Vec::new();
    for _ in 0..MAX_PAGES {
        let Some(page) = pages.next().await? else { return Ok((charges, true)) };
        charges.extend(page);
    }
    Ok((charges, false))
}
