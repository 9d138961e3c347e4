//! A credit note's form, and its review, which shares its address.

use desk::{
    Error, Result,
    statements::{Correction, Figures, Heading, LineKind, TypedCreditNote},
};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Cash, Permission};
use strum::IntoEnumIterator;

use super::lines::totals;
use crate::{
    text::{cash_sums, named, t},
    ui::{Choice, Choices, Fact, Form, FormActions, FormCard, Notices, ReviewActions, TextField},
    urls,
    web::{Draft, Next, Notice, Page, Submitted, Tone, Visit, submit},
};

#[derive(Debug, Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Review,
    Back,
    Confirm,
}

pub async fn credit_note_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    actor.require(Permission::Bill)?;
    let (connection, number): (String, String) = (visit.path("connection")?, visit.path("number")?);
    let heading = desk.statement(actor, &connection, &number).await?.heading;
    let earlier = desk.credit_notes_of(actor, &connection, &number).await?.len();
    let cancel_url = urls::statement(&connection, &number);
    let hidden = vec![
        ("connection", connection.clone()),
        ("number", number.clone()),
        ("earlier", earlier.to_string()),
    ];

    let draft = Draft::current();
    if draft.is_under_review() {
        let [correction, amount, reason] =
            ["correction", "amount", "reason"].map(|name| draft.value(name).unwrap_or_default());
        let typed = TypedCreditNote { correction, amount, reason, earlier };
        match desk.preview_credit_note(actor, &connection, &number, &typed).await {
            Ok(figures) => return Ok(review(heading, typed, &figures, hidden, cancel_url)),
            Err(error @ (Error::Invalid(_) | Error::Refused(_))) => {
                provide_context(draft.failed(&error))
            }
            Err(error) => return Err(error),
        }
    }
    let choices = Choice::each("correction", Correction::iter());
    let intro = t!(
        "statement-intro",
        number = number,
        name = heading.recipient,
        amount = heading.total.to_string()
    );
    let label = t!("credit-note-amount", currency = heading.total.currency.to_string());
    let body = view! {
        <FormCard title=t!("credit-note-new") intro>
            <Form action=IssueCreditNote::PATH hidden>
                <Choices name="correction" label=t!("correction") choices initial=Correction::Reduce.to_string() />
                <div data-unless-cancelling><TextField name="amount" label inputmode="decimal" /></div>
                <TextField name="reason" label=t!("reason") hint=t!("credit-note-reason-hint") />
                <FormActions cancel_url><button class="button primary">{t!("credit-review")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("credit-note-new"), body))
}

fn review(
    heading: Heading,
    TypedCreditNote { correction, amount, reason, .. }: TypedCreditNote,
    figures: &Figures,
    mut hidden: Vec<(&'static str, String)>,
    cancel_url: String,
) -> Page {
    let notice = Notice::new(Tone::Neutral, named("correction", &correction))
        .detail(named("correction-detail", &correction));
    let credited =
        figures.lines.iter().filter(|line| matches!(line.kind, LineKind::CreditedBefore { .. }));
    let credited = Cash::sums(credited.map(|line| line.amount)).unwrap_or_default();
    let forgotten = (!credited.is_empty())
        .then(|| Notice::new(Tone::Warning, t!("cancel-forgets", amount = cash_sums(&credited))));
    hidden.extend([("correction", correction), ("amount", amount), ("reason", reason.clone())]);
    let totals = totals(figures)
        .into_iter()
        .map(|(label, cash)| view! { <Fact label>{cash.to_string()}</Fact> });
    let act = t!(
        "credit-note-confirm",
        amount = figures.total.negated().to_string(),
        name = &heading.recipient
    );
    let totals = totals.collect_view();
    let body = view! {
        <FormCard title=t!("review-title")>
            <dl class="facts review">
                <Fact label=named("document", heading.kind)>{format!("{} · {}", heading.number, heading.recipient)}</Fact>
                <Fact label=t!("reason")>{reason}</Fact>
                {totals}
            </dl>
            <Notices notices=Vec::from_iter([notice].into_iter().chain(forgotten)) />
            <Form action=IssueCreditNote::PATH hidden>
                <ReviewActions cancel_url act />
            </Form>
        </FormCard>
    };
    Page::new(t!("review-title"), body)
}

#[server(prefix = "/actions", endpoint = "issue-credit-note")]
async fn issue_credit_note(
    connection: String,
    number: String,
    earlier: usize,
    #[server(default)] correction: String,
    amount: String,
    reason: String,
    #[server(default)] step: Step,
) -> Submitted {
    let draft = Draft::on(urls::credit_note(&connection, &number))
        .field("correction", &correction)
        .field("amount", &amount)
        .field("reason", &reason);
    let typed = TypedCreditNote { correction, amount, reason, earlier };
    submit(draft.clone(), async |Visit { desk, actor, .. }| {
        actor.require(Permission::Bill)?;
        Ok(match step {
            Step::Review => Next::Form(draft.under_review()),
            Step::Back => Next::Form(draft),
            Step::Confirm => {
                let note = desk.issue_credit_note(&actor, &connection, &number, &typed).await?;
                Next::done(
                    urls::statement(&connection, &note.number),
                    t!("issued-named", number = note.number),
                )
            }
        })
    })
    .await
}
