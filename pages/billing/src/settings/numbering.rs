use billing::business::{Numbering, TypedNumbering};
use platform::Marked;
use platform_pages::{prelude::*, ui::note_stored};

#[page(NUMBERING)]
async fn numbering_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let stored = desk.billing.numbering(&actor).await?;
    let (mark, Numbering { invoices, credit_notes }) = (stored.mark(), stored);
    note_stored("invoice", t!("books-next-invoice"), invoices.next.to_string());
    note_stored("credit_note", t!("books-next-credit-note"), credit_notes.next.to_string());
    let [invoice, credit_note] = [&invoices, &credit_notes]
        .map(|series| t!("numbering-next", number = series.next_number(desk.billing.today())));
    let body = view! {
        <FormCard title=t!("numbering") intro=t!("numbering-intro")>
            <Form action=SetNumbering::PATH mark>
                <div class="pair">
                    <TextField name=TypedNumbering::INVOICE_PATTERN label=t!("numbering-invoices") initial=invoices.pattern.to_string() hint=invoice />
                    <TextField name=TypedNumbering::NEXT_INVOICE label=t!("books-next-invoice") placeholder=Some(invoices.next.to_string()) inputmode="numeric" />
                    <TextField name=TypedNumbering::CREDIT_NOTE_PATTERN label=t!("numbering-credit-notes") initial=credit_notes.pattern.to_string() hint=credit_note />
                    <TextField name=TypedNumbering::NEXT_CREDIT_NOTE label=t!("books-next-credit-note") placeholder=Some(credit_notes.next.to_string()) inputmode="numeric" />
                </div>
                <p class="muted">{t!("numbering-patterns")}</p>
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("numbering"), body))
}

#[action]
async fn set_numbering(#[form] typed: TypedNumbering) -> Submitted {
    submit(Draft::posted(urls::NUMBERING), async |Visit { desk, actor, .. }| {
        desk.billing.set_numbering(&actor, &typed).await?;
        let number =
            desk.billing.numbering(&actor).await?.invoices.next_number(desk.billing.today());
        Ok(Next::done(urls::SETTINGS, t!("numbering-saved", number = number)))
    })
    .await
}
