use desk::{Result, statements::Kind};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Month, Permission};

use crate::{
    text::{cash_sums, count, month_name, t},
    ui::{Fact, Form, FormActions, FormCard, Notices},
    urls,
    web::{Draft, Next, Notice, Page, Submitted, Tone, Visit, submit},
};

pub async fn issue_all_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    actor.require(Permission::Bill)?;
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let checklist = desk.checklist(actor, &connection, month).await?;
    let (ready, cancel_url) = (checklist.ready().count(), urls::close(&connection, month));
    if ready == 0 {
        return Ok(Page::Moved(cancel_url));
    }
    let first = Kind::Statement.number(desk.books(actor).await?.next_statement);
    let total = cash_sums(&checklist.ready_totals()?);
    let blocked = checklist.drafts.len() - ready;
    let notices = [
        (blocked > 0).then(|| Notice::new(Tone::Warning, t!("issue-blocked", count = blocked))),
        Some(Notice::new(Tone::Neutral, t!("issue-final")).detail(t!("issue-final-detail"))),
    ];
    let hidden =
        vec![("connection", connection), ("month", month.to_string()), ("mark", checklist.mark())];
    let title = t!("issue-title", month = month_name(month));
    let body = view! {
        <FormCard title=title.clone()>
            <dl class="facts review">
                <Fact label=t!("statements")>{t!("issue-numbered", count = count(ready), first = first)}</Fact>
                <Fact label=t!("total")><strong>{total}</strong></Fact>
            </dl>
            <Notices notices=Vec::from_iter(notices.into_iter().flatten()) />
            <Form action=CloseMonth::PATH hidden>
                <FormActions cancel_url><button class="button primary">{t!("issue-all", count = ready)}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[server(prefix = "/actions", endpoint = "close-month")]
async fn close_month(connection: String, month: Month, mark: String) -> Submitted {
    let url = urls::close(&connection, month);
    submit(Draft::on(&url), async |visit| {
        let closed = visit.desk.close_month(&visit.actor, &connection, month, Some(&mark)).await?;
        Ok(match (closed.issued.len(), closed.left.len()) {
            (0, left @ 1..) => Next::Page(
                url.clone(),
                Some(Notice::new(Tone::Warning, t!("issue-blocked", count = left))),
            ),
            (issued, _) => Next::done(&url, t!("issue-done", count = issued)),
        })
    })
    .await
}
