use model::Uin;
use platform_pages::prelude::*;

#[page(reverse_payment)]
async fn reverse_page(visit: Visit) -> Result<Page> {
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
                <TextField name=ReversePayment::REASON label=t!("reason") is_first=true />
                <FormActions cancel_url><button class="button danger">{act}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("payment-reverse-title"), body))
}

#[action]
async fn reverse_payment(
    connection: String,
    uin: Uin,
    id: String,
    #[field] reason: String,
) -> Submitted {
    let draft = Draft::posted(urls::reverse_payment(&connection, &id));
    submit(draft, async |visit| {
        visit.desk.books.reverse_payment(&visit.actor, &connection, &id, &reason).await?;
        Ok(Next::done(urls::billing(&connection, uin), t!("payment-reverse-done")))
    })
    .await
}
