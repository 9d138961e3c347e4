use credit::{
    CreditProblem,
    requests::{Approval, ApprovalReview, Subject},
};
use model::Permission;
use platform_pages::{prelude::*, ui::TextArea};
use wording::{credit::suspension_outcome, explain, usd};
use workflow::approvals::Verdict;

use super::describe::name_of;
use crate::{allocations::outcome, top_ups::rule_started};

/// What the visitor can do about a request.
#[component]
pub fn Decision(review: ApprovalReview) -> impl IntoView {
    let actor = expect_context::<Visit>().actor;
    let approval = &review.approval;
    let hidden = vec![("id", approval.id.clone()), ("mark", review.mark())];
    let close =
        || view! { <a class="button quiet" href=urls::APPROVALS data-cancel>{t!("close")}</a> };
    if approval.verdict != Verdict::Waiting {
        return view! { <div class="form-actions">{close()}</div> };
    }
    let obstacle = if actor.can(Permission::Approve) {
        approval.check_may_decide(&actor).err().map(|error| explain(&error))
    } else {
        Some(t!("approval-needs-approver"))
    };
    if let Some(why) = obstacle {
        let withdraw = (approval.is_from(&actor) && actor.can(Permission::MoveCredit)).then(|| {
            view! { <Form action=WithdrawRequest::PATH hidden><button class="button">{t!("approval-withdraw")}</button></Form> }
        });
        return view! { <p class="muted">{why}</p> <div class="form-actions">{close()} {withdraw}</div> };
    }
    let approve = review.objection.is_none().then(|| {
        let class = if approval.subject == Subject::Suspension {
            "button danger"
        } else {
            "button primary"
        };
        view! { <button class=class name=DecideRequest::IS_APPROVED value="true">{act(&review)}</button> }
    });
    view! {
        <Form action=DecideRequest::PATH hidden>
            <TextArea name=DecideRequest::COMMENT label=t!("comment") hint=t!("approval-comment-hint") rows=2 />
            <div class="form-actions">
                {close()}
                <button class="button" name=DecideRequest::IS_APPROVED value="false">{t!("approval-reject")}</button>
                {approve}
            </div>
        </Form>
    }
}

fn act(ApprovalReview { approval, batch, .. }: &ApprovalReview) -> String {
    let (amount, name) = (usd(approval.amount.abs()), &approval.name);
    match (approval.subject, batch) {
        (_, Some(batch)) => t!("approve-batch", amount = amount, count = batch.rows),
        (Subject::Rule, _) => t!("approve-rule", amount = amount, name = name),
        (Subject::Suspension, _) => t!("approve-suspension", name = name),
        (Subject::Resumption, _) => t!("approve-resumption", name = name),
        _ if approval.amount.is_negative() => t!("approve-reclaim", amount = amount, name = name),
        _ => t!("approve-allocate", amount = amount, name = name),
    }
}

#[action]
async fn decide_request(
    id: String,
    is_approved: bool,
    #[field] comment: String,
    #[optional] mark: String,
) -> Submitted {
    submit(Draft::posted(urls::approval(&id)), async |visit| {
        if is_approved {
            let approval = visit
                .desk
                .credit
                .approvals()
                .approve_reviewed(&visit.actor, &id, &comment, &mark)
                .await?;
            return after_approving(&visit, &approval).await;
        }
        let approval = visit.desk.credit.approvals().reject(&visit.actor, &id, &comment).await?;
        let name = name_of(&approval);
        let message = if approval.subject.is_about_service() {
            t!("suspension-rejected", name = name)
        } else {
            t!("approval-rejected", name = name)
        };
        Ok(Next::done(urls::APPROVALS, message))
    })
    .await
}

/// Back to the inbox, unless there is something to watch.
async fn after_approving(
    visit @ Visit { desk, actor, .. }: &Visit,
    approval: &Approval,
) -> platform::Result<Next> {
    let Approval { connection, id, uin, .. } = approval;
    Ok(match approval.subject {
        Subject::Batch => Next::to(urls::batch(connection, id)),
        Subject::Rule => {
            let uin = uin.ok_or(Error::not_found(CreditProblem::NoSuchRule))?;
            Next::Page(
                urls::APPROVALS.to_owned(),
                Some(rule_started(visit, connection, uin).await?),
            )
        }
        Subject::Suspension | Subject::Resumption => {
            match desk.credit.suspension(actor, connection, id).await? {
                open if open.state.is_open() => Next::to(urls::customer(connection, open.uin)),
                ended => Next::Page(urls::APPROVALS.to_owned(), Some(suspension_outcome(&ended))),
            }
        }
        Subject::Allocation | Subject::PoolAllocation => {
            match desk.credit.allocation(actor, connection, id).await? {
                open if open.state.is_open() => Next::to(urls::allocation(connection, &open)),
                ended => Next::Page(urls::APPROVALS.to_owned(), Some(outcome(&ended))),
            }
        }
    })
}

#[action]
async fn withdraw_request(id: String) -> Submitted {
    submit(Draft::posted(urls::APPROVALS), async |visit| {
        let is_about_service = visit
            .desk
            .credit
            .approvals()
            .withdraw(&visit.actor, &id)
            .await?
            .subject
            .is_about_service();
        let message =
            if is_about_service { t!("suspension-cancelled") } else { t!("history-cancelled") };
        Ok(Next::done(urls::APPROVALS, message))
    })
    .await
}
