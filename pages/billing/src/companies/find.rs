//! Finds the one company that another page is to be about.

use billing::companies::{Company, CompanyQuery};
use model::{CompanyId, Paging};
use platform_pages::{prelude::*, ui::tiles};
use wording::count;

const FIND: &str = "find";
const LISTED: u32 = 6;
const ACCOUNTS_NAMED: usize = 2;

/// A search box, and a link to `url_of` each of the first few that match.
pub async fn find_company(
    Visit { desk, actor, request }: &Visit,
    except: Option<CompanyId>,
    url_of: impl Fn(CompanyId) -> String,
) -> Result<AnyView> {
    let (search, paging) = (request.query_text(FIND), Paging::new(1, LISTED));
    let query = CompanyQuery { search: search.clone(), paging, ..CompanyQuery::default() };
    let mut found = desk.billing.companies(actor, &query).await?;
    let is_cut = found.total > paging.limit();
    found.items.retain(|one| Some(one.id) != except);
    let hint = match found.items.len() {
        0 => Some(t!("company-find-none")),
        shown => is_cut.then(|| t!("find-more", shown = count(shown), total = count(found.total))),
    };
    let link = |one: Company| (Link { url: url_of(one.id), label: one.name.clone() }, about(&one));
    let (found, path) = (tiles(found.items.into_iter().map(link)), urls::path_of(&request.url));
    Ok(view! {
        <form class="picks" action=path.to_owned()>
            <div class="field">
                <label for="field-find">{t!("companies-search")}</label>
                <input id="field-find" name=FIND type="search" value=search />
            </div>
            <button class="button">{t!("find")}</button>
            {hint.map(|hint| view! { <small role="status">{hint}</small> })}
        </form>
        {found}
    })
}

/// Enough to tell it from one with a similar name.
pub fn about(company: &Company) -> String {
    let parts = [company.details.legal_name.clone(), accounts_in_brief(company)];
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" · ")
}

pub fn accounts_in_brief(company: &Company) -> String {
    match Vec::from_iter(company.lasting_accounts().map(|one| one.id.as_str())) {
        ids if ids.is_empty() => t!("accounts-none"),
        ids if ids.len() <= ACCOUNTS_NAMED => ids.join(&t!("list-comma")),
        ids => t!("accounts-counted", count = ids.len()),
    }
}
