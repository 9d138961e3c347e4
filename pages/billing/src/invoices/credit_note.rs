//! A credit note's form, and its review, which shares its address.

use std::collections::BTreeSet;

use billing::invoices::{Correction, Figures, Heading, TypedCreditNote};
use model::{Cash, Permission};
use platform_pages::{prelude::*, ui::ReviewActions};
use strum::IntoEnumIterator;
use wording::{
    cash_sums,
    invoices::{tax_label, totals},
    zoned_minute,
};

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
    let number: String = visit.path("number")?;
    let invoice = desk.billing.invoice(actor, &number).await?;
    let notes = desk.billing.credit_notes_of(actor, &number).await?;
    let reduced = Cash::sums(invoice.reductions(&notes).map(|one| one.amount.negated()))?;
    let codes = invoice.content.figures.taxes.iter().map(|tax| {
        (
            tax.code.code.clone(),
            t!("tax-on", tax = tax_label(&tax.code), amount = tax.base.to_string()),
        )
    });
    let codes = Vec::from_iter(codes);
    let (heading, earlier) = (invoice.heading, notes.len());
    let mut notices = Vec::new();
    for note in notes {
        let reason = desk.billing.invoice(actor, &note.number).await?.content.reason;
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
    let cancel_url = urls::invoice(&number);
    let hidden = vec![("number", number.clone()), ("earlier", earlier.to_string())];

    let draft = Draft::current();
    if draft.is_under_review() {
        let [correction, amount, tax_code, reason] = ["correction", "amount", "tax_code", "reason"]
            .map(|name| draft.value(name).unwrap_or_default());
        // As when the form was opened, so that a colleague's note since then stops this one once.
        let earlier =
            draft.value("earlier").and_then(|count| count.parse().ok()).unwrap_or(earlier);
        let typed = TypedCreditNote { correction, amount, tax_code, reason, earlier };
        match desk.billing.preview_credit_note(actor, &number, &typed).await {
            Ok(figures) => {
                notices.push(effect(&heading, &typed.correction, &reduced));
                if typed.correction.parse() != Ok(Correction::Reduce) {
                    let later = desk.billing.late_changes_to(actor, &number).await?.carried;
                    let later = BTreeSet::from_iter(later.into_iter().map(|(number, _)| number))
                        .into_iter();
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
    let has_credits_to_drop = heading.is_monthly && !reduced.is_empty();
    let choices = Correction::iter()
        .filter(|&one| one != Correction::CancelWithoutReductions || has_credits_to_drop)
        .map(|one| choice(&heading, &one.to_string()));
    let choices = Vec::from_iter(choices);
    let intro = t!(
        "invoice-intro",
        number = number,
        name = heading.recipient,
        amount = heading.total.to_string()
    );
    let label = t!("credit-note-amount", currency = heading.total.currency.to_string());
    let tax_code = (codes.len() > 1).then(|| view! { <Select name=TypedCreditNote::TAX_CODE label=t!("credit-note-part") choices=codes /> });
    let body = view! {
        <FormCard title=t!("credit-note-new") intro>
            <Notices notices />
            <Form action=IssueCreditNote::PATH hidden>
                <Choices name=TypedCreditNote::CORRECTION label=t!("correction") choices initial=Correction::Reduce.to_string() />
                <div class="pair" data-unless-cancelling><TextField name=TypedCreditNote::AMOUNT label inputmode="decimal" /> {tax_code}</div>
                <TextField name=TypedCreditNote::REASON label=t!("reason") hint=t!("credit-note-reason-hint") />
                <FormActions cancel_url><button class="button primary">{t!("credit-review")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("credit-note-new"), body))
}

/// Nothing replaces a one-off invoice, so its cancellation has words of its own.
fn choice(invoice: &Heading, correction: &str) -> Choice {
    if invoice.is_monthly || correction.parse() == Ok(Correction::Reduce) {
        let (label, detail) =
            (named("correction", correction), named("correction-detail", correction));
        return Choice::new(correction, label, detail);
    }
    Choice::new(correction, t!("one-off-cancel"), t!("one-off-cancel-detail"))
}

/// `reduced` is what earlier credit notes have taken off, before tax.
fn effect(invoice: &Heading, correction: &str, reduced: &[Cash]) -> Notice {
    let Choice { label, detail, .. } = choice(invoice, correction);
    let notice = Notice::new(Tone::Neutral, label).detail(detail);
    match correction.parse() {
        _ if reduced.is_empty() || !invoice.is_monthly => notice,
        Ok(Correction::Cancel) => notice.detail(t!("cancel-carries", amount = cash_sums(reduced))),
        Ok(Correction::CancelWithoutReductions) => {
            notice.detail(t!("cancel-drops", amount = cash_sums(reduced)))
        }
        _ => notice,
    }
}

fn review(
    heading: Heading,
    TypedCreditNote { correction, amount, tax_code, reason, .. }: TypedCreditNote,
    figures: &Figures,
    notices: Vec<Notice>,
    mut hidden: Vec<(&'static str, String)>,
    cancel_url: String,
) -> Page {
    hidden.extend([
        ("correction", correction),
        ("amount", amount),
        ("tax_code", tax_code),
        ("reason", reason.clone()),
    ]);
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
    number: String,
    earlier: usize,
    #[optional] step: Step,
    #[form] typed: TypedCreditNote,
) -> Submitted {
    let draft = Draft::posted(urls::credit_note(&number)).hidden("earlier", &earlier.to_string());
    submit(draft.clone(), async |Visit { desk, actor, .. }| {
        actor.require(Permission::Bill)?;
        Ok(match step {
            Step::Review => Next::Form(draft.under_review()),
            Step::Back => Next::Form(draft),
            Step::Confirm => {
                let note = desk.billing.issue_credit_note(&actor, &number, &typed).await?;
                Next::done(urls::invoice(&note.number), t!("issued-named", number = note.number))
            }
        })
    })
    .await
}
