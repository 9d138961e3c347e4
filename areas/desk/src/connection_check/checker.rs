//! Makes a check's calls, and keeps the score.

use cloud::{Observed, Observer, publishable_code};
use connections::{Ability, Kind};
use futures::future::join_all;
use jiff::Timestamp;
use model::{Cause, Remedy, VendorFailure};

use super::{Assumption, CheckReport, Trial, Verdict};

/// Each can take over a minute with its retries. Fewer may be the fault of one action or one host.
const MAX_UNANSWERED_IN_A_ROW: usize = 3;
/// The beginnings of the codes that object to what was asked about, and not to the action.
const OBJECTIONS: [&str; 3] = ["InvalidParameter", "ResourceNotFound", "FailedOperation"];
const OF_EVERY_ACTION: [Assumption; 3] =
    [Assumption::Rates, Assumption::LastPage, Assumption::ListTotals];

pub(super) type Answer<T> = Result<T, VendorFailure>;

pub(super) struct Checker {
    pub(super) now: Timestamp,
    pub(super) report: CheckReport,
    observer: Observer,
    unanswered: usize,
}

impl Checker {
    pub(super) fn new(kind: Kind, observer: Observer, now: Timestamp) -> Self {
        let report = CheckReport {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            kind,
            role: None,
            was_cut_short: false,
            abilities: Vec::new(),
            assumptions: OF_EVERY_ACTION.map(|one| (one, Verdict::Unsettled)).into(),
            actions: Default::default(),
        };
        Self { now, report, observer, unanswered: 0 }
    }

    /// Puts them in the report, so that any which the check does not get to shows as such.
    pub(super) fn plan(&mut self, abilities: &[Ability], assumptions: &[Assumption]) {
        self.report.abilities.extend(abilities.iter().map(|&one| (one, Trial::Untried)));
        self.report.assumptions.extend(assumptions.iter().map(|&one| (one, Verdict::Unsettled)));
    }

    /// A failure loses the ability.
    pub(super) async fn read<T>(
        &mut self,
        ability: Ability,
        call: impl Future<Output = Answer<T>>,
    ) -> Option<T> {
        let has_gone_unanswered = |(one, trial): &(Ability, Trial)| {
            *one == ability && matches!(trial, Trial::Lost(failure) if is_unanswered(failure))
        };
        if self.report.abilities.iter().any(has_gone_unanswered) {
            return None;
        }
        let answer = self.ask(call).await?;
        self.note(ability, answer)
    }

    pub(super) fn note<T>(&mut self, ability: Ability, answer: Answer<T>) -> Option<T> {
        for (_, trial) in self.report.abilities.iter_mut().filter(|(one, _)| *one == ability) {
            *trial = match &answer {
                _ if matches!(trial, Trial::Lost(_)) => continue,
                Ok(_) => Trial::Works,
                Err(failure) => Trial::Lost(VendorFailure {
                    code: publishable_code(failure),
                    ..VendorFailure::new(&failure.action, failure.cause, "")
                }),
            };
        }
        answer.ok()
    }

    /// For a call about something made up, whose refusal still shows that the key may make it.
    pub(super) async fn knock<T>(
        &mut self,
        ability: Ability,
        call: impl Future<Output = Answer<T>>,
    ) {
        let unless_refused = async {
            match call.await {
                Err(failure) if !is_objection(&failure) => Err(failure),
                _ => Ok(()),
            }
        };
        self.read(ability, unless_refused).await;
    }

    /// Makes a call often enough to fill a second at its documented rate, and to begin the next.
    pub(super) async fn at_full_rate<T, F: Future<Output = Answer<T>>>(
        &mut self,
        ability: Ability,
        calls_per_second: usize,
        call: impl Fn() -> F,
    ) -> Option<T> {
        let first = self.read(ability, call()).await?;
        let more =
            async { join_all((0..calls_per_second).map(|_| call())).await.into_iter().collect() };
        if let Some(Ok::<Vec<T>, _>(_)) = self.ask(more).await {
            self.settle(Assumption::Rates, true);
        }
        Some(first)
    }

    /// For a call that the desk would not make. `None` once the check is cut short.
    pub(super) async fn ask<T>(
        &mut self,
        call: impl Future<Output = Answer<T>>,
    ) -> Option<Answer<T>> {
        if self.report.was_cut_short {
            return None;
        }
        let answer = Box::pin(call).await;
        let failure = answer.as_ref().err();
        self.unanswered = if failure.is_some_and(is_unanswered) { self.unanswered + 1 } else { 0 };
        let is_first = self.report.abilities.iter().all(|(_, trial)| *trial == Trial::Untried);
        self.report.was_cut_short = self.unanswered >= MAX_UNANSWERED_IN_A_ROW
            || failure.is_some_and(|failure| {
                failure.remedy() == Remedy::FixSetup
                    || (is_first && failure.cause == Cause::Unreachable)
            });
        Some(answer)
    }

    /// One case against an assumption outweighs any number for it.
    pub(super) fn settle(&mut self, assumption: Assumption, holds: impl Into<Option<bool>>) {
        let Some(holds) = holds.into() else { return };
        for (_, verdict) in self.report.assumptions.iter_mut().filter(|(one, _)| *one == assumption)
        {
            *verdict = (*verdict).max(if holds { Verdict::Holds } else { Verdict::Differs });
        }
    }

    pub(super) fn observed(&self, action: &str) -> Observed {
        self.observer.notes().remove(action).unwrap_or_default()
    }

    pub(super) fn into_report(mut self) -> CheckReport {
        self.report.actions = self.observer.notes();
        if self.report.actions.values().any(|observed| !observed.list_ends.is_empty()) {
            self.settle(Assumption::LastPage, true);
            self.settle(Assumption::ListTotals, true);
        }
        for assumption in OF_EVERY_ACTION {
            let is_contradicted = !self.report.actions_against(assumption).is_empty();
            self.settle(assumption, is_contradicted.then_some(false));
        }
        self.report
    }
}

fn is_unanswered(failure: &VendorFailure) -> bool {
    matches!(failure.cause, Cause::Unreachable | Cause::NoReply)
}

fn is_objection(failure: &VendorFailure) -> bool {
    let code = failure.code.as_deref().unwrap_or_default();
    failure.cause == Cause::Refused && OBJECTIONS.iter().any(|start| code.starts_with(start))
}
