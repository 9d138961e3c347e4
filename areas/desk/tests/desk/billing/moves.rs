//! An account changes hands from a month on.

use access::audit::Action;
use billing::{
    BillingProblem,
    companies::{Destination, Reshape},
};
use desk::{
    company_timeline::{CompanyEvent, CompanyStrand},
    timeline::Event,
};
use model::{CompanyId, Month, Paging, Problem};

use crate::harness::*;

async fn months_owned(world: &World, id: CompanyId) -> Vec<(Month, Month)> {
    let company = world.desk.billing.company(&world.operator, id).await.unwrap();
    let its = company.accounts.into_iter().filter(|one| one.account.row.uin == world.uin);
    its.map(|one| (one.first_month, one.last_month)).collect()
}

#[tokio::test]
async fn a_move_is_refused_over_a_month_for_which_either_side_has_been_invoiced() {
    for (bills, problem) in [
        (["100", ""], BillingProblem::MonthAlreadyCharged),
        (["", "200"], BillingProblem::TargetMonthIssued),
    ] {
        let world = World::apart(month(10), &bills).await;
        let (account, to) = (world.account_at(0).await, world.company_at(1).await);
        let earliest = async || {
            let billing = &world.desk.billing;
            billing.first_month_to_move(&world.operator, &account, Some(to)).await.unwrap()
        };
        let number = world.close_one(month(10)).await.heading.number;
        for first in [month(9), month(10)] {
            let moved = world.hand_over(account.clone(), to, first).await;
            assert_eq!(invalid(moved), [("first", problem.into())]);
        }
        assert_eq!(earliest().await, month(11));

        world.credit(&number, cancellation(0)).await.unwrap();
        assert_eq!(earliest().await, month(10));
        world.hand_over(account, to, month(10)).await.unwrap();
        assert_eq!(world.close_one(month(10)).await.heading.company_id, to);
    }
}

#[tokio::test]
async fn moving_back_from_the_same_month_undoes_a_move_and_from_a_later_one_leaves_a_gap() {
    let world = World::apart(month(10), &["100", "200"]).await;
    let (account, home, away) =
        (world.account_at(0).await, world.company_at(0).await, world.company_at(1).await);
    world.hand_over(account.clone(), away, month(10)).await.unwrap();
    world.hand_over(account.clone(), home, month(10)).await.unwrap();
    assert_eq!(months_owned(&world, home).await, [(Month::FIRST, Month::LAST)]);
    assert_eq!(months_owned(&world, away).await, []);
    let again = world.hand_over(account.clone(), home, month(11)).await;
    assert_eq!(refused(again), BillingProblem::SameCompany);

    world.hand_over(account.clone(), away, month(10)).await.unwrap();
    world.hand_over(account, home, month(11)).await.unwrap();
    assert_eq!(
        months_owned(&world, home).await,
        [(Month::FIRST, month(9)), (month(11), Month::LAST)]
    );
    let invoice = world.close_one(month(10)).await.heading;
    assert_eq!((invoice.company_id, invoice.total.to_string()), (away, "$300.00".into()));
}

#[tokio::test]
async fn a_split_keeps_the_terms_and_rules_but_not_the_tax_id_or_a_flat_fee() {
    let world = World::group(month(10), &["100", "200"]).await;
    let World { desk, operator, .. } = &world;
    world.set_details(|it| (it.payment_days, it.tax_id) = ("45".into(), "M9".into())).await;
    world.set_details(|it| (it.prepaid, it.credit_limit) = (true, "500".into())).await;
    world.add_own_price(markup("10", month(10))).await;
    world.add_own_price(fee("50", "USD", month(10))).await;
    let (account, old) = (world.account_at(1).await, world.company_of(world.uin).await);
    let named = |name: &str| Reshape::Move {
        account: account.clone(),
        to: Destination::New(name.into()),
        first: month(10),
    };
    let taken = desk.billing.preview_reshape(operator, &named(&old.name)).await;
    assert_eq!(invalid(taken), [("name", BillingProblem::CompanyNameTaken.into())]);

    let mark = desk.billing.preview_reshape(operator, &named("Birch")).await.unwrap().mark();
    let id = desk.billing.reshape(operator, &named("Birch"), Some(&mark)).await.unwrap();
    let twice = desk.billing.reshape(operator, &named("Birch"), Some(&mark)).await;
    assert_eq!(refused(twice), Problem::ChangedMeanwhile);
    let new = desk.billing.company(operator, id).await.unwrap().details;
    assert_eq!((new.terms, new.tax_id.as_str()), (old.details.terms, ""));
    assert_eq!((new.is_prepaid, new.credit_limit.unwrap().to_string()), (true, "$500.00".into()));
    let totals = Vec::from_iter(world.close(month(10)).await.iter().map(|it| it.total.to_string()));
    assert_eq!(totals, ["$160.00", "$220.00"]);
}

#[tokio::test]
async fn spend_and_an_accounts_events_belong_to_whoever_had_it_in_that_month() {
    let world = World::apart(month(9), &["10", "20"]).await;
    let World { desk, operator, uin, .. } = &world;
    world.bill_each(month(10), &["100", "200"]).await;
    let (old, new) = (world.company_at(0).await, world.company_at(1).await);
    world.hand_over(world.account_at(0).await, new, month(10)).await.unwrap();
    desk.customers.set_remark(operator, CONNECTION, *uin, "In November").await.unwrap();

    for (id, spent, remarks) in
        [(old, &["2026-09 $10.00"][..], 0), (new, &["2026-10 $300.00", "2026-09 $20.00"], 1)]
    {
        let months = desk.company_spend(operator, id).await.unwrap();
        let months =
            Vec::from_iter(months.iter().map(|it| format!("{} {}", it.month, it.totals[0])));
        assert_eq!(months, spent);
        let events = desk.company_timeline(operator, id, None, Paging::WHOLE).await.unwrap().items;
        let acts =
            events.iter().filter(|it| matches!(it, CompanyEvent::OfAccount(_, Event::Act(_))));
        assert_eq!(acts.count(), remarks);
    }
}

#[tokio::test]
async fn a_timeline_has_the_entries_of_merged_companies_and_from_before_there_were_any() {
    let world = World::apart(month(10), &["", "200", "300"]).await;
    let (World { desk, operator, .. }, row) = (&world, world.account_at(1).await.row);
    let old = access::audit::Entry::by(operator, Action::BillingDetailsChanged, "Birch");
    let old =
        access::audit::Entry { connection_id: Some(row.connection_id), uin: Some(row.uin), ..old };
    let mut tx = desk.db.write().await.unwrap();
    desk.access.audit(&mut tx, old).await.unwrap();
    tx.commit().await.unwrap();
    world.close(month(10)).await;
    world.absorb(world.company_at(1).await).await;
    world.add_own_price(markup("1", month(11))).await;

    let (id, mut actions) = (world.company().await, Vec::new());
    for page in 1..=2 {
        let (only, paging) = (Some(CompanyStrand::Billing), Paging::new(page, 3));
        let events = desk.company_timeline(operator, id, only, paging).await.unwrap();
        assert_eq!(events.total, 4);
        actions.extend(events.items.into_iter().map(|event| match event {
            CompanyEvent::Billing(recorded) => recorded.entry.action,
            other => panic!("{other:?}"),
        }));
    }
    use Action::*;
    assert_eq!(actions, [PriceSet, CompaniesMerged, InvoiceIssued, BillingDetailsChanged]);
}
