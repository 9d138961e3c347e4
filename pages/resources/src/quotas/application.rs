use platform_pages::prelude::*;
use wording::{or_dash, translated, zoned_minute};

use super::{applications::status_badge, describe::figure};

#[page(application)]
async fn application(visit: Visit) -> Result<Page> {
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("id")?);
    let one = visit.desk.resources.product_application(&visit.actor, &connection, &id).await?;
    let (status, quotas) = (status_badge(&one), urls::quotas(&connection, "", &one.product_code));
    let facts = [
        (t!("dimension-product"), translated(&one.product_name)),
        (t!("dimension-region"), translated(&one.region_name)),
        (t!("quota-wanted"), figure(one.wanted, one.is_entitlement)),
        (t!("application-granted"), figure(one.granted, one.is_entitlement)),
        (t!("column-limit"), figure(one.limit, one.is_entitlement)),
        (t!("quota-used"), figure(one.used.filter(|_| !one.is_entitlement), false)),
        (t!("application-sent"), one.applied_at.map(zoned_minute).unwrap_or_default()),
        (t!("application-decided"), one.decided_at.map(zoned_minute).unwrap_or_default()),
        (t!("application-account"), one.applicant),
        (t!("reason"), one.reason),
        (t!("application-reply"), one.reply),
        (t!("id"), one.id),
    ]
    .map(|(label, value)| view! { <Fact label>{or_dash(value)}</Fact> });
    let parent = Link { label: t!("section-applications"), url: urls::applications(&connection) };
    let body = view! {
        <PageHeader title=one.quota_name.clone() parent subtitle=status>
            <a class="button" href=quotas>{t!("section-quotas")}</a>
        </PageHeader>
        <div class="panel"><dl class="facts grid">{facts}</dl></div>
    };
    Ok(Page::new(one.quota_name, body))
}
