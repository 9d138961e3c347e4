use credit::allocations::{Allocation, Doubt, Evidence};
use model::Tier;
use platform_pages::prelude::*;
use wording::{signed_usd, usd_or_dash, vendor_small_print, zoned_minute};

use crate::allocations::{history_columns, vendor_row};

pub fn doubt_of(allocation: &Allocation) -> Option<Doubt> {
    allocation.evidence.as_ref()?.doubt
}

/// A pool has no history to speak of.
pub fn describe_doubt(allocation: &Allocation, doubt: Doubt) -> String {
    named(if allocation.tier == Tier::Customer { "doubt" } else { "pool-doubt" }, doubt)
}

/// What the vendor's records say, in a sentence and in figures.
pub fn findings(allocation: &Allocation) -> AnyView {
    let (Some(evidence), Some(doubt)) = (&allocation.evidence, doubt_of(allocation)) else {
        let notice = Notice::new(Tone::Neutral, t!("attention-unread"))
            .detail(t!("attention-unread-detail"));
        return view! { <div data-busy><Notices notices=vec![notice] /></div> };
    };
    let is_busy = doubt == Doubt::MayStillArrive;
    let tone = if is_busy { Tone::Neutral } else { Tone::Warning };
    let advice =
        if allocation.tier == Tier::Customer { "doubt-detail" } else { "pool-doubt-detail" };
    let notice = Notice::new(tone, describe_doubt(allocation, doubt)).detail(named(advice, doubt));
    let Evidence { total_before, total_now, read_at, .. } = *evidence;
    let [before, expected, now] = [
        total_before,
        total_before.and_then(|total| total.checked_add(allocation.amount).ok()),
        total_now,
    ]
    .map(|total| vec![usd_or_dash(total)]);
    view! {
        <Notices notices=vec![notice] />
        <div class="stats" data-busy=is_busy>
            <Stat label=t!("evidence-before") values=before>{t!("evidence-before-note")}</Stat>
            <Stat label=t!("evidence-expected") values=expected>{t!("evidence-expected-note")}</Stat>
            <Stat label=t!("evidence-now") values=now>{t!("evidence-now-note", time = zoned_minute(read_at))}</Stat>
        </div>
    }
}

pub fn other_changes(evidence: &Evidence) -> AnyView {
    let columns = history_columns(t!("remark"));
    let rows: Vec<AnyView> = evidence
        .other_changes
        .iter()
        .map(|change| vendor_row(change.clone(), t!("evidence-no-reference")))
        .collect();
    let content = if rows.is_empty() {
        view! { <Empty title=t!("evidence-no-others") /> }
    } else {
        view! { <Table label=t!("evidence-others") columns>{rows}</Table> <Export table="evidence" /> }
    };
    view! { <Panel title=t!("evidence-others")>{content}</Panel> }
}

pub fn what_was_sent(allocation: &Allocation) -> AnyView {
    let answer = allocation
        .failure
        .as_ref()
        .map(|failure| (named("cause", failure.cause), vendor_small_print(failure)));
    let silence = match allocation.restored_at {
        Some(_) => t!("restored-allocation"),
        None => t!("evidence-sender-stopped"),
    };
    let (answer, small_print) = answer.unwrap_or((silence, String::new()));
    let facts = [
        (t!("change"), signed_usd(allocation.amount)),
        (t!("reason"), allocation.reason.clone()),
        (t!("approval-asked-by"), allocation.requester.clone()),
        (t!("reference"), allocation.id.clone()),
        (t!("evidence-sent"), allocation.sent_at.map(zoned_minute).unwrap_or_default()),
        (t!("evidence-can-arrive"), zoned_minute(allocation.can_arrive_until())),
    ]
    .map(|(label, value)| view! { <Fact label>{value}</Fact> });
    view! {
        <Panel title=t!("evidence-request")>
            <dl class="facts">{facts} <Fact label=t!("evidence-answer")>{answer} <small>{small_print}</small></Fact></dl>
        </Panel>
    }
}
