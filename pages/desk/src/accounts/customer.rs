use connections::runs::Part;
use credit_pages::allocations::{credit_actions, credit_stats, followed_allocation};
use customers::{Account, Deletion};
use customers_pages::{
    CreditMeter, Profile, Runway, StandingBadge, key_links::own_keys, notes, overdue_notice,
};
use model::Uin;
use platform_pages::{
    freshness::{Stale, Updated},
    prelude::*,
};
use usage_pages::bills::{export_monthly_bills, monthly_bills};
use wording::credit::{deletion_in_words, suspension_outcome};

use super::{credit_control, timeline};

#[page(customer)]
async fn customer(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let failure = match desk.credit.check_customer_if_stale(actor, &connection, uin).await {
        Err(Error::Vendor(failure)) => Some(failure),
        checked => checked.map(|()| None)?,
    };
    if visit.wants_export(timeline::TABLE) {
        return timeline::export(&visit, &connection, uin).await;
    }
    if visit.wants_export("bills") {
        return export_monthly_bills(&visit, &connection, uin).await;
    }
    let synced_at = desk.connections.freshness(actor, &connection, Part::Customers).await?.read_at;
    let customer = desk.customers.customer(actor, &connection, uin).await?;
    let account = Account::from(customer.clone());
    let followed = followed_allocation(&visit, &connection, &account).await?;
    let suspension = desk.credit.open_suspension(actor, &connection, uin).await?;
    let notices = [
        followed,
        account.is_former.then(|| Notice::new(Tone::Neutral, t!("problem-former-customer"))),
        account.is_suspended.then(|| {
            let mut notice = Notice::new(Tone::Bad, t!("suspended"));
            let in_words =
                |due: Deletion| deletion_in_words(due, due.deleted_by < desk.billing.today());
            notice.details.extend(customer.deletion.map(in_words));
            notice.detail(t!("suspended-detail"))
        }),
        overdue_notice(&visit, &connection, uin).await?,
        suspension.as_ref().map(suspension_outcome),
    ];
    let timeline = Box::pin(timeline(&visit, &connection, &customer)).await?;
    let control = credit_control(&visit, &connection, &customer, suspension).await?;
    let notes = notes(&visit, &connection, uin).await?;
    let bills = monthly_bills(&visit, &connection, uin).await?;
    let own_keys = own_keys(&visit, &connection, uin).await?;

    let credit_actions = credit_actions(&visit, &connection, &account);
    let meter = view! { <CreditMeter credit=customer.credit standing=customer.standing /> };
    let stats = credit_stats(customer.credit, meter.into_any());
    let read_at = customer.checked_at.max(synced_at.filter(|_| !account.is_former));
    let updated = view! { <Updated connection=connection.clone() read_at uin=Some(uin) /> };
    let parent = Link { label: t!("section-customers"), url: urls::customers(&connection) };
    let subtitle = view! {
        <span>{t!("uin-numbered", uin = uin.to_string())}</span>
        <span id="standing" data-live><StandingBadge standing=customer.standing /></span>
    };
    let title = customer.name.clone();
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=subtitle.into_any()>{updated} {credit_actions}</PageHeader>
        <div id="outcome" data-live aria-live="polite"><Notices notices=Vec::from_iter(notices.into_iter().flatten()) /></div>
        <div id="stale" data-live><Stale failure /></div>
        <div id="credit" class="stats" data-live>{stats} <Runway customer=customer.clone() /></div>
        <div class="columns">
            <div id="history" data-live>{timeline} {bills}</div>
            <div>{control} {notes} {own_keys} <Profile connection customer /></div>
        </div>
    };
    Ok(Page::new(title, body))
}
