use credit::allocations::{Allocation, HistoryItem, Settlement, State};
use model::{Permission, Problem, Tier};
use platform_pages::prelude::*;
use wording::{explain, explain_problem, signed_usd};

use super::{
    evidence::{findings, other_changes, what_was_sent},
    export::other_changes_sheet,
};
use crate::allocations::{HistoryLine, history_columns, history_row, history_sheet, outcome};

const HELD_BACK: &str = "held-back";

#[page(settle)]
async fn settle_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let connection: String = visit.path("connection")?;
    let allocation =
        desk.credit.allocation(actor, &connection, &visit.path::<String>("id")?).await?;
    if visit.wants_export("evidence") {
        return visit
            .export(&format!("{}-evidence", allocation.id), other_changes_sheet(allocation));
    }
    let is_unknown = allocation.state == State::Unknown;
    let held_back =
        if is_unknown { desk.credit.held_back_by(actor, &allocation).await? } else { Vec::new() };
    if visit.wants_export(HELD_BACK) {
        let lines = Vec::from_iter(held_back.into_iter().map(HistoryLine::from));
        return visit.export(&format!("{}-waiting", allocation.id), history_sheet(lines.into()));
    }
    let title = t!(
        "attention-title",
        amount = signed_usd(allocation.amount),
        name = &allocation.customer_name
    );
    let parent = Link { label: t!("section-attention"), url: urls::ATTENTION.to_owned() };
    let subtitle = view! {
        <a href=urls::account(&connection, allocation.tier, allocation.uin)>{t!("uin-numbered", uin = allocation.uin.to_string())}</a>
    };

    let findings = if is_unknown {
        findings(&allocation)
    } else {
        view! { <Notices notices=vec![outcome(&allocation)] /> }
    };
    let others = allocation
        .evidence
        .as_ref()
        .filter(|_| is_unknown && allocation.tier == Tier::Customer)
        .map(other_changes);
    let muted = |why: String| view! { <p class="muted">{why}</p> };
    let decision = match (is_unknown, actor.can(Permission::Approve)) {
        (false, _) => None,
        (true, false) => Some(muted(t!("approval-needs-approver"))),
        (true, true) => match desk.credit.check_may_settle(actor, &allocation).await {
            Ok(()) => Some(form(&visit, &connection, &allocation)),
            Err(error @ Error::Refused(_)) => Some(muted(explain(&error))),
            Err(error) => return Err(error),
        },
    };
    let decision = decision.map(|content| view! { <Panel title=t!("settle-title")><div class="form-card">{content}</div></Panel> });
    let held_back = (!held_back.is_empty()).then(|| waiting_behind(held_back, &connection));
    let (sent, notices) = (what_was_sent(&allocation), Draft::current().notices);
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=subtitle.into_any() />
        <Notices notices />
        <div id="findings" class="stack" data-live>{findings}</div>
        <div class="columns"><div>{others} {held_back} {decision}</div> {sent}</div>
    };
    Ok(Page::new(title, body))
}

/// Someone who saw no result may have entered the same change again.
fn waiting_behind(held_back: Vec<Allocation>, connection: &str) -> AnyView {
    let notice =
        Notice::new(Tone::Warning, t!("settle-releases")).detail(t!("settle-releases-detail"));
    let rows =
        held_back.into_iter().map(|one| history_row(HistoryItem::Ours(Box::new(one)), connection));
    let (rows, columns) = (rows.collect_view(), history_columns(t!("reason")));
    view! {
        <Notices notices=vec![notice] />
        <div class="panel"><Table label=t!("settle-releases") columns>{rows}</Table> <Export table=HELD_BACK /></div>
    }
}

fn form(visit: &Visit, connection: &str, allocation: &Allocation) -> AnyView {
    let choice = |is_applied: bool, label, detail| {
        let too_early = allocation.too_early_to_settle(is_applied, visit.desk.now());
        Choice {
            value: is_applied.to_string(),
            label,
            detail: too_early.map_or(detail, explain_problem),
        }
    };
    let choices = vec![
        choice(true, t!("settle-applied"), t!("settle-applied-detail")),
        choice(false, t!("settle-not-applied"), t!("settle-not-applied-detail")),
    ];
    let hidden = vec![
        ("connection", connection.to_owned()),
        ("id", allocation.id.clone()),
        ("evidence_mark", allocation.evidence_mark()),
    ];
    view! {
        <Form action=SettleAllocation::PATH hidden>
            <Choices name=SettleAllocation::IS_APPLIED label=t!("settle-outcome") choices initial=String::new() />
            <TextField name=SettleAllocation::REASON label=t!("reason") hint=t!("settle-reason-hint") />
            <FormActions cancel_url=urls::ATTENTION><button class="button primary">{t!("settle-record")}</button></FormActions>
        </Form>
    }
}

#[action]
async fn settle_allocation(
    connection: String,
    id: String,
    evidence_mark: String,
    #[field(optional)] is_applied: String,
    #[field] reason: String,
) -> Submitted {
    let draft = Draft::posted(urls::settle(&connection, &id));
    submit(draft, async |visit| {
        let is_applied = is_applied
            .parse()
            .map_err(|_| Error::invalid(SettleAllocation::IS_APPLIED, Problem::NotAChoice))?;
        let settlement = Settlement { is_applied, reason, evidence_mark };
        visit.desk.credit.settle_allocation(&visit.actor, &connection, &id, &settlement).await?;
        Ok(Next::done(
            urls::ATTENTION,
            if is_applied { t!("settle-done-applied") } else { t!("settle-done-not-applied") },
        ))
    })
    .await
}
