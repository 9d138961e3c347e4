//! A company's own history and that of its accounts.

use billing::companies::{Account, Company};
use credit::allocations::State;
use credit_pages::allocations::{HistoryLine, StateBadge};
use desk::company_timeline::{CompanyEvent, CompanyStrand};
use jiff::Timestamp;
use model::{Amount, Page as Rows, Paging, vendor_time::ZONE_NAME};
use platform_pages::{
    prelude::*,
    ui::{Tabs, after_blank, options},
};
use strum::IntoEnumIterator;
use wording::{minute_or_dash, signed_usd, with_signs_attached};

use crate::{
    accounts::timeline_line,
    audit::{before_and_after, headline},
};

pub const TABLE: &str = "timeline";
const SHOW: &str = "show";
const ROWS: u32 = 10;

#[derive(Default)]
struct Line {
    at: Option<Timestamp>,
    who: String,
    what: String,
    details: String,
    account: Option<Account>,
    /// Of a change to the account's credit or service.
    state: Option<State>,
    amount: Option<Amount>,
}

async fn lines(visit: &Visit, company: &Company, paging: Paging) -> Result<Rows<Line>> {
    let only = visit.request.query(SHOW);
    let events = visit.desk.company_timeline(&visit.actor, company.id, only, paging).await?;
    Ok(events.map(|event| match event {
        CompanyEvent::Billing(recorded) => {
            let (at, entry) = (Some(recorded.at), recorded.entry);
            let other_name = (entry.subject != company.name).then(|| entry.subject.clone());
            let details = [other_name, before_and_after(&entry), entry.note.clone()];
            let details = Vec::from_iter(details.into_iter().flatten()).join(" · ");
            Line { at, what: headline(&entry), who: entry.actor, details, ..Line::default() }
        }
        CompanyEvent::OfAccount(account, event) => {
            let HistoryLine { at, who, what, details, state, amount, .. } = timeline_line(event);
            Line { at, who, what, details, account: Some(account), state, amount }
        }
    }))
}

pub async fn timeline_panel(visit: &Visit, company: &Company) -> Result<AnyView> {
    let rows = lines(visit, company, visit.paging(ROWS)).await?.map(row);
    let choices = after_blank(t!("audit-all"), options("company-strand", CompanyStrand::iter()));
    let current = visit.request.query_text(SHOW);
    let columns = vec![
        Column::text(t!("history-when", zone = ZONE_NAME)),
        Column::text(t!("audit-what")),
        Column::number(t!("company-credit-change")),
    ];
    Ok(view! {
        <section class="panel" id="timeline">
            <header><h2>{t!("timeline")}</h2></header>
            <Tabs label=t!("timeline-show") parameter=SHOW choices current anchor="#timeline" />
            <PagedTable label=t!("timeline") columns rows export=TABLE><Empty title=t!("timeline-none") /></PagedTable>
        </section>
    })
}

fn row(Line { at, who, what, details, account, state, amount }: Line) -> AnyView {
    let unapplied = state.filter(|&state| state != State::Applied);
    let badge = unapplied.map(|state| view! { <div class="state"><StateBadge state /></div> });
    let account = account.map(|Account { row, connection, name, .. }| {
        view! { <small><a href=urls::customer(&connection, row.uin)>{name}</a></small> }
    });
    view! {
        <tr>
            <td><span class="time">{minute_or_dash(at)}</span> <small>{who}</small></td>
            <td>{with_signs_attached(&what)} {account} {badge} <small>{details}</small></td>
            <td class="number" class:muted=unapplied.is_some()>{amount.map(signed_usd)}</td>
        </tr>
    }
}

pub async fn export_timeline(visit: &Visit, company: &Company) -> Result<Page> {
    let sheet = Sheet::<Line>::of(lines(visit, company, Paging::WHOLE).await?)
        .time(t!("export-when"), |one| one.at)
        .text(t!("export-who"), |one| one.who.clone())
        .text(t!("paper-account"), |one| one.account.as_ref().map(|account| account.id.clone()))
        .text(t!("audit-what"), |one| one.what.clone())
        .text(t!("status"), |one| one.state.map(|state| named("state", state)))
        .usd(t!("company-credit-change"), |one| one.amount)
        .text(t!("audit-details"), |one| one.details.clone());
    visit.export(&format!("timeline-{}", company.id), sheet)
}
