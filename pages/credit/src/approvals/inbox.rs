use credit::requests::Approval;
use customers_pages::{OverdueMark, SuspendedMark};
use model::{Paging, Permission, vendor_time::ZONE_NAME};
use platform_pages::{prelude::*, ui::Tabs};
use wording::{minute, zoned_minute};
use workflow::approvals::Verdict;

use super::{
    describe::{amount_of, badges_of, name_of},
    describe_policy, export,
};

const ENDED: &str = "ended";

#[page(APPROVALS)]
async fn inbox(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let shows_ended = request.query::<String>("show").is_some_and(|show| show == ENDED);
    let paging = visit.paging_of("approvals", Paging::DEFAULT_SIZE);
    let (found, none) = if shows_ended {
        (desk.credit.approvals().ended(actor, paging).await?, t!("approvals-none-ended"))
    } else {
        (desk.credit.approvals().waiting(actor, paging).await?, t!("approvals-none"))
    };
    if visit.wants_export("approvals") {
        let stem = if shows_ended { "ended-approvals" } else { "waiting-approvals" };
        return visit.export(stem, export::sheet(found));
    }
    let subtitle = describe_policy(desk.workflow.approval_policy(actor).await?).into_any();
    let edit = actor.can(Permission::ManageSettings).then(|| {
        view! { <a class="button" href=urls::POLICY data-dialog>{t!("policy-edit")}</a> }
    });
    let columns = vec![
        Column::text(t!("approvals-request")),
        Column::text(t!("history-when", zone = ZONE_NAME)).wide_only(),
        Column::text(t!("status")),
        Column::number(t!("amount")),
    ];
    let choices =
        vec![(String::new(), t!("approvals-waiting")), (ENDED.to_owned(), t!("approvals-ended"))];
    let current = if shows_ended { ENDED.to_owned() } else { String::new() };
    let rows = found.map(|approval| row(&approval, approval.is_from(actor)));
    let body = view! {
        <PageHeader title=t!("section-approvals") subtitle>{edit}</PageHeader>
        <Tabs label=t!("status") parameter="show" choices current />
        <div class="panel">
            <PagedTable label=t!("section-approvals") columns rows export="approvals"><Empty title=none /></PagedTable>
        </div>
    };
    Ok(Page::new(t!("section-approvals"), body))
}

fn row(approval: &Approval, is_own: bool) -> AnyView {
    let what =
        [named("subject", approval.subject), approval.connection.clone(), approval.reason.clone()];
    let what = what.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ");
    let note = match approval.verdict {
        Verdict::Waiting => t!("approval-expires", time = zoned_minute(approval.expires_at)),
        _ => [approval.decider.clone(), approval.decided_at.map(zoned_minute)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" · "),
    };
    let who = if is_own {
        t!("approval-by-you", name = &approval.requester)
    } else {
        approval.requester.clone()
    };
    let mark = approval.uin.map(|uin| view! { <SuspendedMark uin /> <OverdueMark uin /> });
    view! {
        <tr>
            <td><a class="lead" href=urls::approval(&approval.id) data-dialog>{name_of(approval)}</a> {mark} <small>{what}</small></td>
            <td class="wide-only"><span class="time">{minute(approval.created_at)}</span> <small>{who}</small></td>
            <td>{badges_of(approval)} <small>{note}</small></td>
            <td class="number">{amount_of(approval)}</td>
        </tr>
    }
}
