use credit::{
    allocations::State,
    suspensions::{Suspension, TypedSuspension, objection_to_status},
};
use customers::Account;
use model::{Problem, Uin};
use platform_pages::prelude::*;
use wording::{
    credit::{stakes, suspension_outcome},
    explain_problem, usd_or_dash, zoned_minute,
};
use workflow::approvals::Need;

use crate::allocations::warnings;

#[page(suspend)]
async fn suspend_page(visit: Visit) -> Result<Page> {
    form(visit, true).await
}

#[page(resume)]
async fn resume_page(visit: Visit) -> Result<Page> {
    form(visit, false).await
}

async fn form(visit: Visit, suspends: bool) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let customer = desk.customers.customer(actor, &connection, uin).await?;
    let open = desk.credit.open_suspension(actor, &connection, uin).await?;
    let needs_approval = desk.workflow.approval_policy(actor).await?.is_on();

    let name = &customer.name;
    let (title, act, change) = if suspends {
        (t!("suspend"), t!("suspend-act", name = name), t!("suspend-change"))
    } else {
        (t!("resume"), t!("resume-act", name = name), t!("resume-change"))
    };
    let act = if needs_approval { t!("ask-for-approval", act = act) } else { act };
    let cancel_url = urls::customer(&connection, uin);
    if let Some(problem) = objection_to_status(&Account::from(customer.clone()), suspends) {
        let done = desk.credit.applied_suspension(actor, &connection, uin).await?;
        let done = done.filter(|done| done.suspends == suspends);
        return Ok(nothing_to_do(title, problem, done, cancel_url));
    }
    let mut notices =
        Vec::from_iter(open.map(|open| suspension_outcome(&open).detail(who_asked(&open))));
    notices.push(stakes(suspends, name));
    notices.extend(needs_approval.then(|| warnings::needs_approval(Need::Service)));
    let (whom, hint) = (format!("{name} · {uin}"), t!("suspension-name-hint", name = name));
    let available = usd_or_dash(customer.credit.map(|credit| credit.available));
    let hidden = vec![
        ("connection", connection),
        ("uin", uin.to_string()),
        ("suspends", suspends.to_string()),
        ("needs_approval", needs_approval.to_string()),
    ];
    let body = view! {
        <FormCard title=title.clone()>
            <dl class="facts review">
                <Fact label=t!("customer")>{whom}</Fact>
                <Fact label=t!("services")><strong>{change}</strong></Fact>
                <Fact label=t!("approval-available")>{available}</Fact>
            </dl>
            <Notices notices />
            <Form action=RequestSuspension::PATH hidden>
                <TextField name=TypedSuspension::REASON label=t!("reason") hint=t!("suspension-reason-hint") is_first=true />
                <TextField name=TypedSuspension::NAME label=t!("suspension-name") hint />
                <FormActions cancel_url>
                    <button class=if suspends { "button danger" } else { "button primary" }>{act}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

fn who_asked(Suspension { requester, created_at, reason, .. }: &Suspension) -> String {
    t!("suspension-asked-by", name = requester, time = zoned_minute(*created_at), reason = reason)
}

fn nothing_to_do(
    title: String,
    problem: Problem,
    done: Option<Suspension>,
    back_url: String,
) -> Page {
    // A form that came back has said so already.
    let notices = Draft::current()
        .notices
        .is_empty()
        .then(|| Notice::new(Tone::Neutral, explain_problem(problem)));
    let body = view! {
        <FormCard title=title.clone()>
            <Notices notices=Vec::from_iter(notices) />
            {done.map(|done| view! { <p>{who_asked(&done)}</p> })}
            <div class="form-actions"><a class="button" href=back_url>{t!("close")}</a></div>
        </FormCard>
    };
    Page::new(title, body)
}

#[action]
async fn request_suspension(
    connection: String,
    uin: Uin,
    suspends: bool,
    #[form] typed: TypedSuspension,
) -> Submitted {
    let draft = Draft::posted(urls::suspension(&connection, uin, suspends));
    submit(draft.clone(), async |visit| {
        let request =
            visit.desk.credit.request_suspension(&visit.actor, &connection, uin, &typed).await?;
        let (url, notice) = (urls::customer(&connection, uin), suspension_outcome(&request));
        Ok(match request.state {
            // The customer's page follows one that is open.
            state if state.is_open() => Next::to(url),
            State::Applied => Next::Page(url, Some(notice)),
            _ => Next::Form(draft.noting(notice)),
        })
    })
    .await
}
