//! Sending one invoice, or all of a month's.

use billing::invoices::Mailing;
use model::Month;
use platform_pages::prelude::*;
use wording::{
    Language, count, in_words,
    invoices::{Paper, Words},
    month_name, zoned_minute,
};

const PREVIEW: &str = "preview";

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
    form.page(&visit, mailing, earlier).await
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
    form.page(&visit, mailing, None).await
}

struct Confirmation {
    title: String,
    cancel_url: String,
    action: &'static str,
    hidden: Vec<(&'static str, String)>,
}

impl Confirmation {
    async fn page(self, visit: &Visit, mailing: Mailing, earlier: Option<Notice>) -> Result<Page> {
        let Self { title, cancel_url, action, mut hidden } = self;
        hidden.push(("mark", mailing.mark()));
        let preview = chosen_preview(visit, &mailing).await?;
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
        let has_several = addressed.len() > 1;
        let rows = Vec::from_iter(addressed.into_iter().map(|(heading, to)| {
            let look = has_several.then(|| {
                let (url, label) = (visit.request.url_with(PREVIEW, &heading.number), t!("email-preview-of", number = &heading.number));
                view! { <a href=url aria-label=label>{t!("email-preview")}</a> }
            });
            view! { <li><p class="editable"><span>{heading.recipient}</span> {look}</p> <small>{format!("{} · {to}", heading.number)}</small></li> }
        }));
        let list = (!rows.is_empty())
            .then(|| view! { <ul class="boxed activity" aria-label=t!("details-emails") tabindex="0">{rows}</ul> });
        let body = view! {
            <FormCard title=title.clone() intro=t!("email-intro")>
                <Notices notices=Vec::from_iter(notices.into_iter().flatten()) />
                {list} {preview}
                <Form action hidden><FormActions cancel_url>{send}</FormActions></Form>
            </FormCard>
        };
        Ok(Page::new(title, body))
    }
}

/// Of the one that the address names, or else of the first.
async fn chosen_preview(
    Visit { desk, actor, request }: &Visit,
    mailing: &Mailing,
) -> Result<Option<AnyView>> {
    let (wanted, all) = (request.query_text(PREVIEW), &mailing.addressed);
    let Some((heading, _)) = all.iter().find(|(one, _)| one.number == wanted).or(all.first())
    else {
        return Ok(None);
    };
    let paper = Paper::from(desk.billing.invoice(actor, &heading.number).await?);
    let title = t!("email-preview-of", number = &heading.number);
    Ok(Some(email_preview(title, Words::of(&paper, &mailing.templates), paper.language())))
}

pub fn email_preview(title: String, Words { subject, text }: Words, language: Language) -> AnyView {
    view! {
        <section id="email-preview" class="email-preview">
            <h2>{title}</h2>
            <div class="boxed" lang=language.to_string()><p><strong>{subject}</strong></p> <p class="note-text">{text}</p></div>
        </section>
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
