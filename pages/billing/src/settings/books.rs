use billing::statements::{Books, TypedBooks};
use platform::Marked;
use platform_pages::{prelude::*, ui::note_stored};

#[page(BOOKS)]
async fn books_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let stored = desk.billing.books(&actor).await?;
    let mark = stored.mark();
    let Books { next_statement, next_credit_note, receivable, revenue, tax, bank } = stored;
    note_stored("statement", t!("books-next-statement"), next_statement.to_string());
    note_stored("credit_note", t!("books-next-credit-note"), next_credit_note.to_string());
    let body = view! {
        <FormCard title=t!("books") intro=t!("books-intro")>
            <Form action=SetBooks::PATH mark>
                <div class="pair">
                    <TextField name=TypedBooks::NEXT_STATEMENT label=t!("books-next-statement") placeholder=Some(next_statement.to_string()) inputmode="numeric" />
                    <TextField name=TypedBooks::NEXT_CREDIT_NOTE label=t!("books-next-credit-note") placeholder=Some(next_credit_note.to_string()) inputmode="numeric" />
                </div>
                <h2>{t!("books-accounts")}</h2>
                <div class="pair">
                    <TextField name=TypedBooks::RECEIVABLE label=t!("section-receivables") initial=receivable />
                    <TextField name=TypedBooks::REVENUE label=t!("revenue") initial=revenue />
                    <TextField name=TypedBooks::TAX label=t!("tax") initial=tax />
                    <TextField name=TypedBooks::BANK label=t!("books-bank") initial=bank />
                </div>
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("books"), body))
}

#[action]
async fn set_books(#[form] typed: TypedBooks) -> Submitted {
    let draft = Draft::posted(urls::BOOKS);
    submit(draft, async |visit| {
        visit.desk.billing.set_books(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("books-saved")))
    })
    .await
}
