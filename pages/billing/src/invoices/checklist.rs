//! The steps of a close, each with what stands in its way.

use billing::{
    business::Business,
    invoices::{Checklist, Heading, MailFailure, MailState, Obstacle},
};
use model::{Month, Permission};
use platform_pages::prelude::*;
use wording::{count, date, invoices::describe_hindrance};

use super::describe::remedy_for_all;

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

pub async fn steps(visit: &Visit, month: Month, checklist: &Checklist) -> Result<AnyView> {
    let Business { name, tax_registered, .. } = visit.desk.billing.business(&visit.actor).await?;
    let is_named = name.is_some();
    let failures = visit.desk.billing.mail_failures(&visit.actor, month).await?;
    let can_bill = visit.actor.can(Permission::Bill);
    let gate = |title: String, concerns: fn(Obstacle) -> bool| {
        let found = checklist.hindrances.iter().filter(|one| concerns(one.obstacle));
        let notes = Vec::from_iter(found.map(|one| {
            (
                describe_hindrance(*one),
                remedy_for_all(one.obstacle, month).filter(|link| visit.may_open(&link.url)),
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
        one != Obstacle::MonthOpen
            && !is_about_currency(one)
            && !is_about_fonts(one)
            && !is_about_tax(one)
    });
    let fonts =
        Some(gate(t!("step-fonts"), is_about_fonts)).filter(|step| step.state != State::Done);
    let tax = tax_registered.then(|| gate(t!("step-tax"), is_about_tax));
    let business = (!is_named).then(|| business(visit));
    if vendor.state == State::Blocked {
        vendor.notes = vec![(t!("step-vendor-from", day = date(month.closes_at())), None)];
        bills.state = State::ToDo;
    }
    let mut rates = gate(t!("step-rates"), is_about_currency);
    rates.links_to_forms =
        !checklist.hindrances.iter().any(|one| needs_billing_currency(one.obstacle));
    rates.notes.extend(checklist.rates.iter().map(|rate| {
        let url = urls::exchange_rate(month, rate.from, rate.to);
        (
            rate.to_string(),
            (can_bill && !visit.actor.is_limited())
                .then(|| Link { label: t!("rate-change", to = rate.to.to_string()), url }),
        )
    }));
    let [mut issue, mut email] = [issue(month, checklist), email(month, checklist, failures)];
    if !can_bill || !is_named {
        (issue.action, email.action) = (None, None);
    }
    email.state = if issue.state == State::Done { email.state } else { State::ToDo };
    let steps = business
        .into_iter()
        .chain([vendor, bills])
        .chain(tax)
        .chain([rates])
        .chain(fonts)
        .chain([issue, email]);
    let steps = steps.map(step).collect_view();
    Ok(view! { <ol id="checklist" class="panel checklist" aria-label=t!("checklist")>{steps}</ol> })
}

fn business(visit: &Visit) -> Step {
    let link = Link { label: t!("step-business-enter"), url: urls::BUSINESS.to_owned() };
    Step {
        title: t!("step-business"),
        state: State::Blocked,
        notes: vec![(t!("step-business-detail"), None)],
        action: visit.actor.can(Permission::ManageSettings).then_some(link),
        is_main: true,
        links_to_forms: false,
    }
}

fn is_about_tax(obstacle: Obstacle) -> bool {
    matches!(
        obstacle,
        Obstacle::BusinessIncomplete
            | Obstacle::NoAddress
            | Obstacle::NoTaxId
            | Obstacle::NoTaxCode
    )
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

fn issue(month: Month, checklist: &Checklist) -> Step {
    let (issued, ready) = (checklist.standing().count(), checklist.ready().count());
    let note =
        t!("step-progress", done = count(issued), total = count(issued + checklist.drafts.len()));
    let is_done = checklist.drafts.is_empty() && checklist.hindrances.is_empty();
    let label = t!("issue-all", count = ready);
    let unusual = checklist.drafts.iter().filter(|draft| draft.is_unusual()).count();
    let link = Link {
        label: t!("remedy-customers"),
        url: urls::with(&urls::close(month), "show", "unusual"),
    };
    let unusual = (unusual > 0).then(|| (t!("issue-unusual", count = unusual), Some(link)));
    Step {
        title: t!("step-issue"),
        state: if is_done { State::Done } else { State::ToDo },
        notes: [(note, None)].into_iter().chain(unusual).collect(),
        action: (ready > 0).then(|| Link { label, url: urls::issue_all(month) }),
        is_main: true,
        links_to_forms: false,
    }
}

fn email(month: Month, checklist: &Checklist, failures: Vec<MailFailure>) -> Step {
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
    let (url, has_unsent) = (urls::email_all(month), with(None) > 0 || !failures.is_empty());
    let failures = failures.into_iter().take(MAX_FAILURES_NAMED).filter_map(|one| {
        let link = Link { label: one.number.clone(), url: urls::invoice(&one.number) };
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
