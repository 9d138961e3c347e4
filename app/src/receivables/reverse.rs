use leptos::{prelude::*, server_fn::ServerFn};
use model::{Permission, Uin};
use platform::Result;

use crate::{
    text::t,
    ui::{Fact, Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn reverse_page(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::Bill)?;
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("id")?);
    let payment = visit.desk.books.payment(&visit.actor, &connection, &id).await?;
    let act = t!(
        "payment-reverse-named",
        amount = payment.amount.to_string(),
        number = &payment.statement
    );
    let cancel_url = urls::billing(&connection, payment.uin);
    let hidden = vec![("connection", connection), ("uin", payment.uin.to_string()), ("id", id)];
    let body = view! {
        <FormCard title=t!("payment-reverse-title") intro=t!("payment-reverse-intro")>
            <dl class="facts review">
                <Fact label=t!("customer")>{payment.recipient}</Fact>
                <Fact label=t!("payment-received")>{payment.received_on.to_string()} " " {payment.note}</Fact>
                <Fact label=t!("amount")><strong>{payment.amount.to_string()}</strong></Fact>
            </dl>
            <Form action=ReversePayment::PATH hidden>
                <TextField name="reason" label=t!("reason") is_first=true />
                <FormActions cancel_url><button class="button danger">{act}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("payment-reverse-title"), body))
}

#[server(prefix = "/actions", endpoint = "reverse-payment")]
async fn reverse_payment(connection: String, uin: Uin, id: String, reason: String) -> Submitted {
    let draft = Draft::on(urls::reverse_payment(&connection, &id)).field("reason", &reason);
    submit(draft, async |visit| {
        visit.desk.books.reverse_payment(&visit.actor, &connection, &id, &reason).await?;
        Ok(Next::done(urls::billing(&connection, uin), t!("payment-reverse-done")))
    })
    .await
}
