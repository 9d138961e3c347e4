use billing::{
    companies::{Company, CompanyQuery},
    invoices::Heading,
};
use billing_pages::companies::about;
use credit::allocations::Allocation;
use credit_pages::allocations::StateBadge;
use customers::{Customer, sub_resellers::SubReseller};
use customers_pages::{FIND, StandingBadge, SuspendedMark};
use desk::search::Found;
use model::{Page as Rows, Paging};
use platform_pages::prelude::*;
use wording::{count, date, month_name, signed_usd, usd_or_dash};

use super::pages;

const OF_EACH_KIND: u32 = 8;
/// Allocations have no list of their own to lead on to.
const EVERY: &str = "every";

#[page(SEARCH)]
async fn search(visit: Visit) -> Result<Page> {
    let search = visit.request.query_text("q");
    let panels = other_results(&visit, &search, None).await?;
    let title = match search.trim() {
        "" => t!("search-ask"),
        search => t!("search-none", search = search),
    };
    let none = panels.is_empty().then(|| view! { <div class="panel" role="status"><Empty title detail=t!("search-detail") /></div> });
    let body =
        view! { <PageHeader title=t!("search") /> <div id="search-results">{panels} {none}</div> };
    Ok(Page::new(t!("search"), body))
}

/// A panel for each kind that has a match, but for the current customers of `listed`, which the
/// page lists itself.
pub async fn other_results(
    visit: &Visit,
    search: &str,
    listed: Option<&str>,
) -> Result<Vec<AnyView>> {
    if search.trim().is_empty() {
        return Ok(Vec::new());
    }
    let size =
        if visit.request.query_text("show") == EVERY { Paging::MAX_SIZE } else { OF_EACH_KIND };
    let all = visit.desk.search(&visit.actor, search, listed, Paging::new(1, size)).await?;
    let (has_several, mut panels) = (all.len() > 1, Vec::new());
    for Found { connection, customers, former_customers, sub_resellers, allocations } in all {
        let title =
            |kind: String| if has_several { format!("{kind} · {connection}") } else { kind };
        let list = urls::with(&urls::customers(&connection), "q", search);
        let former_list = urls::with(&list, "filter", "former");
        panels.extend(panel(
            title(t!("section-customers")),
            customers.map(|one| customer(one, &connection)),
            list,
        ));
        let more = urls::with(&urls::sub_resellers(&connection), FIND, search);
        panels.extend(panel(
            title(t!("section-sub-resellers")),
            sub_resellers.map(|one| sub_reseller(one, &connection)),
            more,
        ));
        let more = urls::with(&urls::search(search), "show", EVERY);
        panels.extend(panel(
            title(t!("search-allocations")),
            allocations.map(|one| allocation(one, &connection)),
            more,
        ));
        if former_list != visit.request.url {
            panels.extend(panel(
                title(t!("search-former")),
                former_customers.map(|one| customer(one, &connection)),
                former_list,
            ));
        }
    }
    let query = CompanyQuery {
        search: search.to_owned(),
        // Under a list of accounts, the others would only repeat its names.
        only_named: listed.is_some(),
        paging: Paging::new(1, size),
        ..CompanyQuery::default()
    };
    let companies = visit.desk.billing.companies(&visit.actor, &query).await?.map(company);
    panels.extend(panel(
        t!("section-companies"),
        companies,
        urls::with(urls::COMPANIES, "q", search),
    ));
    let invoices = visit.desk.billing.find_invoices(&visit.actor, search).await?;
    let invoices = Vec::from_iter(invoices.into_iter().map(invoice));
    panels.extend(panel(t!("section-invoices"), invoices.into(), String::new()));
    let page = |Link { label, url }| view! { <li><a href=url>{label}</a></li> };
    let pages = Vec::from_iter(pages::matching(visit, search).await?.into_iter().map(page));
    Ok(panel(t!("search-pages"), pages.into(), String::new()).into_iter().chain(panels).collect())
}

fn panel(
    title: String,
    Rows { items, total, paging }: Rows<AnyView>,
    url: String,
) -> Option<AnyView> {
    let is_cut = total > paging.limit();
    let more = (is_cut && paging.limit() == i64::from(OF_EACH_KIND))
        .then(|| Link { label: t!("overview-view-all", count = count(total)), url });
    let note = (is_cut && more.is_none())
        .then(|| view! { <p class="summary"><small>{t!("find-more", shown = count(items.len()), total = count(total))}</small></p> });
    (total > 0).then(|| {
        view! { <Panel title more><ul class="activity">{items}</ul> {note}</Panel> }
    })
}

fn item(link: Link, badge: Option<AnyView>, figure: String, about: [String; 3]) -> AnyView {
    let about = Vec::from_iter(about.into_iter().filter(|part| !part.is_empty())).join(" · ");
    view! {
        <li>
            <p><span><a href=link.url>{link.label}</a> " " {badge}</span> <span class="number">{figure}</span></p>
            <small>{about}</small>
        </li>
    }
}

fn customer(
    Customer { uin, name, email, remark, credit, standing, .. }: Customer,
    connection: &str,
) -> AnyView {
    let link = Link { label: name, url: urls::customer(connection, uin) };
    let available = usd_or_dash(credit.map(|credit| credit.available));
    item(
        link,
        Some(view! { <StandingBadge standing /> }),
        available,
        [uin.to_string(), email, remark],
    )
}

fn sub_reseller(
    SubReseller { account, email, remark, .. }: SubReseller,
    connection: &str,
) -> AnyView {
    let link =
        Link { label: account.name, url: urls::account(connection, account.tier, account.uin) };
    item(
        link,
        None,
        usd_or_dash(account.credit.map(|credit| credit.available)),
        [account.uin.to_string(), email, remark],
    )
}

fn allocation(allocation: Allocation, connection: &str) -> AnyView {
    let url = urls::allocation(connection, &allocation);
    let Allocation { id, uin, customer_name, state, amount, reason, created_at, .. } = allocation;
    let badge = view! { <StateBadge state /> <SuspendedMark uin /> };
    item(
        Link { label: customer_name, url },
        Some(badge),
        signed_usd(amount),
        [id, date(created_at), reason],
    )
}

fn company(company: Company) -> AnyView {
    let about = [about(&company), company.details.owner, String::new()];
    item(Link { label: company.name, url: urls::company(company.id) }, None, String::new(), about)
}

fn invoice(Heading { number, total, recipient, month, .. }: Heading) -> AnyView {
    let link = Link { url: urls::invoice(&number), label: number };
    item(link, None, total.to_string(), [recipient, month_name(month), String::new()])
}
