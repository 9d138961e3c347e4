use access::audit::Action;
use credit::allocations::State;
use credit_pages::allocations::{
    HistoryLine, StateBadge, history_columns, history_row, history_sheet,
};
use customers::Customer;
use customers_pages::account_status;
use desk::timeline::{Event, Noticed, Strand};
use model::{Paging, Uin};
use platform_pages::{
    prelude::*,
    ui::{Tabs, after_blank, options},
};
use strum::IntoEnumIterator;
use wording::{
    alerts::sentence, credit::explain_suspension, minute, minute_or_dash, with_signs_attached,
};

use crate::audit::headline;

pub const TABLE: &str = "history";
const SHOW: &str = "show";
const ROWS: u32 = 10;

pub async fn timeline(visit: &Visit, connection: &str, customer: &Customer) -> Result<AnyView> {
    let only: Option<Strand> = visit.request.query(SHOW);
    let events = visit
        .desk
        .timeline(&visit.actor, connection, customer.uin, only, visit.paging(ROWS))
        .await?;
    let rows = events.map(|event| match event {
        Event::Credit(item) => history_row(item, connection),
        other => row(timeline_line(other)),
    });
    let none = match only {
        None | Some(Strand::Credit) if customer.history_read_at.is_none() => t!("history-unread"),
        Some(Strand::Credit) => t!("history-none"),
        _ => t!("timeline-none"),
    };
    let choices = after_blank(t!("audit-all"), options("strand", Strand::iter()));
    let current = only.map(|strand| strand.to_string()).unwrap_or_default();
    let columns = history_columns(t!("audit-what"));
    Ok(view! {
        <Panel title=t!("timeline")>
            <Tabs label=t!("timeline-show") parameter=SHOW choices current />
            <PagedTable label=t!("timeline") columns rows export=TABLE><Empty title=none /></PagedTable>
        </Panel>
    })
}

pub async fn export(visit: &Visit, connection: &str, uin: Uin) -> Result<Page> {
    let only = visit.request.query(SHOW);
    let events = visit.desk.timeline(&visit.actor, connection, uin, only, Paging::WHOLE).await?;
    let sheet = history_sheet(events.map(timeline_line))
        .text(t!("audit-topic"), |one| named("strand", one.strand));
    visit.export(&format!("timeline-{connection}-{uin}"), sheet)
}

pub fn timeline_line(event: Event) -> HistoryLine {
    let blank = HistoryLine::new(event.strand(), event.at());
    let quoted = |text: &str| {
        if text.is_empty() { t!("audit-nothing") } else { t!("audit-quoted", text = text) }
    };
    let remark = |old: &str, new: &str| {
        (t!("timeline-remark", text = quoted(new)), t!("timeline-was", text = quoted(old)))
    };
    match event {
        Event::Credit(item) => item.into(),
        Event::Act(recorded) => {
            let entry = recorded.entry;
            let (what, details) = match (&entry.old_value, &entry.new_value) {
                (Some(old), Some(new)) if entry.action == Action::RemarkChanged => remark(old, new),
                _ => (headline(&entry), String::new()),
            };
            HistoryLine { who: entry.actor, what, details, ..blank }
        }
        Event::Suspension(request) => {
            let details = explain_suspension(&request);
            let what = match (request.suspends, request.state == State::Applied) {
                (true, true) => t!("timeline-suspended", reason = request.reason),
                (false, true) => t!("timeline-resumed", reason = request.reason),
                (true, false) => t!("timeline-suspension", reason = request.reason),
                (false, false) => t!("timeline-resumption", reason = request.reason),
            };
            let (state, reference) = (Some(request.state), Some(request.id));
            HistoryLine { who: request.requester, what, state, reference, details, ..blank }
        }
        Event::Noticed(_, change) => {
            let (what, details) = match change {
                Noticed::Remark { old, new } => remark(&old, &new),
                Noticed::Status { old, new } => (
                    t!("timeline-status", status = account_status(new)),
                    t!("timeline-was", text = account_status(old)),
                ),
                Noticed::Left => (t!("timeline-left"), String::new()),
                Noticed::Returned => (t!("timeline-returned"), String::new()),
            };
            HistoryLine { who: t!("timeline-noticed"), what, details, ..blank }
        }
        Event::Alert(alert) => {
            let details = alert
                .cleared_at
                .map(|at| t!("alert-cleared", time = minute(at)))
                .unwrap_or_default();
            HistoryLine { who: t!("alert"), what: sentence(&alert.news), details, ..blank }
        }
    }
}

fn row(HistoryLine { at, who, what, state, reference, details, .. }: HistoryLine) -> AnyView {
    let badge = state.filter(|&state| state != State::Applied);
    let badge = badge.map(|state| view! { <div class="state"><StateBadge state /></div> });
    view! {
        <tr>
            <td><span class="time">{minute_or_dash(at)}</span> <small>{who}</small></td>
            <td colspan="3">{with_signs_attached(&what)} {reference.map(|id| view! { <small>{id}</small> })} {badge} <small>{details}</small></td>
        </tr>
    }
}
