//! One company takes over another.

use billing::{
    BillingProblem,
    companies::{Outline, Reshape, TypedContact},
    pricing::{Holder, TypedPrice},
};
use model::{Cash, Problem};

use crate::harness::*;

async fn second_into_first(world: &World) -> Reshape {
    Reshape::Merge { from: world.company_at(1).await, into: world.company().await }
}

async fn add_price_at(world: &World, position: usize, typed: TypedPrice) {
    world.add_price_for(Holder::Company(world.company_at(position).await), typed).await;
}

fn charges(outlines: &[Outline]) -> Vec<String> {
    let each = outlines.iter().flat_map(|one| one.charges.clone().unwrap());
    each.map(|cash| cash.to_string()).collect()
}

#[tokio::test]
async fn a_merge_gives_one_balance_and_then_one_invoice_with_each_sides_own_rules() {
    let world = World::apart(month(9), &["100", "200"]).await;
    let World { desk, operator, .. } = &world;
    add_price_at(&world, 0, markup("10", month(9))).await;
    add_price_at(&world, 1, markup("-5", month(9))).await;
    let (issued, gone) = (world.close(month(9)).await, world.company_at(1).await);
    let theirs = issued.iter().find(|one| one.company_id == gone).unwrap();
    world.pay(&theirs.number, "90").await;
    world.absorb(gone).await;

    let debts = desk.books.debts(operator, None).await.unwrap();
    let debts = Vec::from_iter(debts.iter().map(|it| (it.company_id, it.balance.to_string())));
    assert_eq!(debts, [(world.company().await, "$210.00".to_owned())]);
    assert_eq!(world.invoice(&theirs.number).await.heading.recipient, theirs.recipient);
    assert_eq!(desk.billing.company(operator, gone).await.unwrap().id, world.company().await);
    world.bill_each(month(10), &["1000", "2000"]).await;
    let mut lines = shown(&world.close_one(month(10)).await.content.figures);
    lines.sort();
    assert_eq!(lines, ["usage 1100.00", "usage 1900.00"]);
}

#[tokio::test]
async fn a_second_merge_does_not_let_a_wider_rule_beat_one_that_used_to_beat_it() {
    let world = World::apart(month(10), &["100", "1000", "10000"]).await;
    let (billing, middle) = (&world.desk.billing, world.company_at(1).await);
    add_price_at(&world, 2, markup("-10", month(8))).await;
    add_price_at(&world, 1, markup("1", month(9))).await;
    add_price_at(&world, 1, TypedPrice { product: "Compute".into(), ..markup("20", month(9)) })
        .await;
    let first = Reshape::Merge { from: world.company_at(2).await, into: middle };
    billing.reshape(&world.operator, &first, None).await.unwrap();
    world.absorb(middle).await;
    let mut lines = shown(&world.draft(month(10)).await);
    lines.sort();
    assert_eq!(lines, ["usage 100.00", "usage 1200.00", "usage 9000.00"]);
}

#[tokio::test]
async fn a_rule_does_not_come_back_to_an_account_that_had_left_its_company() {
    let world = World::apart(month(10), &["100", "1000"]).await;
    let old = world.company_at(1).await;
    add_price_at(&world, 1, markup("-10", month(8))).await;
    world.hand_over(world.account_at(1).await, world.company().await, month(10)).await.unwrap();
    world.absorb(old).await;
    assert_eq!(world.draft(month(10)).await.total.to_string(), "$1,100.00");
}

#[tokio::test]
async fn no_account_pays_the_percentage_fees_of_both_sides() {
    let world = World::apart(month(10), &["100", "1000"]).await;
    add_price_at(&world, 0, fee("5", "", month(10))).await;
    add_price_at(&world, 1, fee("2", "", month(10))).await;
    world.absorb(world.company_at(1).await).await;
    assert_eq!(world.draft(month(10)).await.total.to_string(), "$1,125.00");
}

#[tokio::test]
async fn where_one_side_has_had_its_invoice_the_other_gets_a_second_without_the_flat_fees_again() {
    for (invoiced, first, second) in [(0, "$157.00", "$203.00"), (1, "$253.00", "$107.00")] {
        let world = World::apart(month(10), &["100", "200"]).await;
        let World { desk, operator, .. } = &world;
        world.add_price(fee("50", "USD", month(10))).await;
        add_price_at(&world, 0, fee("7", "USD", month(10))).await;
        add_price_at(&world, 1, fee("3", "USD", month(10))).await;
        let id = world.company_at(invoiced).await;
        let mark = desk.billing.draft_invoice(operator, month(10), id).await.unwrap().mark();
        let issued = desk.billing.issue_invoice(operator, month(10), id, &as_reviewed(mark)).await;
        assert_eq!(issued.unwrap().total.to_string(), first);
        world.absorb(world.company_at(1).await).await;
        assert_eq!(world.close_one(month(10)).await.heading.total.to_string(), second);
        assert_eq!(world.close(month(10)).await, []);
    }
}

#[tokio::test]
async fn a_preview_changes_nothing_and_says_what_the_invoice_then_comes_to() {
    let world = World::apart(month(10), &["8000", "7000"]).await;
    let (World { desk, operator, .. }, merge) = (&world, second_into_first(&world).await);
    world.add_price(tiered("graduated", "0", &[["10000", "-10"]], month(10))).await;
    let before = world.checklist(month(10)).await;
    let preview = desk.billing.preview_reshape(operator, &merge).await.unwrap();
    assert_eq!(charges(&preview.before), ["$7,000.00", "$8,000.00"]);
    assert_eq!(charges(&preview.after), ["$14,500.00"]);
    assert_eq!(world.checklist(month(10)).await, before);
    desk.billing.reshape(operator, &merge, Some(&preview.mark())).await.unwrap();
    let charged: Cash = world.close_one(month(10)).await.heading.subtotal;
    assert_eq!(Some(vec![charged]), preview.gainer().charges);
}

#[tokio::test]
async fn a_preview_is_stale_once_a_detail_a_price_or_an_invoice_has_come_since() {
    let world = World::apart(month(10), &["100", "200"]).await;
    let (World { desk, operator, .. }, merge) = (&world, second_into_first(&world).await);
    for change in 0..3 {
        let mark = desk.billing.preview_reshape(operator, &merge).await.unwrap().mark();
        match change {
            0 => world.set_details(|typed| typed.address = "1 Example Road".into()).await,
            1 => add_price_at(&world, 1, markup("3", month(10))).await,
            _ => drop(world.close(month(10)).await),
        }
        let merged = desk.billing.reshape(operator, &merge, Some(&mark)).await;
        assert_eq!(refused(merged), Problem::ChangedMeanwhile, "{change}");
    }
}

#[tokio::test]
async fn of_two_people_who_merge_opposite_ways_one_succeeds_and_no_account_is_lost() {
    let world = World::apart(month(10), &["100", "200"]).await;
    let (World { desk, operator, .. }, other) = (&world, world.second_desk().await);
    let (one, two) = (world.company_at(0).await, world.company_at(1).await);
    let [here, there] = [(one, two), (two, one)].map(|(from, into)| Reshape::Merge { from, into });
    let (first, second) = tokio::join!(
        desk.billing.reshape(operator, &here, None),
        other.billing.reshape(operator, &there, None)
    );
    let late = if first.is_ok() { second } else { first };
    assert_eq!(not_found(late), BillingProblem::NoSuchCompany);
    assert_eq!(world.close_one(month(10)).await.heading.total.to_string(), "$300.00");
    let itself = desk.billing.reshape(operator, &second_into_first(&world).await, None).await;
    assert_eq!(refused(itself), BillingProblem::SameCompany);
}

#[tokio::test]
async fn contacts_come_along_but_are_not_sent_the_other_companys_invoices() {
    let world = World::apart(month(10), &["100", "200"]).await;
    let (name, email, gone) = ("Mei".into(), "mei@birch.example".into(), world.company_at(1).await);
    let mei = TypedContact { name, email, gets_invoices: true, ..TypedContact::default() };
    world.desk.billing.set_contact(&world.operator, gone, "mei", Some(&mei)).await.unwrap();
    world.absorb(gone).await;
    let company = world.company_of(world.uin).await;
    assert_eq!((company.contacts.len(), company.invoice_addresses()), (1, Vec::new()));
}
