use books::{BooksProblem, receivables::TypedPayment};
use model::Month;
use platform::random_token;
use platform_pages::prelude::*;
use wording::{as_typed, month_name};

const IS_QUESTIONED: &str = "is_questioned";
const QUESTIONS: [BooksProblem; 3] =
    [BooksProblem::AboveOwed, BooksProblem::PaymentRepeated, BooksProblem::DayBeforeInvoice];

pub fn console_reminder(month: Month) -> String {
    t!("console-reminder", month = month_name(month))
}

#[page(record_payment)]
async fn record_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let number: String = visit.path("number")?;
    let heading = desk.billing.heading(actor, &number).await?;
    let draft = Draft::current();
    let is_refund =
        draft.value("is_refund").unwrap_or_else(|| visit.request.query_text("refund")) == "true";
    let (name, currency) = (heading.recipient, heading.total.currency.to_string());
    let open = if is_refund { heading.balance.negated() } else { heading.balance };
    let (title, intro, label, day_label) = if is_refund {
        let intro = t!("refund-intro", name = name, amount = open.to_string());
        (t!("refund-record"), intro, t!("refund-amount", currency = currency), t!("refund-day"))
    } else {
        let intro = t!("payment-intro", number = &number, name = name, amount = open.to_string());
        (
            t!("payment-record"),
            intro,
            t!("payment-amount", currency = currency),
            t!("payment-received"),
        )
    };
    let hint = if is_refund { t!("refund-hint") } else { t!("payment-amount-hint") };
    let initial = as_typed(open.is_positive().then(|| open.exact()));
    // Offered only once something has been questioned, so that it is never ticked by habit.
    let insist = draft.value(IS_QUESTIONED).map(|_| {
        view! {
            <label class="choice">
                <input type="checkbox" name=TypedPayment::IS_MEANT value="true" />
                <span><strong>{t!("payment-meant")}</strong> <small>{t!("payment-meant-detail")}</small></span>
            </label>
        }
    });
    let (cancel_url, today) = (urls::invoice(&number), desk.billing.today().to_string());
    let hidden =
        vec![("number", number), ("key", random_token()), ("is_refund", is_refund.to_string())];
    let act = title.clone();
    let body = view! {
        <FormCard title=title.clone() intro>
            <Form action=RecordPayment::PATH hidden>
                <TextField name=TypedPayment::AMOUNT label initial inputmode="decimal" hint is_first=true />
                <TextField name=TypedPayment::RECEIVED_ON label=day_label initial=today kind="date" />
                <TextField name=TypedPayment::REFERENCE label=t!("payment-reference") />
                {insist}
                <FormActions cancel_url><button class="button primary">{act}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn record_payment(
    number: String,
    #[optional] is_refund: bool,
    #[form] typed: TypedPayment,
) -> Submitted {
    let draft =
        Draft::posted(urls::record_payment(&number)).hidden("is_refund", &is_refund.to_string());
    submit(draft.clone(), async |Visit { desk, actor, .. }| {
        let payment = match desk.books.record_payment(&actor, &number, &typed).await {
            Err(Error::Invalid(found))
                if found
                    .iter()
                    .all(|one| QUESTIONS.iter().any(|question| one.problem == *question)) =>
            {
                return Ok(Next::Form(
                    draft.hidden(IS_QUESTIONED, "").failed(&Error::Invalid(found)),
                ));
            }
            recorded => recorded?,
        };
        let left = desk.billing.heading(&actor, &number).await?;
        let (reminder, left) =
            (left.is_monthly.then(|| console_reminder(left.month)), left.balance);
        let (name, amount) = (payment.recipient, payment.amount);
        let notice = if is_refund {
            Notice::new(
                Tone::Good,
                t!("refund-done", amount = amount.negated().to_string(), name = name),
            )
        } else {
            let part = left
                .is_positive()
                .then(|| t!("payment-part", amount = left.to_string(), number = &number));
            let done = Notice::new(
                Tone::Good,
                t!("payment-done", amount = amount.to_string(), name = name),
            );
            part.into_iter().chain(reminder).fold(done, Notice::detail)
        };
        Ok(Next::Page(urls::company(payment.company_id), Some(notice)))
    })
    .await
}
