//! A month's exchange rate, and the question about one that may not be what was meant.

use billing::pricing::{RateOutcome, RateQuestion, TypedRate};
use model::{Cash, Currency, Exchange, Month};
use platform::Marked;
use platform_pages::prelude::*;
use wording::{as_typed, month_name};

/// So much is converted, to show what a rate does.
const SAMPLE: u16 = 1000;

#[page(exchange_rate)]
async fn rate_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let month: Month = visit.path("month")?;
    let (from, to): (Currency, Currency) = (visit.path("from")?, visit.path("to")?);
    let rate_in = async |month| {
        let rates = desk.billing.exchange_rates(actor, month).await;
        rates.map(|rates| Exchange::find(&rates, from, to))
    };
    let stored = rate_in(month).await?;
    let (mark, initial) = (stored.mark(), as_typed(stored.map(|one| one.rate)));
    let hint = match rate_in(month.previous()).await? {
        Some(earlier) => t!("rate-earlier", rate = earlier.to_string()),
        None => t!("rate-hint"),
    };
    let draft = Draft::current();
    let question = match draft.value("rate").filter(|_| draft.is_under_review()) {
        Some(typed) => {
            Some(ask(desk.billing.question_rate(actor, month, (from, to), &typed).await?)?)
        }
        None => None,
    };
    let (title, cancel_url) = (t!("rate-title", month = month_name(month)), urls::close(month));
    let (from, to) = (from.to_string(), to.to_string());
    let label = t!("rate-label", from = &from, to = &to);
    let hidden = vec![("month", month.to_string()), ("from", from), ("to", to)];
    let body = view! {
        <FormCard title=title.clone() intro=t!("rate-intro")>
            <Form action=SetExchangeRate::PATH hidden mark>
                <TextField name=TypedRate::RATE label initial hint inputmode="decimal" is_first=true />
                {question}
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

/// Of two readings neither is picked beforehand, so that neither is saved by habit.
fn ask(RateQuestion { readings, last }: RateQuestion) -> Result<AnyView> {
    let (label, initial) = match (readings.as_slice(), last) {
        ([only], None) => (t!("rate-ask-first"), only.rate.to_string()),
        ([only], Some((month, last))) => (
            t!("rate-ask-far", month = month_name(month), rate = last.to_string()),
            only.rate.to_string(),
        ),
        _ => (t!("rate-ask-which"), String::new()),
    };
    let choice = |rate: Exchange| -> Result<Choice> {
        let before = Cash::rounded(SAMPLE.into(), rate.from)?;
        let after = Cash::rounded(rate.convert(before.exact())?, rate.to)?;
        let detail = t!("rate-sample", before = before.with_code(), after = after.with_code());
        Ok(Choice::new(rate.rate, rate.to_string(), detail))
    };
    let choices = readings.into_iter().map(choice).collect::<Result<Vec<_>>>()?;
    Ok(view! { <Choices name=TypedRate::MEANT label choices initial /> })
}

#[action]
async fn set_exchange_rate(
    month: Month,
    from: Currency,
    to: Currency,
    #[form] typed: TypedRate,
) -> Submitted {
    let draft = Draft::posted(urls::exchange_rate(month, from, to));
    submit(draft.clone(), async |Visit { desk, actor, .. }| {
        Ok(match desk.billing.set_exchange_rate(&actor, month, (from, to), &typed).await? {
            RateOutcome::Unsure(_) => Next::Form(draft.under_review()),
            RateOutcome::Saved(saved) => {
                Next::done(urls::close(month), t!("saved-named", name = saved.to_string()))
            }
        })
    })
    .await
}
