//! Says what became of a change, item by item, and leads on.

use access::audit::{Action, Outcome};
use platform_pages::prelude::*;
use serde::{Deserialize, Serialize};
use wording::{explain_failure, explain_problem};
use workflow::changes::{Failure, Report, Why};

/// What a [`ChangeForm`](super::ChangeForm) posts about itself.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Origin {
    pub connection: String,
    pub form: String,
    pub back: String,
}

impl Origin {
    pub fn fields(connection: &str, form: &str, back: &str) -> Vec<(&'static str, String)> {
        let fields = [("at[connection]", connection), ("at[form]", form), ("at[back]", back)];
        fields.map(|(name, value)| (name, value.to_owned())).into()
    }

    pub fn draft(&self) -> Draft {
        // With a field, a failure is shown in the form even if the form is only a button.
        Draft::posted(&self.form).secret_field("at")
    }
}

/// The form comes back only if nothing was changed, so that it is safe to send again.
pub async fn submit_change<F>(
    at: &Origin,
    action: Action,
    mut draft: Draft,
    act: impl FnOnce(Visit) -> F,
) -> Submitted
where
    F: Future<Output = Result<Report>>,
{
    submit(draft.clone(), async |visit| {
        let notice = match Box::pin(act(visit)).await {
            Ok(report) if report.outcome() == Outcome::Failed => describe(action, &report),
            Ok(report) => return Ok(Next::Page(at.back.clone(), Some(describe(action, &report)))),
            // Of a read, before anything was sent.
            Err(Error::Vendor(failure)) => Notice::unchanged(&failure),
            Err(error) => return Err(error),
        };
        draft.notices.push(notice);
        Ok(Next::Form(draft))
    })
    .await
}

fn describe(action: Action, report: &Report) -> Notice {
    let done = report.done.join(&t!("list-comma"));
    let mut notice = match report.outcome() {
        Outcome::Done => return Notice::new(Tone::Good, named("done", action)).detail(done),
        Outcome::Failed => Notice::new(Tone::Bad, t!("notice-unchanged")),
        Outcome::PartlyDone => Notice::new(Tone::Warning, t!("change-partly")),
        Outcome::Uncertain | Outcome::Requested => {
            Notice::new(Tone::Warning, t!("notice-maybe-changed"))
                .detail(t!("change-uncertain-advice"))
        }
    };
    notice.details.extend((!done.is_empty()).then(|| t!("change-done-items", items = done)));
    for alike in report.failures.chunk_by(|one, other| one.why == other.why) {
        let items = Vec::from_iter(alike.iter().map(|Failure { item, .. }| item.as_str()));
        let (items, why) = (items.join(&t!("list-comma")), &alike[0].why);
        notice.details.push(if why.is_uncertain() {
            t!("change-uncertain-items", items = items, why = reason(why))
        } else {
            t!("change-failed-items", items = items, why = reason(why))
        });
    }
    notice
}

fn reason(why: &Why) -> String {
    match why {
        Why::Call(failure) | Why::Unread(failure) => explain_failure(failure),
        Why::Rejected(words) => explain_rejection(words),
        Why::Unconfirmed => t!("change-unconfirmed"),
        Why::Unsent(problem) => explain_problem(*problem),
    }
}

/// `words` are the vendor's, and may be empty.
pub fn explain_rejection(words: &str) -> String {
    if words.is_empty() {
        t!("change-rejected-silently")
    } else {
        t!("change-rejected", words = words)
    }
}
