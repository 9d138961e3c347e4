//! Where companies come from, and how they are found.

use billing::{
    BillingProblem,
    companies::{CompanyQuery, CompanySort, Likeness, TypedCompany, TypedContact},
};
use connections::runs::Part;
use model::Problem;
use platform::{Marked, prelude::*};

use crate::harness::*;

async fn rename_accounts(world: &World, names: &[&str]) {
    for (customer, name) in world.sandbox.customers().iter().zip(names) {
        world.sandbox.edit_customer(customer.uin, |it| it.name = (*name).to_owned());
    }
    world.advance_minutes(1).await;
    world.sync(Part::Customers).await.unwrap();
}

async fn named(names: &[&str]) -> World {
    let world = World::with_customers(names.len()).await;
    rename_accounts(&world, names).await;
    world.name_business().await;
    world
}

async fn listed(world: &World, query: CompanyQuery) -> Vec<String> {
    let found = world.desk.billing.companies(&world.operator, &query).await.unwrap();
    found.items.into_iter().map(|one| one.name).collect()
}

async fn found(world: &World, search: &str) -> Vec<String> {
    listed(world, CompanyQuery { search: search.into(), ..CompanyQuery::default() }).await
}

async fn edit(world: &World, position: usize, edit: impl FnOnce(&mut TypedCompany)) {
    let id = world.company_at(position).await;
    world.desk.billing.change_company(&world.operator, id, edit).await.unwrap();
}

#[tokio::test]
async fn a_new_account_has_its_own_company_which_follows_its_name_until_someone_names_it() {
    let world = named(&["Acme", "Birch"]).await;
    assert_eq!(found(&world, "").await, ["Acme", "Birch"]);
    edit(&world, 0, |typed| typed.address = "1 Example Road".into()).await;
    edit(&world, 1, |typed| typed.name = "Birch Group".into()).await;
    rename_accounts(&world, &["Acme Ltd", "Beech"]).await;
    assert_eq!(found(&world, "").await, ["Acme Ltd", "Birch Group"]);
    assert_eq!(world.company_of(world.uin).await.details.address, "1 Example Road");
}

#[tokio::test]
async fn accounts_of_one_name_get_two_companies_and_invoices_that_bear_the_plain_name() {
    let world = named(&["Acme", "ACME"]).await;
    let names = found(&world, "").await;
    assert!(names.len() == 2 && names[1].ends_with(')'), "{names:?}");
    world.bill_each(month(10), &["10", "20"]).await;
    let mut recipients =
        Vec::from_iter(world.close(month(10)).await.into_iter().map(|it| it.recipient));
    recipients.sort();
    assert_eq!(recipients, ["ACME", "Acme"]);
    let twin = TypedCompany { name: " acme ".into(), ..TypedCompany::default() };
    let added = world.desk.billing.add_company(&world.operator, &twin).await;
    assert_eq!(invalid(added), [("name", BillingProblem::CompanyNameTaken.into())]);
}

#[tokio::test]
async fn merges_are_suggested_by_tax_id_and_by_name_but_not_against_different_tax_ids() {
    let world =
        named(&["Acme Ltd.", "acme ltd", "Birch", "Cedar", "Dune", "DUNE.", "Elm", "Fir"]).await;
    for (position, id) in [(2, "M9-9"), (3, "m99"), (4, "A"), (5, "B"), (6, "none"), (7, "none")] {
        edit(&world, position, |typed| typed.tax_id = id.into()).await;
    }
    let all = world.desk.billing.merge_suggestions(&world.operator).await.unwrap();
    let all = Vec::from_iter(all.iter().map(|one| {
        let mut names = Vec::from_iter(one.companies.iter().map(|it| it.name.as_str()));
        names.sort_unstable();
        (one.likeness, names)
    }));
    let alike = (Likeness::LegalName, vec!["Acme Ltd.", "acme ltd"]);
    assert_eq!(all, [alike, (Likeness::TaxId, vec!["Birch", "Cedar"])]);
}

#[tokio::test]
async fn a_company_is_found_by_any_name_that_it_has_or_took_over_and_by_any_account() {
    let world = named(&["Acme", "Birch", "Cedar"]).await;
    edit(&world, 0, |typed| typed.legal_name = "Élan Holdings".into()).await;
    edit(&world, 1, |typed| typed.name = "Old Timber".into()).await;
    world.absorb(world.company_at(1).await).await;
    let id = world.account_at(1).await.id;
    for search in ["acme", "elan", "timber", "birch", &id, "birch elan"] {
        assert_eq!(found(&world, search).await, ["Acme"], "{search}");
    }
    let named = CompanyQuery { only_named: true, ..CompanyQuery::default() };
    assert_eq!(listed(&world, named).await, ["Acme"]);
    assert_eq!(found(&world, "%").await, [""; 0]);
}

#[tokio::test]
async fn the_list_sorts_by_each_column_and_narrows_to_a_price_list() {
    let world = named(&["Acme", "Birch", "Cedar"]).await;
    let list = world.desk.billing.set_price_list(&world.operator, None, "Gold").await.unwrap();
    edit(&world, 0, |typed| typed.owner = "Zoe".into()).await;
    edit(&world, 2, |typed| (typed.owner, typed.price_list) = ("Al".into(), "Gold".into())).await;
    world.bill_each(month(10), &["", "30", "9"]).await;
    world.close(month(10)).await;
    for (sort, expected) in [
        (CompanySort::Name, ["Cedar", "Birch", "Acme"]),
        (CompanySort::Owner, ["Acme", "Cedar", "Birch"]),
        (CompanySort::PriceList, ["Cedar", "Acme", "Birch"]),
        (CompanySort::Outstanding, ["Birch", "Cedar", "Acme"]),
        (CompanySort::Accounts, ["Acme", "Birch", "Cedar"]),
    ] {
        let query = CompanyQuery { sort, is_descending: true, ..CompanyQuery::default() };
        assert_eq!(listed(&world, query).await, expected, "{sort}");
    }
    let on_list = CompanyQuery { price_list: Some(list.id), ..CompanyQuery::default() };
    assert_eq!(listed(&world, on_list).await, ["Cedar"]);
}

#[tokio::test]
async fn an_account_whose_id_is_no_number_is_found_moved_and_invoiced_under_it() {
    let world = named(&["Acme", "Birch"]).await;
    let (World { desk, operator, .. }, id) = (&world, "Sub-7f3a/eu");
    let mut tx = desk.db.write().await.unwrap();
    let change = sql!("UPDATE customers SET account_id = ? WHERE uin = ?", id, world.uin);
    change.run(&mut tx).await.unwrap();
    tx.commit().await.unwrap();
    rename_accounts(&world, &["Acme"]).await;

    assert_eq!(found(&world, "sub-7F3A").await, ["Acme"]);
    let account = desk.billing.account(operator, CONNECTION, id).await.unwrap();
    world.hand_over(account, world.company_at(1).await, month(10)).await.unwrap();
    world.bill_each(month(10), &["10", "20"]).await;
    let content = world.close_one(month(10)).await.content;
    assert!(content.accounts.iter().any(|one| one.id == id), "{:?}", content.accounts);
    assert_eq!(content.figures.total.to_string(), "$30.00");
}

#[tokio::test]
async fn a_contact_is_added_once_gets_invoices_if_asked_and_is_not_overwritten_by_a_stale_form() {
    let world = named(&["Acme"]).await;
    let (billing, operator, id) = (&world.desk.billing, &world.operator, world.company().await);
    let mut mei =
        TypedContact { name: "Mei".into(), gets_invoices: true, ..TypedContact::default() };
    let added = billing.set_contact(operator, id, "one", Some(&mei)).await;
    assert_eq!(invalid(added), [("email", BillingProblem::ContactNeedsEmail.into())]);
    mei.email = "mei@acme.example".into();
    for _ in 0..2 {
        billing.set_contact(operator, id, "one", Some(&mei)).await.unwrap();
    }
    let mut company = world.company_of(world.uin).await;
    assert_eq!((company.contacts.len(), company.invoice_addresses()), (1, vec![mei.email.clone()]));

    let stale = operator.clone().having_seen(Some(company.contacts.pop().mark()));
    billing.set_contact(operator, id, "one", None).await.unwrap();
    let saved = billing.set_contact(&stale, id, "one", Some(&mei)).await;
    assert_eq!(refused(saved), Problem::ChangedMeanwhile);
    assert_eq!(world.company_of(world.uin).await.contacts, []);
}
