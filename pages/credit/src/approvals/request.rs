//! One request, beside the balances of today.

use credit::{
    allocations::State,
    batches::RowFilter,
    requests::{Approval, ApprovalReview, Sequel, Subject},
};
use customers_pages::{overdue_among, overdue_notice};
use platform_pages::prelude::*;
use wording::{
    credit::{stakes, suspension_outcome},
    explain_problem, usd, usd_or_dash, zoned_minute,
};
use workflow::approvals::Verdict;

use super::{
    decide::Decision,
    describe::{amount_of, badges_of, name_of},
};
use crate::{
    allocations::{BeforeAndAfter, outcome, warnings},
    top_ups::{describe_terms, first_top_up},
};

#[page(approval)]
async fn request(visit: Visit) -> Result<Page> {
    let review =
        visit.desk.credit.review_approval(&visit.actor, &visit.path::<String>("id")?).await?;
    let approval = &review.approval;
    let is_waiting = approval.verdict == Verdict::Waiting;
    let balances =
        review.account.as_ref().filter(|_| is_waiting && approval.subject.is_allocation());
    let balances = balances
        .map(|account| view! { <BeforeAndAfter before=account.credit change=approval.amount /> });
    let first_top_up =
        review.account.as_ref().map(|account| first_top_up(account, review.first_top_up));
    let mut notices = Vec::new();
    if is_waiting {
        notices.extend(overdue(&visit, approval).await?.into_iter().chain(all_warnings(&review)));
    }
    notices.extend(sequel(&visit, approval).await?);
    let facts = [what_is_asked(&review), how_it_stands(approval)];

    let title = named("subject", approval.subject);
    let body = view! {
        <FormCard title=title.clone()>
            <dl class="facts review">{facts}</dl>
            {balances} {first_top_up}
            <Notices notices />
            <Decision review />
        </FormCard>
    };
    Ok(Page::new(title, body))
}

/// Why an approved change has not taken effect.
async fn sequel(Visit { desk, actor, .. }: &Visit, approval: &Approval) -> Result<Option<Notice>> {
    let Approval { id, connection, subject, sequel, .. } = approval;
    Ok(match sequel {
        None | Some(Sequel::Batch(_) | Sequel::Single(State::Applied)) => None,
        Some(_) if subject.is_about_service() => {
            Some(suspension_outcome(&desk.credit.suspension(actor, connection, id).await?))
        }
        Some(_) => Some(outcome(&desk.credit.allocation(actor, connection, id).await?)),
    })
}

async fn overdue(
    visit: &Visit,
    Approval { id, connection, uin, .. }: &Approval,
) -> Result<Option<Notice>> {
    let Some(uin) = *uin else {
        let rows =
            visit.desk.credit.all_batch_rows(&visit.actor, connection, id, RowFilter::Open).await?;
        return overdue_among(
            visit,
            connection,
            rows.iter().map(|row| row.allocation.uin).collect(),
        )
        .await;
    };
    overdue_notice(visit, connection, uin).await
}

fn fact(label: String, value: impl IntoView + 'static) -> AnyView {
    view! { <Fact label>{value}</Fact> }
}

fn what_is_asked(
    ApprovalReview { approval, account, terms, batch, .. }: &ApprovalReview,
) -> Vec<AnyView> {
    let (connection, name) = (&approval.connection, name_of(approval));
    let tier = approval.subject.tier();
    let mut facts = vec![match approval.uin {
        Some(uin) => fact(
            named("tier", tier),
            view! { <a href=urls::account(connection, tier, uin)>{format!("{name} · {uin}")}</a> },
        ),
        None => fact(t!("batch-file"), name),
    }];
    match (terms, batch) {
        (Some(terms), _) => {
            let available =
                account.as_ref().and_then(|account| account.credit).map(|credit| credit.available);
            facts.push(fact(t!("rule-terms"), view! { <strong>{describe_terms(*terms)}</strong> }));
            facts.push(fact(t!("approval-available"), usd_or_dash(available)));
        }
        (_, Some(batch)) => {
            let rows = t!("approval-see-rows", count = batch.rows);
            facts.push(fact(t!("batch-added"), view! { <strong>{usd(batch.added)}</strong> }));
            facts.push(fact(
                t!("batch-reclaimed"),
                view! { <strong>{usd(batch.reclaimed)}</strong> },
            ));
            facts.push(fact(
                t!("batch-rows"),
                view! { <a href=urls::batch(connection, &batch.id)>{rows}</a> },
            ));
        }
        _ if approval.subject.is_about_service() => {
            let change = if approval.subject == Subject::Suspension {
                t!("suspend-change")
            } else {
                t!("resume-change")
            };
            let credit = account.as_ref().and_then(|account| account.credit);
            facts.push(fact(t!("services"), view! { <strong>{change}</strong> }));
            facts.push(fact(
                t!("approval-available"),
                usd_or_dash(credit.map(|credit| credit.available)),
            ));
        }
        _ => facts.push(fact(t!("change"), view! { <strong>{amount_of(approval)}</strong> })),
    }
    facts
        .extend((!approval.reason.is_empty()).then(|| fact(t!("reason"), approval.reason.clone())));
    facts
}

fn how_it_stands(approval: &Approval) -> Vec<AnyView> {
    let asked = format!("{} · {}", approval.requester, zoned_minute(approval.created_at));
    let when = match (&approval.decider, approval.decided_at) {
        (_, None) => t!("approval-expires", time = zoned_minute(approval.expires_at)),
        (Some(decider), Some(at)) => format!("{decider} · {}", zoned_minute(at)),
        (None, Some(at)) => zoned_minute(at),
    };
    let mut facts = vec![
        fact(t!("connection"), approval.connection.clone()),
        fact(t!("approval-asked-by"), asked),
        fact(t!("approval-why"), named("need", approval.need)),
        fact(t!("status"), view! { {badges_of(approval)} " " {when} }),
    ];
    facts.extend(
        (!approval.comment.is_empty()).then(|| fact(t!("comment"), approval.comment.clone())),
    );
    facts
}

fn all_warnings(review: &ApprovalReview) -> Vec<Notice> {
    let (approval, account) = (&review.approval, review.account.as_ref());
    let warning = |title| Notice::new(Tone::Warning, title);
    let totals = approval
        .total_before
        .zip(account.and_then(|account| account.credit).map(|credit| credit.total));
    let is_about_service = approval.subject.is_about_service();
    let all = [
        review.objection.map(|problem| {
            Notice::new(Tone::Bad, t!("approval-cannot")).detail(explain_problem(problem))
        }),
        (is_about_service && review.objection.is_none())
            .then(|| stakes(approval.subject == Subject::Suspension, &approval.name)),
        account
            .filter(|account| account.is_suspended && !is_about_service)
            .map(|_| warnings::suspended()),
        account
            .filter(|account| review.objection.is_none() && account.is_emptied_by(approval.amount))
            .map(warnings::leaves_nothing),
        totals.filter(|(then, now)| then != now).map(|(then, now)| {
            warning(t!("approval-total-moved", then = usd(then), now = usd(now)))
                .detail(t!("approval-total-moved-detail"))
        }),
        (review.busy_customers > 0).then(|| {
            let title = if review.batch.is_some() {
                t!("batch-open", count = review.busy_customers)
            } else {
                t!("approval-other-open")
            };
            warning(title).detail(t!("approval-other-open-detail"))
        }),
        warnings::repeated(&review.repeated_customers),
        review.batch.as_ref().filter(|batch| batch.is_repeat).map(|_| warning(t!("batch-repeat"))),
        (review.emptying_rows > 0).then(|| warnings::rows_leave_nothing(review.emptying_rows)),
        (review.outdated_rows > 0)
            .then(|| warning(t!("approval-outdated-rows", count = review.outdated_rows))),
        review.short_pool.map(warnings::short_pool),
        (!review.is_fresh)
            .then(|| account.map_or_else(|| warning(t!("review-stale")), warnings::stale)),
    ];
    all.into_iter().flatten().collect()
}
