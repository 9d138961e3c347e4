use credit_pages::approvals::describe_policy;
use platform_pages::prelude::*;
use workflow_pages::channels::Channels;

use super::channel_sheet;

#[page(SETTINGS)]
async fn page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let channels = desk.workflow.channels(actor).await?;
    if visit.wants_export("channels") {
        return visit.export("alert-channels", channel_sheet(channels));
    }
    let company = desk.billing.company(actor).await?.name.unwrap_or_else(|| t!("company-none"));
    let letterhead = desk.billing.letterhead(actor).await?;
    let logo = if letterhead.logo_id.is_some() { t!("logo-set") } else { t!("logo-none") };
    let letterhead = Some(letterhead.in_one_line()).filter(|text| !text.is_empty());
    let of_company = [
        (t!("company-name"), company, urls::COMPANY),
        (t!("letterhead"), letterhead.unwrap_or_else(|| t!("letterhead-none")), urls::LETTERHEAD),
        (t!("logo"), logo, urls::LOGO),
        (t!("books"), desk.billing.books(actor).await?.in_one_line(), urls::BOOKS),
    ]
    .map(|(label, text, url)| {
        // A file cannot be sent from a dialog.
        let edit = view! { <a href=url aria-label=t!("edit-named", name = &label) data-dialog=url != urls::LOGO>{t!("edit")}</a> };
        view! { <Fact label><p class="editable"><span>{text}</span> {edit}</p></Fact> }
    });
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
        <Panel title=t!("company")><dl class="facts">{of_company}</dl></Panel>
        <Summary title=t!("policy") text=policy url=urls::POLICY />
        <Channels channels />
        <Summary title=t!("mail-server") text=mail url=urls::MAIL_SERVER />
    };
    Ok(Page::new(t!("section-settings"), body))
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
