//! Finds the one customer that another page is to be about.

use customers::{Customer, CustomerQuery};
use model::{Page, Paging};
use platform_pages::prelude::*;
use wording::count;

pub const FIND: &str = "find";
const LISTED_CUSTOMERS: u32 = 6;

pub async fn find_customers(
    visit: &Visit,
    connection: &str,
    search: &str,
) -> Result<Page<Customer>> {
    let paging = Paging::new(1, LISTED_CUSTOMERS);
    let query = CustomerQuery { search: search.to_owned(), paging, ..CustomerQuery::default() };
    visit.desk.customers.customers(&visit.actor, connection, &query).await
}

#[component]
pub fn FindCustomer(shown: usize, total: i64) -> impl IntoView {
    let request = expect_context::<Request>();
    let typed: Option<String> = request.query(FIND);
    let hint = match total {
        0 => Some(t!("find-none")),
        _ if usize::try_from(total) == Ok(shown) => None,
        _ => Some(t!("find-more", shown = count(shown), total = count(total))),
    };
    view! {
        <form class="picks" action=urls::path_of(&request.url).to_owned()>
            <div class="field">
                <label for="field-find">{t!("find-label")}</label>
                <input id="field-find" name=FIND type="search" value=typed
                    placeholder=t!("search-placeholder") />
            </div>
            <button class="button">{t!("find")}</button>
            {hint.map(|hint| view! { <small role="status">{hint}</small> })}
        </form>
    }
}
