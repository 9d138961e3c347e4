use credit::allocations::{Allocation, ConsoleChange, HistoryItem, State};
use model::{Tier, Uin, vendor_time::ZONE_NAME};
use platform_pages::prelude::*;
use wording::{minute, minute_or_dash, or_dash, signed_usd, usd_or_dash, vendor_small_print};

use super::{StateBadge, explain_state};

/// `what` heads the column that describes each entry.
pub fn history_columns(what: String) -> Vec<Column> {
    vec![
        Column::text(t!("history-when", zone = ZONE_NAME)),
        Column::text(what),
        Column::number(t!("change")),
        Column::number(t!("history-total-after")).wide_only(),
    ]
}

pub fn history_row(item: HistoryItem, connection: &str) -> AnyView {
    match item {
        HistoryItem::Ours(allocation) => our_row(*allocation, connection),
        HistoryItem::Console(change) => vendor_row(change, t!("history-console")),
    }
}

fn our_row(allocation: Allocation, connection: &str) -> AnyView {
    let can_cancel = allocation.can_be_cancelled_by(&expect_context::<Visit>().actor);
    let (explanation, more) = (explain_state(&allocation), where_to_act(&allocation, connection));
    let who = requester_of(&allocation);
    let Allocation { id, tier, uin, state, failure, .. } = allocation;
    let cancel = can_cancel.then(|| {
        let hidden = vec![
            ("connection", connection.to_owned()),
            ("tier", tier.to_string()),
            ("uin", uin.to_string()),
            ("id", id.clone()),
        ];
        view! {
            <Form action=CancelAllocation::PATH hidden>
                <button class="link">{t!("history-cancel")}</button>
            </Form>
        }
    });
    let is_applied = state == State::Applied;
    let reference = if is_applied { format!("{} · {id}", named("state", state)) } else { id };
    let more = more.map(|Link { label, url }| view! { <a href=url>{label}</a> });
    let badge = (!is_applied).then(|| view! { <StateBadge state /> });
    let trouble = view! {
        {(badge.is_some() || more.is_some()).then(|| view! { <div class="state">{badge} {more} {cancel}</div> })}
        {explanation.into_iter().map(|sentence| view! { <small>{sentence}</small> }).collect_view()}
        {failure.filter(|_| !is_applied).map(|failure| view! { <small>{vendor_small_print(&failure)}</small> })}
    };
    view! {
        <tr>
            <td><span class="time">{minute(allocation.created_at)}</span> <small>{who}</small></td>
            <td>{allocation.reason} <small>{reference}</small> {trouble}</td>
            <td class="number" class:muted=!is_applied>{signed_usd(allocation.amount)}</td>
            <td class="number wide-only">{usd_or_dash(allocation.total_after)}</td>
        </tr>
    }
}

pub fn requester_of(allocation: &Allocation) -> String {
    match allocation.rule_id {
        Some(_) => t!("history-by-rule", name = &allocation.requester),
        None => allocation.requester.clone(),
    }
}

fn where_to_act(allocation: &Allocation, connection: &str) -> Option<Link> {
    let (label, url) = match (allocation.state, &allocation.approval_id, &allocation.batch_id) {
        (State::Unknown, ..) => {
            (t!("attention-evidence"), urls::settle(connection, &allocation.id))
        }
        (State::AwaitingApproval, Some(id), _) => (t!("approval-open"), urls::approval(id)),
        (.., Some(id)) => (t!("history-batch"), urls::batch(connection, id)),
        _ => return None,
    };
    Some(Link { label, url })
}

/// An entry of the vendor's history that is none of our allocations, as far as we can tell.
pub fn vendor_row(change: ConsoleChange, note: String) -> AnyView {
    let when = minute_or_dash(change.at);
    view! {
        <tr>
            <td><span class="time">{when}</span> <small>{change.operator}</small></td>
            <td>{or_dash(change.remark)} <small>{note}</small></td>
            <td class="number">{signed_usd(change.amount)}</td>
            <td class="number wide-only">{usd_or_dash(change.total_after)}</td>
        </tr>
    }
}

#[action]
async fn cancel_allocation(
    connection: String,
    #[optional] tier: Tier,
    uin: Uin,
    id: String,
) -> Submitted {
    let url = urls::account(&connection, tier, uin);
    submit(Draft::posted(&url), async |visit| {
        visit.desk.credit.cancel_allocation(&visit.actor, &connection, &id).await?;
        Ok(Next::done(&url, t!("history-cancelled")))
    })
    .await
}
