//! One invoice for a company with several accounts.

use billing::{
    BillingProblem,
    invoices::Obstacle,
    pricing::{Holder, TypedPrice},
};
use connections::runs::Part;
use model::Cause;
use sandbox::{Fault, Sandbox};

use crate::harness::*;

const OTHER: &str = "other";

/// Two accounts on one connection and a third on another, each with 0.335 in October.
async fn across_connections(is_third_readable: bool) -> (World, Sandbox) {
    let world = World::group(month(10), &["0.335", "0.335"]).await;
    let (World { desk, operator, .. }, other) = (&world, world.connect_other(OTHER).await);
    for (position, customer) in other.customers().iter().enumerate() {
        let lines = (position == 0).then(|| line("Compute", "0.335"));
        other.set_bill(customer.uin, month(10), Vec::from_iter(lines));
    }
    desk.sync(operator, OTHER, Part::Customers).await.unwrap();
    if is_third_readable {
        desk.sync(operator, OTHER, Part::Bills(month(10))).await.unwrap();
        desk.sync(operator, OTHER, Part::Checks(month(10))).await.unwrap();
    } else {
        other.inject(DETAIL, usize::MAX, Fault::Error("FailedOperation".into()));
        assert_eq!(
            vendor_cause(desk.sync(operator, OTHER, Part::Bills(month(10))).await),
            Cause::VendorFault
        );
    }
    let third = desk.billing.account_of(operator, OTHER, other.customers()[0].uin).await.unwrap();
    world.absorb(desk.billing.owner_of(operator, &third, month(10)).await.unwrap().id).await;
    (world, other)
}

#[tokio::test]
async fn three_accounts_on_two_connections_with_0_335_each_make_one_invoice_of_1_01() {
    let (world, _other) = across_connections(true).await;
    let content = world.close_one(month(10)).await.content;
    assert_eq!(
        shown(&content.figures),
        ["usage 0.34", "usage 0.34", "usage 0.34", "rounding -0.01"]
    );
    assert_eq!(content.figures.total.to_string(), "$1.01");
    let owners = content
        .figures
        .lines
        .iter()
        .filter_map(|line| content.account(line.kind.usage()?.usage.account));
    assert_eq!(Vec::from_iter(owners.cloned()), content.accounts);
    let connections = Vec::from_iter(content.accounts.iter().map(|one| one.connection.as_str()));
    assert_eq!(connections, [CONNECTION, CONNECTION, OTHER]);
}

#[tokio::test]
async fn an_invoice_is_not_cancelled_while_its_replacement_would_lack_an_archived_account() {
    let (world, _other) = across_connections(true).await;
    let (World { desk, operator, .. }, number) =
        (&world, world.close_one(month(10)).await.heading.number);
    desk.connections.archive_connection(operator, OTHER, desk).await.unwrap();
    assert_eq!(
        refused(world.credit(&number, cancellation(0)).await),
        BillingProblem::AccountArchived
    );
    world.credit(&number, reduction("0.01", 0)).await.unwrap();

    desk.connections.unarchive_connection(operator, OTHER).await.unwrap();
    world.credit(&number, cancellation(1)).await.unwrap();
    assert_eq!(world.draft(month(10)).await.total.to_string(), "$1.00");
}

#[tokio::test]
async fn one_incomplete_bill_holds_up_the_whole_company_and_its_account_is_named() {
    let (world, other) = across_connections(false).await;
    let closed =
        world.desk.billing.close_month(&world.operator, Some(CONNECTION), month(10)).await.unwrap();
    assert_eq!(closed.issued, []);
    let doubts = closed.left[0].doubts.iter().map(|(account, why)| (account.id.clone(), *why));
    assert_eq!(
        Vec::from_iter(doubts),
        [(other.customers()[0].uin.to_string(), Obstacle::BillIncomplete)]
    );
}

#[tokio::test]
async fn a_rule_or_a_fee_can_be_kept_to_one_connection() {
    let (world, _other) = across_connections(true).await;
    let there = |typed| TypedPrice { only_on: OTHER.into(), ..typed };
    world.add_price(there(markup("100", month(1)))).await;
    world.add_price(there(fee("100", "", month(1)))).await;
    let lines = shown(&world.draft(month(10)).await);
    assert_eq!(lines, ["usage 0.34", "usage 0.34", "usage 0.67", "item 0.67", "rounding -0.01"]);
}

#[tokio::test]
async fn a_change_to_a_month_before_a_move_is_charged_to_the_company_that_had_the_account() {
    let world = World::synced_with(2).await;
    world.name_business().await;
    let (x, y) =
        (world.company().await, world.company_of(world.sandbox.customers()[1].uin).await.id);
    world.bill_each(month(10), &["100", "200"]).await;
    world.close(month(10)).await;
    world.hand_over(world.account(world.uin).await, y, month(11)).await.unwrap();
    world.advance_to("2026-12-07T00:00:00Z").await;
    world.bill_each(month(10), &["107", "200"]).await;
    world.bill_each(month(11), &["10", "20"]).await;

    let mut charged = Vec::new();
    for one in world.close(month(11)).await {
        charged.push((
            one.company_id,
            shown(&world.invoice(&one.number).await.content.figures).join(", "),
        ));
    }
    assert_eq!(
        charged,
        [(x, "late_change 7.00".to_owned()), (y, "usage 10.00, usage 20.00".to_owned())]
    );
    // A further change waits for December, and makes no second invoice for November.
    world.bill_each(month(10), &["108", "200"]).await;
    assert_eq!(world.close(month(11)).await, []);
}

#[tokio::test]
async fn a_companys_own_rule_beats_its_lists_and_that_beats_everyones_and_each_line_says_whose() {
    let lines = ["A", "B", "C", "D"].map(|product| line(product, "100"));
    let world = World::checked(month(10), lines.into()).await;
    let list = Holder::List(
        world.desk.billing.set_price_list(&world.operator, None, "Gold").await.unwrap(),
    );
    let own = Holder::Company(world.company().await);
    let only = |product: &str, percent| TypedPrice {
        product: product.into(),
        ..markup(percent, month(1))
    };
    for (holder, typed) in [
        (&Holder::Everyone, markup("1", month(9))),
        (&Holder::Everyone, only("A", "2")),
        (&Holder::Everyone, only("B", "3")),
        (&list, only("B", "4")),
        (&list, only("C", "5")),
        (&own, only("C", "6")),
    ] {
        world.add_price_for(holder.clone(), typed).await;
    }
    assert_eq!(world.draft(month(10)).await.total.to_string(), "$412.00");
    world.set_details(|typed| typed.price_list = "gold".into()).await;
    let figures = world.draft(month(10)).await;
    assert_eq!(shown(&figures), ["usage 102.00", "usage 104.00", "usage 106.00", "usage 101.00"]);
    let whose = figures.lines.iter().map(|line| line.kind.usage().unwrap().holder.clone().unwrap());
    assert_eq!(Vec::from_iter(whose), [Holder::Everyone, list.clone(), own, Holder::Everyone]);

    world.add_price_for(list, markup("7", month(1))).await;
    let lines = shown(&world.draft(month(10)).await);
    assert_eq!(lines, ["usage 107.00", "usage 104.00", "usage 106.00", "usage 107.00"]);
}

#[tokio::test]
async fn a_draft_far_from_last_months_invoice_is_flagged_and_still_issued() {
    let world = World::group(month(9), &["1000"]).await;
    assert!(!world.whole_draft(month(9)).await.is_unusual());
    world.close(month(9)).await;
    for (amount, is_unusual) in [("499", true), ("500", false), ("1500", false), ("1501", true)] {
        world.bill_each(month(10), &[amount]).await;
        assert_eq!(world.whole_draft(month(10)).await.is_unusual(), is_unusual, "{amount}");
    }
    assert_eq!(world.close(month(10)).await.len(), 1);
}
