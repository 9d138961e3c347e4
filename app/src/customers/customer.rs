use desk::{
    Error, Result,
    credit::Direction,
    customers::{Customer, Standing},
    sync::Part,
};
use leptos::prelude::*;
use model::{Permission, Uin};

use super::{
    credit_control::credit_control,
    profile::Profile,
    runway::Runway,
    standing::{CreditMeter, StandingBadge},
};
use crate::{
    bills::{export_monthly_bills, monthly_bills},
    connections::own_keys,
    credit::{CreditHistory, export_history, outcome},
    freshness::{Stale, Updated},
    text::{t, usd},
    ui::{Glyph, Icon, Link, Notices, PageHeader, Stat},
    urls,
    web::{Notice, Page, Tone, Visit},
};

const HISTORY_ROWS: u32 = 10;

pub async fn customer(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let failure = match desk.check_customer_if_stale(actor, &connection, uin).await {
        Err(Error::Vendor(failure)) => Some(failure),
        checked => checked.map(|()| None)?,
    };
    if visit.wants_export("history") {
        return export_history(&visit, &connection, uin).await;
    }
    if visit.wants_export("bills") {
        return export_monthly_bills(&visit, &connection, uin).await;
    }
    let synced_at = desk.freshness(actor, &connection, Part::Customers).await?.read_at;
    let followed = followed_allocation(&visit, &connection, uin).await?;
    let customer = desk.customer(actor, &connection, uin).await?;
    let history = desk.credit_history(actor, &connection, uin, visit.paging(HISTORY_ROWS)).await?;
    let control = credit_control(&visit, &connection, &customer).await?;
    let bills = monthly_bills(&visit, &connection, uin).await?;
    let own_keys = own_keys(&visit, &connection, uin).await?;

    let is_former = customer.standing == Standing::Former;
    let former = is_former.then(|| Notice::new(Tone::Neutral, t!("problem-former-customer")));
    let credit_actions =
        (actor.can(Permission::MoveCredit) && !is_former).then(|| credit_actions(&connection, uin));
    let read_at = customer.checked_at.max(synced_at.filter(|_| !is_former));
    let updated = view! { <Updated connection=connection.clone() read_at uin=Some(uin) /> };
    let parent = Link { label: t!("section-customers"), url: urls::customers(&connection) };
    let subtitle = view! {
        <span>{t!("uin-numbered", uin = uin.to_string())}</span>
        <span id="standing" data-live><StandingBadge standing=customer.standing /></span>
    };
    let title = customer.name.clone();
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=subtitle.into_any()>{updated} {credit_actions}</PageHeader>
        <div id="outcome" data-live aria-live="polite"><Notices notices=Vec::from_iter(followed) /></div>
        <div id="stale" data-live><Stale failure /></div>
        <Notices notices=Vec::from_iter(former) />
        <div id="credit" class="stats" data-live>{credit_stats(&customer)} <Runway customer=customer.clone() /></div>
        <div class="columns">
            <div id="history" data-live>
                <CreditHistory connection=connection.clone() history is_read=customer.history_read_at.is_some() />
                {bills}
            </div>
            <div>{control} {own_keys} <Profile connection customer /></div>
        </div>
    };
    Ok(Page::new(title, body))
}

/// How the allocation that the address names stands now.
async fn followed_allocation(visit: &Visit, connection: &str, uin: Uin) -> Result<Option<Notice>> {
    let Some(id) = visit.request.query::<String>("allocation") else { return Ok(None) };
    let allocation = visit.desk.allocation(&visit.actor, connection, &id).await?;
    Ok((allocation.uin == uin).then(|| outcome(&allocation)))
}

fn credit_actions(connection: &str, uin: Uin) -> AnyView {
    view! {
        <a class="button" href=urls::move_credit(connection, uin, Direction::Reclaim) data-dialog>
            <Icon glyph=Glyph::Minus /> {t!("credit-reclaim")}
        </a>
        <a class="button primary" href=urls::move_credit(connection, uin, Direction::Add) data-dialog>
            <Icon glyph=Glyph::Plus /> {t!("credit-allocate")}
        </a>
    }
    .into_any()
}

fn credit_stats(&Customer { credit, standing, .. }: &Customer) -> AnyView {
    let used = credit.and_then(|credit| credit.total.checked_sub(credit.available).ok());
    let [available, used, total] =
        [credit.map(|credit| credit.available), used, credit.map(|credit| credit.total)]
            .map(|amount| Vec::from_iter(amount.map(usd)));
    view! {
        <Stat label=t!("credit-available") values=available>{t!("credit-available-note")}</Stat>
        <Stat label=t!("credit-used") values=used><CreditMeter credit standing /></Stat>
        <Stat label=t!("credit-total") values=total>{t!("credit-total-note")}</Stat>
    }
    .into_any()
}
