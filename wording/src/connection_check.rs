//! A connection's check in words, for its page and as text.

use std::fmt::Write;

use connections::Observed;
use desk::connection_check::{CheckReport, Trial, Verdict};
use model::VendorFailure;

use crate::{
    Language, advice, named,
    notice::{Notice, Tone},
    t,
};

pub struct Group {
    pub title: String,
    pub(super) tone: Tone,
    /// Each with its details.
    pub findings: Vec<(String, Vec<String>)>,
}

pub fn conclusion(report: &CheckReport) -> Notice {
    let has_trouble =
        groups(report).iter().any(|group| matches!(group.tone, Tone::Bad | Tone::Warning));
    let mut notice = match report.is_usable() {
        false => Notice::new(Tone::Bad, t!("connection-check-unusable")),
        true if has_trouble => Notice::new(Tone::Warning, t!("connection-check-usable")),
        true => Notice::new(Tone::Good, t!("connection-check-all-well")),
    };
    notice.details.extend(report.was_cut_short.then(|| t!("connection-check-cut-short")));
    notice
}

/// Those with any finding, the worst first.
pub fn groups(report: &CheckReport) -> Vec<Group> {
    let group = |title, tone| Group { title, tone, findings: Vec::new() };
    let mut lost = group(t!("connection-check-lost"), Tone::Bad);
    let mut differs = group(t!("connection-check-differs"), Tone::Warning);
    let mut works = group(t!("connection-check-works"), Tone::Good);
    let mut holds = group(t!("connection-check-holds"), Tone::Good);
    let mut open = group(t!("connection-check-open"), Tone::Neutral);
    for (which, trial) in &report.abilities {
        let ability = named("ability", which);
        match trial {
            Trial::Works => works.add(t!("can", ability = ability), []),
            Trial::Untried => open.add(t!("could-not-try", ability = ability), []),
            Trial::Lost(failure) => {
                // A policy is no help while the key or the network is at fault.
                let loss = (!report.was_cut_short).then(|| named("without", which));
                lost.add(t!("cannot", ability = ability), loss.into_iter().chain([why(failure)]));
            }
        }
    }
    for &(which, verdict) in &report.assumptions {
        let assumption = named("assumption", which);
        match verdict {
            Verdict::Holds => holds.add(assumption, []),
            Verdict::Unsettled => {
                open.add(t!("connection-check-unsettled", assumption = assumption), [])
            }
            Verdict::Differs => {
                let actions =
                    Some(report.actions_against(which).join(", ")).filter(|all| !all.is_empty());
                let seen_in =
                    actions.map(|actions| t!("connection-check-seen-in", actions = actions));
                differs.add(
                    named("difference", which),
                    [named("difference-detail", which)].into_iter().chain(seen_in),
                );
            }
        }
    }
    // Why they are open has been said once.
    open.findings.retain(|_| !report.was_cut_short);
    [lost, differs, works, holds, open]
        .into_iter()
        .filter(|group| !group.findings.is_empty())
        .collect()
}

impl Group {
    fn add(&mut self, finding: String, details: impl IntoIterator<Item = String>) {
        self.findings.push((finding, details.into_iter().collect()));
    }
}

fn why(failure: &VendorFailure) -> String {
    let call = Vec::from_iter([failure.action.as_str()].into_iter().chain(failure.code.as_deref()));
    let (cause, call) = (named("cause", failure.cause), call.join(", "));
    // The usual advice for a refusal points to the vendor's own words, which a report leaves out.
    match failure.cause {
        model::Cause::Refused => format!("{cause} ({call})"),
        _ => format!("{cause} ({call}) {}", advice(failure)),
    }
}

/// In English whoever asks, since it is for the maintainers.
pub fn check_as_text(report: &CheckReport) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = Language::English.speaking(|| write_check(report, &mut text));
    text
}

fn write_check(report: &CheckReport, text: &mut String) -> std::fmt::Result {
    let role = report.role.map(|role| format!(" ({role})")).unwrap_or_default();
    writeln!(
        text,
        "Reseller Desk {}: check of a {} connection{role}",
        report.version, report.kind
    )?;
    writeln!(text, "This report holds no key, name, id or amount.\n")?;
    let Notice { title, details, .. } = conclusion(report);
    writeln!(text, "{}", [vec![title], details].concat().join(" "))?;
    for Group { title, findings, .. } in groups(report) {
        writeln!(text, "\n{title}")?;
        for (finding, details) in findings {
            writeln!(text, "- {finding}")?;
            details.iter().try_for_each(|detail| writeln!(text, "  {detail}"))?;
        }
    }
    writeln!(text, "\nWhat each action answered. Some calls are meant to be refused.")?;
    report.actions.iter().try_for_each(|(action, observed)| write_action(action, observed, text))
}

fn write_action(action: &str, observed: &Observed, text: &mut String) -> std::fmt::Result {
    fn listed(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
        Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
    }
    let fields =
        observed.fields.iter().map(|(path, types)| format!("{path} {}", listed(types, "|")));
    writeln!(text, "- {action}")?;
    for (label, found) in [
        ("errors", listed(&observed.errors, ", ")),
        ("past the last page", listed(&observed.list_ends, ", ")),
        ("fields", listed(fields, ", ")),
    ] {
        if !found.is_empty() {
            writeln!(text, "  {label}: {found}")?;
        }
    }
    Ok(())
}
