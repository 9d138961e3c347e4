//! The steps of a close, each with what stands in its way.

use desk::statements::{Checklist, Heading, MailState, Obstacle};
use leptos::prelude::*;
use model::{Month, Permission};

use super::{describe::remedy, describe_hindrance};
use crate::{
    text::{count, date, t},
    ui::{Badge, Link},
    urls,
    web::{Tone, Visit},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Done,
    ToDo,
    Blocked,
}

struct Step {
    title: String,
    state: State,
    /// Each may lead to where it is dealt with.
    notes: Vec<(String, Option<Link>)>,
    action: Option<Link>,
    is_main: bool,
    links_to_forms: bool,
}

pub fn steps(visit: &Visit, connection: &str, month: Month, checklist: &Checklist) -> AnyView {
    let can_bill = visit.actor.can(Permission::Bill);
    let gate = |title: String, concerns: fn(Obstacle) -> bool| {
        let found = checklist.hindrances.iter().filter(|one| concerns(one.obstacle));
        let notes = Vec::from_iter(found.map(|one| {
            let link = remedy(one.obstacle, connection, month, None);
            (
                describe_hindrance(*one),
                link.filter(|_| can_bill || !is_about_currency(one.obstacle)),
            )
        }));
        Step {
            title,
            state: if notes.is_empty() { State::Done } else { State::Blocked },
            notes,
            action: None,
            is_main: false,
            links_to_forms: false,
        }
    };
    let mut vendor = gate(t!("step-vendor"), |obstacle| obstacle == Obstacle::MonthOpen);
    let mut bills =
        gate(t!("step-bills"), |one| one != Obstacle::MonthOpen && !is_about_currency(one));
    if vendor.state == State::Blocked {
        vendor.notes = vec![(t!("step-vendor-from", day = date(month.closes_at())), None)];
        bills.state = State::ToDo;
    }
    let mut rates = gate(t!("step-rates"), is_about_currency);
    rates.links_to_forms =
        checklist.hindrances.iter().all(|one| one.obstacle != Obstacle::SeveralCurrencies);
    rates.notes.extend(checklist.rates.iter().map(|rate| {
        let url = urls::exchange_rate(connection, month, rate.from, rate.to);
        (
            rate.to_string(),
            can_bill.then(|| Link { label: t!("rate-change", to = rate.to.to_string()), url }),
        )
    }));
    let [mut issue, mut email] =
        [issue(connection, month, checklist), email(connection, month, checklist)];
    if !can_bill {
        (issue.action, email.action) = (None, None);
    }
    email.state = if issue.state == State::Done { email.state } else { State::ToDo };
    let steps = [vendor, bills, rates, issue, email].map(step);
    view! { <ol id="checklist" class="panel checklist" aria-label=t!("checklist")>{steps}</ol> }
        .into_any()
}

fn is_about_currency(obstacle: Obstacle) -> bool {
    matches!(obstacle, Obstacle::NoRate { .. } | Obstacle::SeveralCurrencies)
}

fn issue(connection: &str, month: Month, checklist: &Checklist) -> Step {
    let (issued, ready) = (checklist.standing().count(), checklist.ready().count());
    let note =
        t!("step-progress", done = count(issued), total = count(issued + checklist.drafts.len()));
    let is_done = checklist.drafts.is_empty() && checklist.hindrances.is_empty();
    let label = t!("issue-all", count = ready);
    Step {
        title: t!("step-issue"),
        state: if is_done { State::Done } else { State::ToDo },
        notes: vec![(note, None)],
        action: (ready > 0).then(|| Link { label, url: urls::issue_all(connection, month) }),
        is_main: true,
        links_to_forms: false,
    }
}

fn email(connection: &str, month: Month, checklist: &Checklist) -> Step {
    let with =
        |state| Heading::for_customers(&checklist.issued).filter(|one| one.mail == state).count();
    let (sent, total) =
        (with(Some(MailState::Sent)), Heading::for_customers(&checklist.issued).count());
    let (waiting, given_up) = (with(Some(MailState::Waiting)), with(Some(MailState::GivenUp)));
    let notes = [
        (total > 0).then(|| t!("step-progress", done = count(sent), total = count(total))),
        (waiting > 0).then(|| t!("step-mail-waiting", count = count(waiting))),
        (given_up > 0).then(|| t!("step-mail-given-up", count = count(given_up))),
    ];
    let url = urls::email_all(connection, month);
    Step {
        title: t!("step-email"),
        state: if sent == total { State::Done } else { State::ToDo },
        notes: notes.into_iter().flatten().map(|note| (note, None)).collect(),
        action: (with(None) > 0).then(|| Link { label: t!("email-all"), url }),
        is_main: false,
        links_to_forms: false,
    }
}

fn step(Step { title, state, notes, action, is_main, links_to_forms }: Step) -> AnyView {
    let (tone, label) = match state {
        State::Done => (Tone::Good, t!("step-done")),
        State::ToDo => (Tone::Neutral, t!("step-to-do")),
        State::Blocked => (Tone::Warning, t!("shown-blocked")),
    };
    let notes = notes.into_iter().map(|(note, link)| {
        let link = link.map(|Link { label, url }| {
            view! { " " <a href=url data-dialog=links_to_forms>{label}</a> }
        });
        view! { <p>{note} {link}</p> }
    });
    let action = action.map(|Link { label, url }| {
        view! { <a class="button" class:primary=is_main href=url data-dialog>{label}</a> }
    });
    view! { <li><Badge tone label /> <div><strong>{title}</strong> {notes.collect_view()}</div> {action}</li> }.into_any()
}
