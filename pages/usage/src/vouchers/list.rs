use std::collections::BTreeSet;

use connections::{
    Feature,
    runs::{Freshness, Part},
};
use customers_pages::FIND;
use model::Amount;
use platform_pages::{
    freshness::{List, Stale, Updated, is_first_sync},
    live::answer,
    prelude::*,
    ui::{Filters, Tabs, any_or, hidden_inputs},
};
use usage::vouchers::{EXPIRING_WITHIN_DAYS, HeldVoucher, Voucher, VoucherFilter};
use wording::usd;

use super::{
    by_customer, figures,
    table::{TABLE, VoucherTable, sheet},
    words,
};

pub const SHOW: &str = "show";
const EXPIRING: &str = "expiring";

#[page(vouchers)]
async fn list(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, request }, connection) =
        (&visit, visit.path::<String>("connection")?);
    let on = desk.connections.connection_for(actor, &connection, Feature::Vouchers).await?;
    let (is_partner, show) = (on.kind.supports(Feature::Reselling), request.query_text(SHOW));
    let filter = filter_of(request);
    if visit.wants_export(TABLE) {
        let found = filter.apply(desk.usage.vouchers(actor, &connection).await?, desk.now());
        return visit.export(&format!("vouchers-{connection}"), sheet(found));
    }
    if visit.wants_export(by_customer::TABLE) {
        return by_customer::export(&visit, &connection).await;
    }
    let mut choices =
        vec![(String::new(), t!("audit-all")), (EXPIRING.to_owned(), t!("vouchers-expiring"))];
    let (figures, freshness) = if is_partner {
        choices.push((by_customer::TABLE.to_owned(), t!("vouchers-by-customer")));
        let freshness = desk.connections.freshness(actor, &connection, Part::Vouchers).await?;
        (figures::pool(&visit, &connection).await?, Some(freshness))
    } else {
        (figures::billing_quota(&visit, &connection).await?, None)
    };
    let content = if is_partner && show == by_customer::TABLE {
        by_customer::totals(&visit, &connection).await?
    } else {
        let all = desk.usage.vouchers(actor, &connection).await;
        answer(all, |all| filtered(&visit, &connection, &filter, all, freshness.clone()))?
    };
    let subtitle = if is_partner { t!("vouchers-intro") } else { t!("own-live") }.into_any();
    let updated = freshness.map(|Freshness { read_at, running, .. }| {
        view! { <Updated connection read_at running list=List::Vouchers /> }
    });
    let body = view! {
        <PageHeader title=t!("section-vouchers") subtitle>{updated}</PageHeader>
        {figures}
        <Tabs label=t!("timeline-show") parameter=SHOW choices current=show />
        {content}
    };
    Ok(Page::new(t!("section-vouchers"), body))
}

fn filter_of(request: &Request) -> VoucherFilter {
    VoucherFilter {
        search: request.query_text(FIND),
        customer: None,
        status: request.query_text("status"),
        purpose: request.query_text("purpose"),
        pay_mode: request.query_text("pay_mode"),
        scope: request.query_text("scope"),
        only_expiring: request.query_text(SHOW) == EXPIRING,
    }
}

/// `mirror` is `None` for a list that was read live.
fn filtered(
    visit: &Visit,
    connection: &str,
    filter: &VoucherFilter,
    all: Vec<HeldVoucher>,
    mirror: Option<Freshness>,
) -> AnyView {
    let (filters, has_any) = (filters(filter, &all), !all.is_empty());
    let any_expires = all.iter().any(|held| held.is_expiring(visit.desk.now()));
    let vouchers = filter.apply(all, visit.desk.now());
    let is_busy = mirror.as_ref().is_some_and(is_first_sync);
    let title = match &mirror {
        _ if is_busy => t!("updating"),
        Some(Freshness { read_at: None, .. }) => t!("vouchers-unread"),
        _ if !has_any => t!("vouchers-none"),
        _ if filter.only_expiring && !any_expires => {
            t!("vouchers-none-expiring", days = EXPIRING_WITHIN_DAYS)
        }
        _ => t!("nothing-matches"),
    };
    let at_stake = Amount::checked_sum(vouchers.iter().filter_map(|held| held.voucher.remaining));
    let at_stake = at_stake.ok().filter(|_| filter.only_expiring && !vouchers.is_empty()).map(|left| {
        view! { <p class="muted">{t!("vouchers-at-stake", amount = usd(left), days = EXPIRING_WITHIN_DAYS)}</p> }
    });
    let (names_holders, failure) =
        (mirror.is_some(), mirror.and_then(|freshness| freshness.failure));
    let connection = connection.to_owned();
    view! {
        {has_any.then_some(filters)}
        <div id="vouchers" class="stack" data-live>
            <Stale failure />
            {at_stake}
            <div class="panel" data-busy=is_busy>
                <VoucherTable connection vouchers names_holders><Empty title /></VoucherTable>
            </div>
        </div>
    }
}

/// Each offers the codes that occur, so that one the vendor has not documented can be picked too.
fn filters(filter: &VoucherFilter, all: &[HeldVoucher]) -> AnyView {
    let codes = |code_of: fn(&Voucher) -> &String, words: fn(&str) -> String| {
        let codes: BTreeSet<&String> = all.iter().map(|held| code_of(&held.voucher)).collect();
        Vec::from_iter(
            codes
                .into_iter()
                .filter(|code| !code.is_empty())
                .map(|code| (code.clone(), words(code))),
        )
    };
    let VoucherFilter { search, status, purpose, pay_mode, scope, only_expiring, .. } =
        filter.clone();
    let selects = [
        ("status", t!("status"), status, codes(|one| &one.status, words::status)),
        ("purpose", t!("voucher-purpose"), purpose, codes(|one| &one.purpose, words::purpose)),
        ("pay_mode", t!("voucher-pay-mode"), pay_mode, codes(|one| &one.pay_mode, words::pay_mode)),
        ("scope", t!("voucher-scope"), scope, codes(|one| &one.scope, words::scope)),
    ];
    let kept = Vec::from_iter(only_expiring.then(|| (SHOW, EXPIRING.to_owned())));
    view! {
        <Filters>
            {hidden_inputs(kept)}
            <TextField name=FIND label=t!("find") kind="search" initial=search />
            {selects.map(|(name, label, initial, choices)| {
                (!choices.is_empty()).then(|| view! { <Select name label initial choices=any_or(choices) /> })
            })}
        </Filters>
    }
}
