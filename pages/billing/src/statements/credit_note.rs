//! A credit note's form, and its review, which shares its address.

use billing::statements::{Correction, Figures, Heading, TypedCreditNote};
use model::{Cash, Permission};
use platform_pages::{prelude::*, ui::ReviewActions};
use strum::IntoEnumIterator;
use wording::{cash_sums, statements::totals, zoned_minute};

#[derive(Debug, Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Review,
    Back,
    Confirm,
}

#[page(credit_note)]
async fn credit_note_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, number): (String, String) = (visit.path("connection")?, visit.path("number")?);
    let statement = desk.billing.statement(actor, &connection, &number).await?;
    let notes = desk.billing.credit_notes_of(actor, &connection, &number).await?;
    let reduced = Cash::sums(statement.reductions(&notes).map(|one| one.amount.negated()))?;
    let (heading, earlier) = (statement.heading, notes.len());
    let mut notices = Vec::new();
    for note in notes {
        let reason = desk.billing.statement(actor, &connection, &note.number).await?.content.reason;
        let (amount, at) = (note.total.negated().to_string(), zoned_minute(note.issued_at));
        let title = t!(
            "credit-note-earlier",
            number = note.number,
            amount = amount,
            who = note.issued_by,
            at = at
        );
        notices.push(reason.into_iter().fold(Notice::new(Tone::Warning, title), Notice::detail));
    }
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
        // As when the form was opened, so that a colleague's note since then stops this one once.
        let earlier =
            draft.value("earlier").and_then(|count| count.parse().ok()).unwrap_or(earlier);
        let typed = TypedCreditNote { correction, amount, reason, earlier };
        match desk.billing.preview_credit_note(actor, &connection, &number, &typed).await {
            Ok(figures) => {
                notices.push(effect(&typed.correction, &reduced));
                if typed.correction.parse() != Ok(Correction::Reduce) {
                    let later =
                        desk.billing.carriers_of_changes(actor, &heading).await?.into_iter();
                    notices.extend(later.map(|number| {
                        Notice::new(Tone::Warning, t!("cancel-change-carried", number = number))
                    }));
                }
                return Ok(review(heading, typed, &figures, notices, hidden, cancel_url));
            }
            Err(error @ (Error::Invalid(_) | Error::Refused(_))) => {
                provide_context(draft.failed(&error))
            }
            Err(error) => return Err(error),
        }
    }
    let choices = Choice::each(
        "correction",
        Correction::iter()
            .filter(|&one| one != Correction::CancelWithoutReductions || !reduced.is_empty()),
    );
    let intro = t!(
        "statement-intro",
        number = number,
        name = heading.recipient,
        amount = heading.total.to_string()
    );
    let label = t!("credit-note-amount", currency = heading.total.currency.to_string());
    let body = view! {
        <FormCard title=t!("credit-note-new") intro>
            <Notices notices />
            <Form action=IssueCreditNote::PATH hidden>
                <Choices name=TypedCreditNote::CORRECTION label=t!("correction") choices initial=Correction::Reduce.to_string() />
                <div data-unless-cancelling><TextField name=TypedCreditNote::AMOUNT label inputmode="decimal" /></div>
                <TextField name=TypedCreditNote::REASON label=t!("reason") hint=t!("credit-note-reason-hint") />
                <FormActions cancel_url><button class="button primary">{t!("credit-review")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("credit-note-new"), body))
}

/// `reduced` is what earlier credit notes have taken off, before tax.
fn effect(correction: &str, reduced: &[Cash]) -> Notice {
    let notice = Notice::new(Tone::Neutral, named("correction", correction))
        .detail(named("correction-detail", correction));
    match correction.parse() {
        _ if reduced.is_empty() => notice,
        Ok(Correction::Cancel) => notice.detail(t!("cancel-carries", amount = cash_sums(reduced))),
        Ok(Correction::CancelWithoutReductions) => {
            notice.detail(t!("cancel-drops", amount = cash_sums(reduced)))
        }
        _ => notice,
    }
}

fn review(
    heading: Heading,
    TypedCreditNote { correction, amount, reason, .. }: TypedCreditNote,
    figures: &Figures,
    notices: Vec<Notice>,
    mut hidden: Vec<(&'static str, String)>,
    cancel_url: String,
) -> Page {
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
            <Notices notices />
            <Form action=IssueCreditNote::PATH hidden>
                <ReviewActions cancel_url act />
            </Form>
        </FormCard>
    };
    Page::new(t!("review-title"), body)
}

#[action]
async fn issue_credit_note(
    connection: String,
    number: String,
    earlier: usize,
    #[optional] step: Step,
    #[form] typed: TypedCreditNote,
) -> Submitted {
    let draft = Draft::posted(urls::credit_note(&connection, &number))
        .hidden("earlier", &earlier.to_string());
    submit(draft.clone(), async |Visit { desk, actor, .. }| {
        actor.require(Permission::Bill)?;
        Ok(match step {
            Step::Review => Next::Form(draft.under_review()),
            Step::Back => Next::Form(draft),
            Step::Confirm => {
                let note =
                    desk.billing.issue_credit_note(&actor, &connection, &number, &typed).await?;
                Next::done(
                    urls::statement(&connection, &note.number),
                    t!("issued-named", number = note.number),
                )
            }
        })
    })
    .await
}
