//! The vendor's own files for a month: a customer's, everyone's, and the commission.

use customers::Customer;
use customers_pages::{FIND, FindCustomer, SuspendedMark, find_customers};
use platform_pages::prelude::*;
use usage::{
    bills::Dimension,
    vendor_bills::{BillFile, FileRows},
};

use super::{
    Offered,
    frame::{View, framed},
    offers,
    scope::Scope,
};

#[page(all_bill_files)]
async fn files(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let scope = Scope::of(&visit).await?;
    let (connection, month, uin) = (&scope.connection, scope.month, scope.filter.customer);
    let summary =
        desk.usage.bill_summary(actor, connection, month, uin, Dimension::Product).await?;
    let both = [FileRows::Lines, FileRows::Resources];
    let own_files = uin.iter().flat_map(|&uin| both.map(|rows| BillFile::Customer(uin, rows)));
    let groups =
        [own_files.collect(), both.map(BillFile::Pack).to_vec(), vec![BillFile::Commission]];
    let [one, packs, commission] = match offers(&visit, connection, month, groups).await? {
        Offered::Shown(groups) => groups,
        Offered::Moved(url) => return Ok(Page::Moved(url)),
    };

    let url = urls::bill_files(connection, month, None);
    let one = match scope.customer_name.clone() {
        Some(name) => {
            let more = Some(Link { label: t!("files-other-customer"), url });
            view! { <Panel title=name more>{one}</Panel> }
        }
        None => customer_list(&visit, connection, &url).await?,
    };
    let content = view! {
        <p class="muted">{t!("files-intro")}</p>
        {one}
        <Panel title=t!("bills-all-customers")>{packs}</Panel>
        <Panel title=t!("files-partner")>{commission}</Panel>
    };
    framed(&visit, &scope, View::Files, &summary, content).await
}

async fn customer_list(visit: &Visit, connection: &str, url: &str) -> Result<AnyView> {
    let search: String = visit.request.query(FIND).unwrap_or_default();
    let found = find_customers(visit, connection, &search).await?;
    let (shown, total) = (found.items.len(), found.total);
    let choices = found.items.into_iter().map(|Customer { name, uin, .. }| {
        view! {
            <a class="choice" href=urls::of_customer(url.to_owned(), Some(uin))>
                <span><strong>{name} <SuspendedMark uin /></strong> <small>{t!("uin-numbered", uin = uin.to_string())}</small></span>
            </a>
        }
    });
    let choices = choices.collect_view();
    Ok(view! {
        <Panel title=t!("files-one-customer")>
            <div class="inset"><FindCustomer shown total /> <div class="choices">{choices}</div></div>
        </Panel>
    })
}
