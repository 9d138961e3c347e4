use billing::invoices::TypedIssue;
use model::Month;
use platform_pages::prelude::*;
use wording::{cash_sums, count, month_name};

#[page(issue_all)]
async fn issue_all_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let month: Month = visit.path("month")?;
    let checklist = desk.billing.checklist(actor, None, month).await?;
    let (ready, cancel_url) = (checklist.ready().count(), urls::close(month));
    if ready == 0 || desk.billing.business(actor).await?.name.is_none() {
        return Ok(Page::Moved(cancel_url));
    }
    let first = desk.billing.numbering(actor).await?.invoices.next_number(desk.billing.today());
    let (today, unusual) = (
        desk.billing.today().to_string(),
        checklist.ready().filter(|draft| draft.is_unusual()).count(),
    );
    let total = cash_sums(&checklist.ready_totals()?);
    let blocked = checklist.drafts.len() - ready;
    let withheld = checklist.ready().filter(|draft| !draft.withheld.is_empty()).count();
    let notices = [
        (unusual > 0).then(|| Notice::new(Tone::Warning, t!("issue-unusual", count = unusual))),
        (withheld > 0).then(|| Notice::new(Tone::Warning, t!("issue-withheld", count = withheld))),
        (blocked > 0).then(|| Notice::new(Tone::Warning, t!("issue-blocked", count = blocked))),
        Some(Notice::new(Tone::Neutral, t!("issue-final")).detail(t!("issue-final-detail"))),
    ];
    let hidden = vec![("month", month.to_string()), ("mark", checklist.mark())];
    let title = t!("issue-title", month = month_name(month));
    let body = view! {
        <FormCard title=title.clone()>
            <dl class="facts review">
                <Fact label=t!("section-invoices")>{t!("issue-numbered", count = count(ready), first = first)}</Fact>
                <Fact label=t!("total")><strong>{total}</strong></Fact>
            </dl>
            <Notices notices=Vec::from_iter(notices.into_iter().flatten()) />
            <Form action=CloseMonth::PATH hidden>
                <TextField name=TypedIssue::ISSUED_ON label=t!("invoice-date") hint=t!("invoice-date-hint") initial=today kind="date" />
                <FormActions cancel_url><button class="button primary">{t!("issue-all", count = ready)}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn close_month(month: Month, #[form] typed: TypedIssue) -> Submitted {
    let url = urls::close(month);
    submit(Draft::posted(urls::issue_all(month)), async |Visit { desk, actor, .. }| {
        let Some(issued) = desk.billing.close_as_reviewed(&actor, month, &typed).await? else {
            return Ok(Next::to(&url));
        };
        let left = desk.billing.checklist(&actor, None, month).await?.drafts.len();
        let (done, blocked) = (t!("issue-done", count = issued), t!("issue-blocked", count = left));
        let notice = match (issued, left) {
            (_, 0) => Notice::new(Tone::Good, done),
            (0, _) => Notice::new(Tone::Warning, blocked),
            _ => Notice::new(Tone::Good, done).detail(blocked),
        };
        Ok(Next::Page(url.clone(), Some(notice)))
    })
    .await
}
