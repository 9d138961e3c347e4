//! Companies that are probably one.

use billing::companies::{Company, Likeness, Suggestion};
use billing_pages::companies::about;
use model::Permission;
use platform_pages::{prelude::*, ui::Pagination};

#[page(MERGE_SUGGESTIONS)]
async fn suggestions(visit: Visit) -> Result<Page> {
    let found = visit.page_of(visit.desk.billing.merge_suggestions(&visit.actor).await?);
    let (paging, total, may_merge) = (found.paging, found.total, visit.actor.can(Permission::Bill));
    let panels = found.items.into_iter().map(|one| panel(one, may_merge)).collect_view();
    let end = match total {
        0 => Some(view! { <Empty title=t!("suggestions-none") /> }),
        _ => (total > paging.limit()).then(|| view! { <Pagination paging total /> }),
    };
    let parent = Link { label: t!("section-companies"), url: urls::COMPANIES.to_owned() };
    let subtitle = view! { <span>{t!("suggestions-intro")}</span> };
    let body = view! {
        <PageHeader title=t!("suggestions") parent subtitle />
        {panels} {end.map(|end| view! { <div class="panel">{end}</div> })}
    };
    Ok(Page::new(t!("suggestions"), body))
}

fn panel(Suggestion { likeness, companies }: Suggestion, may_merge: bool) -> AnyView {
    let kept = &companies[0];
    let title = match likeness {
        Likeness::TaxId => t!("suggestion-tax-id", id = &kept.details.tax_id),
        Likeness::LegalName => t!("suggestion-name", name = kept.legal_name()),
    };
    let item = |one: &Company| {
        let (url, words) =
            (urls::merge_into(one.id, kept.id), t!("merge-offer", name = &kept.name));
        let merge = (may_merge && one.id != kept.id).then(|| view! { <a href=url>{words}</a> });
        let (url, name, about) = (urls::company(one.id), one.name.clone(), about(one));
        view! { <li><p><a href=url>{name}</a> {merge}</p> <small>{about}</small></li> }
    };
    let items = companies.iter().map(item).collect_view();
    view! { <Panel title><ul class="activity">{items}</ul></Panel> }
}
