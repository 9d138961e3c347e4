use billing::statements::{Books, TypedBooks};
use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;
use platform::{Marked, Result};

use crate::{
    text::t,
    ui::{Form, FormActions, FormCard, TextField, note_stored},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn books_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    actor.require(Permission::ManageSettings)?;
    let stored = desk.billing.books(&actor).await?;
    let mark = stored.mark();
    let Books { next_statement, next_credit_note, receivable, revenue, tax, bank } = stored;
    note_stored("statement", t!("books-next-statement"), next_statement.to_string());
    note_stored("credit_note", t!("books-next-credit-note"), next_credit_note.to_string());
    let body = view! {
        <FormCard title=t!("books") intro=t!("books-intro")>
            <Form action=SetBooks::PATH mark>
                <div class="pair">
                    <TextField name="next_statement" label=t!("books-next-statement") placeholder=Some(next_statement.to_string()) inputmode="numeric" />
                    <TextField name="next_credit_note" label=t!("books-next-credit-note") placeholder=Some(next_credit_note.to_string()) inputmode="numeric" />
                </div>
                <h2>{t!("books-accounts")}</h2>
                <div class="pair">
                    <TextField name="receivable" label=t!("section-receivables") initial=receivable />
                    <TextField name="revenue" label=t!("revenue") initial=revenue />
                    <TextField name="tax" label=t!("tax") initial=tax />
                    <TextField name="bank" label=t!("books-bank") initial=bank />
                </div>
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("books"), body))
}

#[server(prefix = "/actions", endpoint = "set-books")]
async fn set_books(
    next_statement: String,
    next_credit_note: String,
    receivable: String,
    revenue: String,
    tax: String,
    bank: String,
) -> Submitted {
    let draft = Draft::on(urls::BOOKS)
        .field("next_statement", &next_statement)
        .field("next_credit_note", &next_credit_note)
        .field("receivable", &receivable)
        .field("revenue", &revenue)
        .field("tax", &tax)
        .field("bank", &bank);
    let typed = TypedBooks { next_statement, next_credit_note, receivable, revenue, tax, bank };
    submit(draft, async |visit| {
        visit.desk.billing.set_books(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("books-saved")))
    })
    .await
}
