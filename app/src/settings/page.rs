use desk::Result;
use leptos::prelude::*;

use super::{channels::Channels, export::channel_sheet};
use crate::{
    approvals::describe_policy,
    text::{named, t},
    ui::{PageHeader, Panel},
    urls,
    web::{Page, Visit},
};

pub async fn page(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let channels = desk.channels(actor).await?;
    if visit.wants_export("channels") {
        return visit.export("alert-channels", channel_sheet(channels));
    }
    let company = desk.company(actor).await?.name.unwrap_or_else(|| t!("company-none"));
    let policy = describe_policy(desk.approval_policy(actor).await?);
    let mail = desk.mail_settings(actor).await?.map_or_else(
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
        <Summary title=t!("company") text=company url=urls::COMPANY />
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
