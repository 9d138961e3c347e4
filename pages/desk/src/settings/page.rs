use billing_pages::settings::{describe_email_templates, tax_codes_panel};
use credit_pages::approvals::describe_policy;
use platform_pages::prelude::*;
use wording::as_typed;
use workflow_pages::channels::Channels;

use super::channel_sheet;

#[page(SETTINGS)]
async fn page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let channels = desk.workflow.channels(actor).await?;
    if visit.wants_export("channels") {
        return visit.export("alert-channels", channel_sheet(channels));
    }
    let (business, letterhead) =
        (desk.billing.business(actor).await?, desk.billing.letterhead(actor).await?);
    let logo = if letterhead.logo_id.is_some() { t!("logo-set") } else { t!("logo-none") };
    let on_one_line = |parts: &[String]| {
        let lines = parts.iter().flat_map(|part| part.lines()).filter(|line| !line.is_empty());
        Some(Vec::from_iter(lines).join(" · ")).filter(|text| !text.is_empty())
    };
    let details = [
        business.name.unwrap_or_else(|| t!("business-unnamed")),
        letterhead.address,
        letterhead.tax_id,
        as_typed(business.home_currency),
        as_typed(business.tax_registered.then(|| t!("tax-registered"))),
    ];
    let how_to_pay = on_one_line(&[letterhead.how_to_pay]).unwrap_or_else(|| t!("how-to-pay-none"));
    let numbers = desk.billing.numbering(actor).await?.in_one_line(desk.billing.today());
    let tax_codes = tax_codes_panel(&visit).await?;
    let of_business = [
        (t!("business-details"), on_one_line(&details).unwrap_or_default(), urls::BUSINESS),
        (t!("payment-instructions"), how_to_pay, urls::HOW_TO_PAY),
        (t!("logo"), logo, urls::LOGO),
        (t!("numbering"), numbers, urls::NUMBERING),
        (t!("books"), desk.books.account_names(actor).await?.in_one_line(), urls::ACCOUNT_NAMES),
    ]
    // A file cannot be sent from a dialog.
    .map(|(label, text, url)| editable(label, text, url.to_owned(), url != urls::LOGO));
    let emails = describe_email_templates(&desk.billing.email_templates(actor).await?);
    let emails = emails
        .into_iter()
        .map(|(label, text, url)| editable(label, text, url, false))
        .collect_view();
    let policy = describe_policy(desk.workflow.approval_policy(actor).await?);
    let mail = desk.workflow.mail_settings(actor).await?.map_or_else(
        || t!("mail-none"),
        |mail| {
            format!(
                "{}:{} · {} · {}",
                mail.host,
                mail.port,
                named("security", mail.security),
                mail.sender
            )
        },
    );
    let body = view! {
        <PageHeader title=t!("section-settings") />
        <Panel title=t!("business")><dl class="facts">{of_business} {emails}</dl></Panel>
        {tax_codes}
        <Summary title=t!("policy") text=policy url=urls::POLICY />
        <Channels channels />
        <Summary title=t!("mail-server") text=mail url=urls::MAIL_SERVER />
    };
    Ok(Page::new(t!("section-settings"), body))
}

fn editable(label: String, text: String, url: String, is_dialog: bool) -> AnyView {
    let edit = view! { <a href=url aria-label=t!("edit-named", name = &label) data-dialog=is_dialog>{t!("edit")}</a> };
    view! { <Fact label><p class="editable"><span>{text}</span> {edit}</p></Fact> }
}

#[component]
fn Summary(title: String, text: String, url: &'static str) -> impl IntoView {
    let label = t!("edit-named", name = &title);
    view! {
        <Panel title>
            <p class="editable summary"><span>{text}</span> <a href=url aria-label=label data-dialog>{t!("edit")}</a></p>
        </Panel>
    }
}
