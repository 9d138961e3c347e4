use credit::requests::Approval;
use model::Page;
use platform_pages::prelude::*;
use workflow::approvals::Verdict;

use super::describe::{describe_sequel, name_of};

pub fn sheet(found: Page<Approval>) -> Sheet<'static, Approval> {
    Sheet::<Approval>::of(found)
        .text(t!("reference"), |one| one.id.clone())
        .text(t!("approvals-request"), |one| named("subject", one.subject))
        .text(t!("connection"), |one| one.connection.clone())
        .text(t!("name"), name_of)
        .text(t!("column-uin"), |one| one.uin)
        .usd(t!("amount"), |one| (!one.subject.is_about_service()).then_some(one.amount))
        .text(t!("reason"), |one| one.reason.clone())
        .text(t!("approval-asked-by"), |one| one.requester.clone())
        .time(t!("export-when"), |one| one.created_at)
        .text(t!("status"), |one| named("verdict", one.verdict))
        .time(t!("export-expires"), |one| {
            (one.verdict == Verdict::Waiting).then_some(one.expires_at)
        })
        .text(t!("export-decided-by"), |one| one.decider.clone())
        .time(t!("export-ended"), |one| one.decided_at)
        .text(t!("comment"), |one| one.comment.clone())
        .text(t!("settle-outcome"), |one| one.sequel.map(describe_sequel))
}
