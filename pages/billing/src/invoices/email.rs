//! Sending one invoice, or all of a month's.

use billing::invoices::Mailing;
use model::Month;
use platform_pages::prelude::*;
use wording::{count, in_words, month_name, zoned_minute};

#[page(email_invoice)]
async fn email_page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let number: String = visit.path("number")?;
    let mailing = desk.billing.mailing_of(actor, &number).await?;
    let mails = desk.billing.mails_of(actor, &number).await?;
    let earlier = mails.last().map(|mail| {
        let detail = format!(
            "{} · {} · {}",
            named("mail-state", mail.state),
            mail.recipients,
            zoned_minute(mail.queued_at)
        );
        Notice::new(Tone::Warning, t!("email-earlier")).detail(detail)
    });
    let form = Confirmation {
        title: t!("email-title", number = &number),
        cancel_url: urls::invoice(&number),
        action: EmailInvoice::PATH,
        hidden: vec![("number", number), ("earlier", mails.len().to_string())],
    };
    Ok(form.page(mailing, earlier))
}

#[page(email_all)]
async fn email_all_page(visit: Visit) -> Result<Page> {
    let month: Month = visit.path("month")?;
    let mailing = visit.desk.billing.mailing_of_month(&visit.actor, month).await?;
    let form = Confirmation {
        title: t!("email-all-title", month = month_name(month)),
        cancel_url: urls::close(month),
        action: EmailMonth::PATH,
        hidden: vec![("month", month.to_string())],
    };
    Ok(form.page(mailing, None))
}

struct Confirmation {
    title: String,
    cancel_url: String,
    action: &'static str,
    hidden: Vec<(&'static str, String)>,
}

impl Confirmation {
    fn page(self, mailing: Mailing, earlier: Option<Notice>) -> Page {
        let Self { title, cancel_url, action, mut hidden } = self;
        hidden.push(("mark", mailing.mark()));
        let Mailing { has_mail_server, addressed, unaddressed, .. } = mailing;
        let names = Vec::from_iter(unaddressed.into_iter().map(|one| one.recipient));
        let notices = [
            earlier,
            (!has_mail_server).then(|| {
                Notice::new(Tone::Bad, t!("email-no-server")).detail(t!("email-no-server-detail"))
            }),
            (!names.is_empty()).then(|| {
                let title = t!("email-unaddressed", count = count(names.len()));
                Notice::new(Tone::Warning, title)
                    .detail(in_words(&names))
                    .detail(t!("problem-no-billing-email"))
            }),
        ];
        let act = t!("email-confirm", count = addressed.len());
        let send = (has_mail_server && !addressed.is_empty())
            .then(|| view! { <button class="button primary">{act}</button> });
        let rows = Vec::from_iter(addressed.into_iter().map(|(heading, to)| {
            view! { <li><p>{heading.recipient}</p> <small>{format!("{} · {to}", heading.number)}</small></li> }
        }));
        let list = (!rows.is_empty())
            .then(|| view! { <ul class="boxed activity" aria-label=t!("details-emails") tabindex="0">{rows}</ul> });
        let body = view! {
            <FormCard title=title.clone() intro=t!("email-intro")>
                <Notices notices=Vec::from_iter(notices.into_iter().flatten()) />
                {list}
                <Form action hidden><FormActions cancel_url>{send}</FormActions></Form>
            </FormCard>
        };
        Page::new(title, body)
    }
}

#[action]
async fn email_invoice(number: String, earlier: usize, mark: String) -> Submitted {
    let url = urls::invoice(&number);
    submit(Draft::posted(&url), async |Visit { desk, actor, .. }| {
        let is_queued = desk.billing.email_invoice(&actor, &number, (earlier, &mark)).await?;
        Ok(Next::done(&url, t!("email-queued", count = usize::from(is_queued))))
    })
    .await
}

#[action]
async fn email_month(month: Month, mark: String) -> Submitted {
    let url = urls::close(month);
    submit(Draft::posted(&url), async |Visit { desk, actor, .. }| {
        let queued = desk.billing.email_month(&actor, month, &mark).await?;
        Ok(Next::done(&url, t!("email-queued", count = queued)))
    })
    .await
}
