use model::CompanyId;
use platform_pages::prelude::*;

#[page(reverse_payment)]
async fn reverse_page(visit: Visit) -> Result<Page> {
    let id: String = visit.path("id")?;
    let payment = visit.desk.books.payment(&visit.actor, &id).await?;
    let act =
        t!("payment-reverse-named", amount = payment.amount.to_string(), number = &payment.invoice);
    let cancel_url = urls::company(payment.company_id);
    let hidden = vec![("company", payment.company_id.to_string()), ("id", id)];
    let body = view! {
        <FormCard title=t!("payment-reverse-title") intro=t!("payment-reverse-intro")>
            <dl class="facts review">
                <Fact label=t!("company")>{payment.recipient}</Fact>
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
async fn reverse_payment(company: CompanyId, id: String, #[field] reason: String) -> Submitted {
    let draft = Draft::posted(urls::reverse_payment(&id));
    submit(draft, async |visit| {
        visit.desk.books.reverse_payment(&visit.actor, &id, &reason).await?;
        Ok(Next::done(urls::company(company), t!("payment-reverse-done")))
    })
    .await
}
