use model::Remedy;
use platform::{Result, jobs::uninterrupted};

use super::{Report, Why};
use crate::WorkflowProblem;

/// Each may have waited for a timeout, and so would all the rest.
const MAX_OUTAGES_IN_A_ROW: usize = 3;

/// For a batch that takes a call for each of its named items. It goes on if the caller has gone,
/// and stops if the vendor has.
pub async fn one_by_one<T, F>(
    items: Vec<(String, T)>,
    change: impl Fn(T) -> F + Send + 'static,
) -> Result<Report>
where
    T: Send + 'static,
    F: Future<Output = Result<Report>> + Send,
{
    uninterrupted(async move {
        let (mut report, mut outages) = (Report::default(), 0);
        for (name, item) in items {
            if outages == MAX_OUTAGES_IN_A_ROW {
                report.fail(name, Why::Unsent(WorkflowProblem::StoppedEarly.into()));
                continue;
            }
            let one = change(item).await?;
            let is_out = one.failures.iter().any(|failure| is_outage(&failure.why));
            outages = if is_out { outages + 1 } else { 0 };
            report.add(one);
        }
        Ok(report)
    })
    .await
}

fn is_outage(why: &Why) -> bool {
    matches!(why, Why::Call(failure) | Why::Unread(failure) if failure.remedy() != Remedy::GiveUp)
}
