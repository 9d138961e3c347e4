//! Someone who is limited to certain connections sees a company's money only if they reach all of its accounts.

use access::{
    Actor,
    audit::{AuditFilter, Topic},
};
use billing::{
    companies::{CompanyQuery, Destination, Reshape},
    invoices::InvoiceQuery,
    margin::View,
};
use books::receivables::PaymentFilter;
use connections::runs::Part;
use desk::timeline::Strand;
use model::{CompanyId, Month, Paging, Role};
use platform::Error;
use sandbox::Sandbox;

use super::one_offs::services;
use crate::{access::reach::limit, harness::*};

const OTHER: &str = "other";
const INVOICE: &str = "INV-2026-00001";

/// The first company has a price, an overdue invoice with a payment, and a draft. The id is that of a company on another connection.
async fn owing() -> (World, Sandbox, CompanyId) {
    let world = World::apart(month(9), &["100"]).await;
    let (World { desk, operator, .. }, other) = (&world, world.connect_other(OTHER).await);
    world.add_own_price(markup("10", month(9))).await;
    world.set_details(|typed| typed.payment_days = "0".into()).await;
    world.close(month(9)).await;
    world.pay(INVOICE, "10").await;
    world.advance_minutes(48 * 60).await;
    world.bill_each(month(10), &["200"]).await;
    desk.sync(operator, OTHER, Part::Customers).await.unwrap();
    desk.watch_for_alerts().await.unwrap();
    let account = desk.billing.account_of(operator, OTHER, other.customers()[0].uin).await.unwrap();
    let id = desk.billing.owner_of(operator, &account, month(10)).await.unwrap().id;
    (world, other, id)
}

/// Each place, and whether it tells the actor of the first company's money.
async fn seen(world: &World, actor: &Actor) -> Vec<(&'static str, bool)> {
    let (desk, id, all) = (&world.desk, world.company().await, Paging::WHOLE);
    let (billing, books, now) = (&desk.billing, &desk.books, Month::containing(desk.now()));
    let search = CompanyQuery { search: world.uin.to_string(), ..CompanyQuery::default() };
    let log = AuditFilter { topic: Some(Topic::Billing), ..AuditFilter::default() };
    let invoices = billing.invoices(actor, &InvoiceQuery::default()).await.unwrap();
    let checklist = billing.checklist(actor, None, month(10)).await.unwrap();
    let companies = billing.companies(actor, &search).await.unwrap().items;
    let margin = billing.margin(actor, CONNECTION, month(9), None, View::Customer).await.unwrap();
    let overdue = books.overdue(actor, CONNECTION, None).await.unwrap();
    let alerts = format!("{:?}", desk.open_alerts(actor, all).await.unwrap());
    let events = desk.timeline(actor, CONNECTION, world.uin, Some(Strand::Alerts), all).await;
    let payments = async |filter| books.payments(actor, filter, all).await.unwrap().total > 0;
    vec![
        ("company", billing.company(actor, id).await.is_ok()),
        ("companies", companies.iter().any(|one| one.id == id)),
        ("spend", desk.company_spend(actor, id).await.is_ok()),
        ("timeline", desk.company_timeline(actor, id, None, all).await.is_ok()),
        ("account's timeline", format!("{:?}", events.unwrap()).contains("Overdue")),
        ("invoice", billing.invoice(actor, INVOICE).await.is_ok()),
        ("invoices", invoices.page.total > 0),
        ("sums", !invoices.outstanding.is_empty() || !invoices.invoiced.is_empty()),
        ("month's invoices", !billing.month_invoices(actor, month(9)).await.unwrap().is_empty()),
        ("journal", !billing.invoices_issued_in(actor, now).await.unwrap().is_empty()),
        ("search", !billing.find_invoices(actor, INVOICE).await.unwrap().is_empty()),
        ("mailing", billing.mailing_of(actor, INVOICE).await.is_ok()),
        ("draft", billing.draft_invoice(actor, month(10), id).await.is_ok()),
        ("drafts", checklist.drafts.iter().any(|one| one.company_id == id)),
        ("prices", !billing.prices(actor, None).await.unwrap().is_empty()),
        ("debts", !books.debts(actor, None).await.unwrap().is_empty()),
        ("overdue", overdue.values().any(Option::is_some)),
        ("company's payments", payments(PaymentFilter::Company(id)).await),
        ("month's payments", payments(PaymentFilter::RecordedIn(now)).await),
        ("margin", margin.totals.iter().any(|one| one.revenue.is_some_and(|it| !it.is_zero()))),
        ("alerts", alerts.contains("Overdue")),
        ("audit log", desk.access.audit_log(actor, log).await.unwrap().total > 0),
    ]
}

async fn assert_sees(world: &World, actor: &Actor, expected: bool) {
    let wrong = seen(world, actor).await.into_iter().filter(|(_, is_seen)| *is_seen != expected);
    assert_eq!(Vec::from_iter(wrong), []);
}

#[tokio::test]
async fn nothing_of_its_money_shows_once_it_has_an_account_out_of_reach() {
    let (world, _other, elsewhere) = owing().await;
    let clerk = limit(&world, &world.actor(Role::Finance).await, &[CONNECTION]).await.unwrap();
    assert_sees(&world, &clerk, true).await;
    world.absorb(elsewhere).await;
    assert_sees(&world, &clerk, false).await;
    assert_sees(&world, &limit(&world, &clerk, &[CONNECTION, OTHER]).await.unwrap(), true).await;
}

#[tokio::test]
async fn nor_does_it_once_it_has_been_merged_into_a_company_out_of_reach() {
    let (world, _other, into) = owing().await;
    let clerk = limit(&world, &world.actor(Role::Finance).await, &[CONNECTION]).await.unwrap();
    let merge = Reshape::Merge { from: world.company().await, into };
    world.desk.billing.reshape(&world.operator, &merge, None).await.unwrap();
    assert_sees(&world, &clerk, false).await;
}

#[tokio::test]
async fn a_company_out_of_reach_cannot_be_invoiced_merged_or_given_or_relieved_of_an_account() {
    let (world, _other, elsewhere) = owing().await;
    let clerk = limit(&world, &world.actor(Role::Finance).await, &[CONNECTION]).await.unwrap();
    let (billing, ours, account) =
        (&world.desk.billing, world.company().await, world.account_at(0).await);
    let moving = |to| Reshape::Move { account: account.clone(), to, first: month(11) };
    let assert_hidden = async |change: Reshape| {
        assert!(matches!(billing.preview_reshape(&clerk, &change).await, Err(Error::NotFound(_))));
        assert!(matches!(billing.reshape(&clerk, &change, None).await, Err(Error::NotFound(_))));
    };
    assert_hidden(Reshape::Merge { from: ours, into: elsewhere }).await;
    assert_hidden(Reshape::Merge { from: elsewhere, into: ours }).await;
    assert_hidden(moving(Destination::Existing(elsewhere))).await;
    world.absorb(elsewhere).await;
    assert_hidden(moving(Destination::New("Mine".into()))).await;
    let typed = services(&[["Training", "1", "10", ""]]);
    let issued = billing.issue_one_off(&clerk, ours, "key", &typed, None).await;
    assert!(matches!(issued, Err(Error::NotFound(_))));
}
