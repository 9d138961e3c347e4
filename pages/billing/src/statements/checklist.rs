//! The steps of a close, each with what stands in its way.

use billing::statements::{Checklist, Heading, MailFailure, MailState, Obstacle};
use model::{Month, Permission};
use platform_pages::prelude::*;
use wording::{count, date, statements::describe_hindrance};

use super::describe::remedy;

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

/// A mail server that is down fails them all, for one reason.
const MAX_FAILURES_NAMED: usize = 10;

pub async fn steps(
    visit: &Visit,
    connection: &str,
    month: Month,
    checklist: &Checklist,
) -> Result<AnyView> {
    let is_named = visit.desk.billing.company(&visit.actor).await?.name.is_some();
    let failures = visit.desk.billing.mail_failures(&visit.actor, connection, month).await?;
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
    let mut bills = gate(t!("step-bills"), |one| {
        one != Obstacle::MonthOpen && !is_about_currency(one) && !is_about_fonts(one)
    });
    let fonts =
        Some(gate(t!("step-fonts"), is_about_fonts)).filter(|step| step.state != State::Done);
    let company = (!is_named).then(|| company(visit));
    if vendor.state == State::Blocked {
        vendor.notes = vec![(t!("step-vendor-from", day = date(month.closes_at())), None)];
        bills.state = State::ToDo;
    }
    let mut rates = gate(t!("step-rates"), is_about_currency);
    rates.links_to_forms =
        !checklist.hindrances.iter().any(|one| needs_billing_currency(one.obstacle));
    rates.notes.extend(checklist.rates.iter().map(|rate| {
        let url = urls::exchange_rate(connection, month, rate.from, rate.to);
        (
            rate.to_string(),
            can_bill.then(|| Link { label: t!("rate-change", to = rate.to.to_string()), url }),
        )
    }));
    let [mut issue, mut email] =
        [issue(connection, month, checklist), email(connection, month, checklist, failures)];
    if !can_bill || !is_named {
        (issue.action, email.action) = (None, None);
    }
    email.state = if issue.state == State::Done { email.state } else { State::ToDo };
    let steps =
        company.into_iter().chain([vendor, bills, rates]).chain(fonts).chain([issue, email]);
    let steps = steps.map(step).collect_view();
    Ok(view! { <ol id="checklist" class="panel checklist" aria-label=t!("checklist")>{steps}</ol> })
}

fn company(visit: &Visit) -> Step {
    let link = Link { label: t!("step-company-enter"), url: urls::COMPANY.to_owned() };
    Step {
        title: t!("step-company"),
        state: State::Blocked,
        notes: vec![(t!("step-company-detail"), None)],
        action: visit.actor.can(Permission::ManageSettings).then_some(link),
        is_main: true,
        links_to_forms: false,
    }
}

fn is_about_fonts(obstacle: Obstacle) -> bool {
    matches!(obstacle, Obstacle::NoFont { .. })
}

fn needs_billing_currency(obstacle: Obstacle) -> bool {
    matches!(obstacle, Obstacle::SeveralCurrencies | Obstacle::UnknownCurrency { .. })
}

fn is_about_currency(obstacle: Obstacle) -> bool {
    matches!(obstacle, Obstacle::NoRate { .. }) || needs_billing_currency(obstacle)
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

fn email(
    connection: &str,
    month: Month,
    checklist: &Checklist,
    failures: Vec<MailFailure>,
) -> Step {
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
    let (url, has_unsent) =
        (urls::email_all(connection, month), with(None) > 0 || !failures.is_empty());
    let failures = failures.into_iter().take(MAX_FAILURES_NAMED).filter_map(|one| {
        let link =
            Link { label: one.number.clone(), url: urls::statement(connection, &one.number) };
        Some((format!("{} · {}", one.name, one.reason?), Some(link)))
    });
    Step {
        title: t!("step-email"),
        state: if sent == total { State::Done } else { State::ToDo },
        notes: notes.into_iter().flatten().map(|note| (note, None)).chain(failures).collect(),
        action: has_unsent.then(|| Link { label: t!("email-all"), url }),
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
    view! { <li><Badge tone label /> <div><strong>{title}</strong> {notes.collect_view()}</div> {action}</li> }
}
