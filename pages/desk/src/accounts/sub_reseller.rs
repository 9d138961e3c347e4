use credit_pages::allocations::{
    credit_actions, credit_stats, followed_allocation, history_columns, history_row, history_sheet,
};
use customers::{
    Standing,
    sub_resellers::{IndirectCustomer, SubReseller},
};
use customers_pages::{CreditMeter, FIND};
use model::{Paging, Tier, Uin, vendor_time::ZONE_NAME};
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Filters, Tabs, hidden_inputs},
};
use wording::{ago, count, date, minute_or_dash, or_dash, usd};

const HISTORY: &str = "history";
const CUSTOMERS: &str = "customers";

#[page(sub_reseller)]
async fn sub_reseller(visit: Visit) -> Result<Page> {
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    if let Some(file) = export(&visit, &connection, uin).await? {
        return Ok(file);
    }
    let found = visit.desk.customers.sub_reseller(&visit.actor, &connection, uin).await?;
    let account = &found.account;
    let shows_customers = visit.request.query_text("show") == CUSTOMERS;
    let list = if shows_customers {
        customers(&visit, &connection, uin).await?
    } else {
        history(&visit, &connection, uin).await?
    };
    let mut notices = Vec::from_iter(followed_allocation(&visit, &connection, account).await?);
    notices
        .extend(account.is_former.then(|| Notice::new(Tone::Neutral, t!("sub-reseller-former"))));

    let parent = Link { label: t!("section-sub-resellers"), url: urls::sub_resellers(&connection) };
    let updated =
        account.credit.map(|_| t!("updated", ago = ago(account.credit_read_at, visit.desk.now())));
    let subtitle =
        view! { <span>{t!("uin-numbered", uin = uin.to_string())}</span> <span>{updated}</span> };
    let meter = view! { <CreditMeter credit=account.credit standing=Standing::Good /> };
    let (stats, actions) = (
        credit_stats(account.credit, meter.into_any()),
        credit_actions(&visit, &connection, account),
    );
    let choices =
        vec![(String::new(), t!("history")), (CUSTOMERS.to_owned(), t!("sub-reseller-customers"))];
    let current = if shows_customers { CUSTOMERS.to_owned() } else { String::new() };
    let initial = visit.request.query_text(FIND);
    let find = shows_customers.then(|| {
        view! {
            <Filters>
                {hidden_inputs(vec![("show", CUSTOMERS.to_owned())])}
                <TextField name=FIND label=t!("find") kind="search" initial />
            </Filters>
        }
    });
    let title = account.name.clone();
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=subtitle.into_any()>{actions}</PageHeader>
        <div id="outcome" data-live aria-live="polite"><Notices notices /></div>
        <div id="credit" class="stats" data-live>{stats}</div>
        <Tabs label=t!("timeline-show") parameter="show" choices current /> {find}
        <div class="columns"><section id="history" class="panel" data-live>{list}</section> {profile(found)}</div>
    };
    Ok(Page::new(title, body))
}

async fn history(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let paging = visit.paging(Paging::DEFAULT_SIZE);
    let history = visit
        .desk
        .credit
        .credit_history(&visit.actor, connection, Tier::SubReseller, uin, paging)
        .await?;
    let (columns, rows) =
        (history_columns(t!("reason")), history.map(|item| history_row(item, connection)));
    Ok(view! {
        <PagedTable label=t!("history") columns rows export=HISTORY><Empty title=t!("pool-history-none") /></PagedTable>
        <p class="summary"><small>{t!("pool-history-note")}</small></p>
    })
}

async fn customers(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let search = visit.request.query_text(FIND);
    let none = if search.is_empty() { t!("customers-none") } else { t!("nothing-matches") };
    answer(
        visit.desk.customers.indirect_customers(&visit.actor, connection, uin, &search).await,
        |found| {
            let columns = vec![
                Column::text(t!("customer")),
                Column::text(t!("sub-reseller-joined-at", zone = ZONE_NAME)),
            ];
            let rows = visit.page_of(found).map(|IndirectCustomer { uin, name, bound_at }| {
                view! {
                    <tr>
                        <th scope="row">{name} <small>{uin.to_string()}</small></th>
                        <td><span class="time">{minute_or_dash(bound_at)}</span></td>
                    </tr>
                }
            });
            view! {
                <PagedTable label=t!("sub-reseller-customers") columns rows export=CUSTOMERS>
                    <Empty title=none />
                </PagedTable>
            }
        },
    )
}

fn profile(found: SubReseller) -> AnyView {
    let vouchers = found.voucher_remaining.zip(found.voucher_total);
    let facts = [
        (t!("remark"), Some(found.remark)),
        (t!("profile-email"), Some(found.email)),
        (t!("profile-phone"), Some(found.phone)),
        (t!("section-customers"), found.customers.map(count)),
        (
            t!("voucher-pool"),
            vouchers
                .map(|(left, total)| t!("voucher-left-of", left = usd(left), total = usd(total))),
        ),
        (t!("sub-reseller-joined"), found.bound_at.map(date)),
    ]
    .map(|(label, value)| view! { <Fact label>{or_dash(value.unwrap_or_default())}</Fact> });
    view! { <Panel title=t!("profile")><dl class="facts">{facts}</dl></Panel> }
}

/// `None` unless the address asks for one of the page's tables.
async fn export(visit: &Visit, connection: &str, uin: Uin) -> Result<Option<Page>> {
    let Visit { desk, actor, .. } = visit;
    if visit.wants_export(HISTORY) {
        let history = desk
            .credit
            .credit_history(actor, connection, Tier::SubReseller, uin, Paging::WHOLE)
            .await?;
        return visit
            .export(
                &format!("pool-history-{connection}-{uin}"),
                history_sheet(history.map(Into::into)),
            )
            .map(Some);
    }
    if visit.wants_export(CUSTOMERS) {
        let sheet = Sheet::<IndirectCustomer>::of(
            desk.customers
                .indirect_customers(actor, connection, uin, &visit.request.query_text(FIND))
                .await?,
        )
        .text(t!("column-uin"), |one| one.uin)
        .text(t!("customer"), |one| one.name.clone())
        .time(t!("sub-reseller-joined"), |one| one.bound_at);
        return visit.export(&format!("customers-{connection}-{uin}"), sheet).map(Some);
    }
    Ok(None)
}
