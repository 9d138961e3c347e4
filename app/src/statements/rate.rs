use desk::Result;
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Currency, Exchange, Month, Permission};

use crate::{
    text::{as_typed, month_name, t},
    ui::{Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn rate_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    actor.require(Permission::Bill)?;
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let (from, to): (Currency, Currency) = (visit.path("from")?, visit.path("to")?);
    let rate_in = async |month| {
        let rates = desk.exchange_rates(actor, &connection, month).await;
        rates.map(|rates| Exchange::find(&rates, from, to))
    };
    let initial = as_typed(rate_in(month).await?.map(|one| one.rate));
    let hint = match rate_in(month.previous()).await? {
        Some(earlier) => t!("rate-earlier", rate = earlier.to_string()),
        None => t!("rate-hint"),
    };
    let (title, cancel_url) =
        (t!("rate-title", month = month_name(month)), urls::close(&connection, month));
    let (from, to) = (from.to_string(), to.to_string());
    let label = t!("rate-label", from = &from, to = &to);
    let hidden =
        vec![("connection", connection), ("month", month.to_string()), ("from", from), ("to", to)];
    let body = view! {
        <FormCard title=title.clone() intro=t!("rate-intro")>
            <Form action=SetExchangeRate::PATH hidden>
                <TextField name="rate" label initial hint inputmode="decimal" is_first=true />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[server(prefix = "/actions", endpoint = "set-exchange-rate")]
async fn set_exchange_rate(
    connection: String,
    month: Month,
    from: Currency,
    to: Currency,
    rate: String,
) -> Submitted {
    let draft = Draft::on(urls::exchange_rate(&connection, month, from, to)).field("rate", &rate);
    submit(draft, async |Visit { desk, actor, .. }| {
        let saved = desk.set_exchange_rate(&actor, &connection, month, (from, to), &rate).await?;
        Ok(Next::done(urls::close(&connection, month), t!("saved-named", name = saved.to_string())))
    })
    .await
}
