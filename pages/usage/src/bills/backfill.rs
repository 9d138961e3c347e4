use model::{Month, Permission};
use platform_pages::prelude::*;
use wording::{as_typed, month_name};

/// A button for the `month` on screen, or else a plain link. Only an admin sees it.
pub fn backfill_link(visit: &Visit, connection: &str, month: Option<Month>) -> AnyView {
    let url = urls::with(&urls::backfill(connection), "first", &as_typed(month));
    let link = view! { <a class:button=month.is_some() href=url data-dialog>{t!("backfill")}</a> };
    visit.actor.can(Permission::ManageConnections).then_some(link).into_any()
}

#[page(backfill)]
async fn backfill_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let connection: String = visit.path("connection")?;
    let months = desk.usage.months_to_backfill(actor, &connection).await?;
    let choices: Vec<_> =
        months.iter().map(|&month| (month.to_string(), month_name(month))).collect();
    let cancel_url = urls::latest_bills(&connection);
    let initial = as_typed(request.query::<Month>("first").filter(|first| months.contains(first)));
    let body = if months.is_empty() {
        view! {
            <FormCard title=t!("backfill") intro=t!("backfill-none")>
                <div class="form-actions"><a class="button" href=cancel_url data-cancel>{t!("close")}</a></div>
            </FormCard>
        }
    } else {
        view! {
            <FormCard title=t!("backfill") intro=t!("backfill-intro")>
                <Form action=Backfill::PATH hidden=vec![("connection", connection)]>
                    <Select name=Backfill::FIRST label=t!("backfill-first") hint=t!("backfill-hint") choices initial />
                    <FormActions cancel_url><button class="button primary">{t!("backfill-start")}</button></FormActions>
                </Form>
            </FormCard>
        }
    };
    Ok(Page::new(t!("backfill"), body))
}

#[action]
async fn backfill(connection: String, #[field] first: String) -> Submitted {
    submit(Draft::posted(urls::backfill(&connection)), async |visit| {
        let months = visit.desk.usage.backfill(&visit.actor, &connection, &first).await?;
        Ok(Next::done(urls::latest_bills(&connection), t!("backfill-started", count = months)))
    })
    .await
}
