use billing::{
    BillingProblem,
    business::TypedNumbering,
    invoices::{Hindrance, Obstacle},
    pricing::PriceChange,
};
use connections::{ConnectionProblem, runs::Part};
use futures::future::join_all;
use model::{Cause, Problem, Role};
use sandbox::Fault;

use crate::{desk::furnished::ONE_PIXEL, harness::*};

fn three_of(amount: &str) -> Vec<sandbox::BillLine> {
    ["A", "B", "C"].map(|product| line(product, amount)).into()
}

/// Each has one line in October.
pub async fn many(customers: usize) -> World {
    let world = World::with_customers(customers).await;
    for customer in world.sandbox.customers() {
        world.sandbox.set_bill(customer.uin, month(10), vec![line("Compute", "10")]);
    }
    world.sync(Part::Customers).await.unwrap();
    world.read_and_check(month(10)).await;
    world.name_business().await;
    world
}

fn numbered_from_one(count: usize) -> Vec<String> {
    (1..=count).map(|serial| format!("INV-2026-{serial:05}")).collect()
}

#[tokio::test]
async fn with_nothing_configured_it_is_the_vendors_price_without_tax() {
    let world = World::billed(month(10), vec![line("Compute", "42")]).await;
    world.read_and_check(month(10)).await;
    let issued = world.close_one(month(10)).await;
    let heading = issued.heading;
    assert_eq!([heading.total, heading.tax].map(|cash| cash.to_string()), ["$42.00", "$0.00"]);
    assert_eq!(
        (heading.number.as_str(), heading.recipient),
        ("INV-2026-00001", world.customer().await.name)
    );
    assert_eq!(heading.due_on, Some("2026-12-15".parse().unwrap()));
    assert_eq!(issued.content.issuer.name, CONNECTION);
}

#[tokio::test]
async fn three_lines_of_0_335_come_to_1_01_with_a_rounding_line() {
    let figures = World::checked(month(10), three_of("0.335"))
        .await
        .close_one(month(10))
        .await
        .content
        .figures;
    assert_eq!(shown(&figures), ["usage 0.34", "usage 0.34", "usage 0.34", "rounding -0.01"]);
    assert_eq!(figures.total.to_string(), "$1.01");
}

#[tokio::test]
async fn three_lines_of_0_05_at_9_percent_have_0_01_of_tax() {
    let world = World::checked(month(10), three_of("0.05")).await;
    world.set_tax("9").await;
    let heading = world.close_one(month(10)).await.heading;
    assert_eq!([heading.tax, heading.total].map(|cash| cash.to_string()), ["$0.01", "$0.16"]);
}

#[tokio::test]
async fn twenty_issued_at_once_on_two_nodes_get_twenty_consecutive_numbers() {
    let world = many(20).await;
    let desks = [world.desk.clone(), world.second_desk().await];
    let drafts = world.checklist(month(10)).await.drafts;
    let singly = drafts.iter().chain(&drafts).enumerate().map(async |(index, draft)| {
        let desk = &desks[(index + index / 20) % 2];
        desk.billing
            .issue_invoice(&world.operator, month(10), draft.company_id, &as_reviewed(draft.mark()))
            .await
            .unwrap()
            .number
    });
    let (mut numbers, _) = tokio::join!(join_all(singly), world.close(month(10)));
    assert_eq!(numbers[..20], numbers[20..]);
    numbers.truncate(20);
    numbers.sort();
    assert_eq!(numbers, numbered_from_one(20));
    assert_eq!(world.storage.count("SELECT COUNT(*) FROM invoices").await, 20);
}

#[tokio::test]
async fn closing_twice_or_on_two_nodes_at_once_issues_each_invoice_once() {
    let world = many(60).await;
    let other = world.second_desk().await;
    let (ours, theirs) = tokio::join!(
        world.close(month(10)),
        other.billing.close_month(&world.operator, None, month(10))
    );
    let mut numbers =
        Vec::from_iter(ours.into_iter().chain(theirs.unwrap().issued).map(|one| one.number));
    numbers.sort();
    assert_eq!(numbers, numbered_from_one(60));

    let stale = world
        .desk
        .billing
        .close_as_reviewed(&world.operator, month(10), &as_reviewed("stale".into()))
        .await;
    assert_eq!(stale.unwrap(), Some(0));
    let again = world.desk.billing.close_month(&world.operator, None, month(10)).await.unwrap();
    assert_eq!((again.issued, again.hindrances, again.left), (vec![], vec![], vec![]));
}

#[tokio::test]
async fn an_invoice_that_fails_to_be_stored_uses_up_no_number() {
    let world = many(2).await;
    world.storage.execute("ALTER TABLE audit_entries RENAME TO elsewhere").await;
    let draft = world.whole_draft(month(10)).await;
    let mark = draft.mark();
    let issued = world
        .desk
        .billing
        .issue_invoice(&world.operator, month(10), draft.company_id, &as_reviewed(mark))
        .await;
    assert_failed_on(issued, "audit_entries");
    world.storage.execute("ALTER TABLE elsewhere RENAME TO audit_entries").await;
    assert_eq!(
        Vec::from_iter(world.close(month(10)).await.into_iter().map(|one| one.number)),
        numbered_from_one(2)
    );
}

#[tokio::test]
async fn numbers_can_be_moved_on_but_never_back() {
    let world = World::checked(month(10), vec![line("Compute", "1")]).await;
    let books =
        |next: &str| TypedNumbering { next_invoice: next.into(), ..TypedNumbering::default() };
    world.desk.billing.set_numbering(&world.operator, &books("1,200")).await.unwrap();
    assert_eq!(world.close_one(month(10)).await.heading.number, "INV-2026-01200");
    let refused = invalid(world.desk.billing.set_numbering(&world.operator, &books("1200")).await);
    assert_eq!(refused, [("next_invoice", BillingProblem::NumberUsed { limit: 1201 }.into())]);
    assert_eq!(
        world.credit("INV-2026-01200", reduction("1", 0)).await.unwrap().number,
        "CN-2026-00001"
    );
}

#[tokio::test]
async fn an_issued_invoice_is_frozen_with_all_that_made_it() {
    let world = World::checked(month(10), vec![line("Compute", "100")]).await;
    let rule = world.add_price(markup("10", month(1))).await;
    world
        .set_details(|typed| {
            (typed.currency, typed.legal_name) = ("EUR".into(), "Acme GmbH".into())
        })
        .await;
    world.set_rate(month(10), "USD", "EUR", "0.9").await;
    let issued = world.close_one(month(10)).await;
    assert_eq!(issued.heading.total.to_string(), "EUR\u{a0}99.00");
    assert_eq!(
        (&issued.content.prices[0].id, issued.content.rates[0].to_string()),
        (&rule, "1 USD = 0.9 EUR".into())
    );

    let World { desk, operator, .. } = &world;
    desk.billing.change_price(operator, &PriceChange::Remove { id: rule }).await.unwrap();
    world.set_rate(month(10), "USD", "EUR", "2").await;
    world.set_tax("20").await;
    desk.billing
        .change_business(operator, |typed| typed.name = "Renamed".to_owned())
        .await
        .unwrap();
    desk.billing.change_business(operator, |typed| typed.address = "Moved".into()).await.unwrap();
    world.bill(month(10), vec![line("Compute", "1")]).await;
    assert_eq!(world.close(month(10)).await, []);
    assert_eq!(world.invoice("INV-2026-00001").await, issued);
    assert_eq!(
        refused(desk.connections.remove_connection(operator, CONNECTION, desk).await),
        ConnectionProblem::ConnectionHasRecords
    );
}

#[tokio::test]
async fn what_changed_after_its_review_is_not_issued() {
    let world = World::checked(month(10), vec![line("Compute", "100")]).await;
    let (World { desk, operator, .. }, reviewed) = (&world, world.checklist(month(10)).await);
    world.add_price(markup("10", month(1))).await;
    let all =
        desk.billing.close_as_reviewed(operator, month(10), &as_reviewed(reviewed.mark())).await;
    let one = desk
        .billing
        .issue_invoice(
            operator,
            month(10),
            reviewed.drafts[0].company_id,
            &as_reviewed(reviewed.drafts[0].mark()),
        )
        .await;
    assert_eq!([refused(all), refused(one)], [BillingProblem::DraftOutdated; 2]);
    assert_eq!(world.checklist(month(10)).await.issued, []);
}

#[tokio::test]
async fn a_month_is_issued_only_once_the_vendor_has_closed_it_and_it_has_been_read_since() {
    let world = World::checked(month(11), vec![line("Compute", "100")]).await;
    let obstacles = async || world.checklist(month(11)).await.drafts.remove(0).obstacles;
    world.advance_to("2026-12-05T15:59:00Z").await;
    assert_eq!(obstacles().await, [Obstacle::MonthOpen]);
    let early = world.desk.billing.close_month(&world.operator, None, month(11)).await;
    assert_eq!(refused(early), BillingProblem::MonthStillOpen);

    world.advance_minutes(1).await;
    assert_eq!(obstacles().await, [Obstacle::BillIncomplete]);
    assert_eq!(world.close(month(11)).await, []);
    world.sandbox.set_bill(world.uin, month(11), vec![line("Compute", "101")]);
    world.sync(Part::Bills(month(11))).await.unwrap();
    assert_eq!(obstacles().await, [Obstacle::BillUnchecked]);
    world.sync(Part::Checks(month(11))).await.unwrap();
    assert_eq!(world.close_one(month(11)).await.heading.total.to_string(), "$101.00");
}

#[tokio::test]
async fn a_month_that_was_never_read_is_not_taken_for_an_empty_one() {
    let world = World::new().await;
    let hindrances = async || {
        world.desk.billing.close_month(&world.operator, None, month(10)).await.unwrap().hindrances
    };
    assert_eq!(hindrances().await, [Hindrance { obstacle: Obstacle::CustomersUnread, count: 0 }]);
    world.sync(Part::Customers).await.unwrap();
    world.sandbox.inject(DETAIL, usize::MAX, Fault::Error("FailedOperation".into()));
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(10))).await), Cause::VendorFault);
    assert_eq!(hindrances().await, [Hindrance { obstacle: Obstacle::BillIncomplete, count: 3 }]);
}

#[tokio::test]
async fn a_bill_that_differs_holds_up_only_its_customer_until_an_approver_overrules() {
    let world = many(3).await;
    world.sandbox.set_unlisted_charge(world.uin, month(10), usd("5"));
    world.read_and_check(month(10)).await;
    let closed = world.desk.billing.close_month(&world.operator, None, month(10)).await.unwrap();
    assert_eq!(closed.issued.len(), 2);
    assert_eq!(closed.hindrances, [Hindrance { obstacle: Obstacle::BillDiffers, count: 1 }]);

    let (clerk, approver) = (world.actor(Role::Finance).await, world.actor(Role::Approver).await);
    let mark = closed.left[0].mark();
    let issue = async |actor, reason: Option<&str>| {
        let typed =
            reason.map_or(as_reviewed(mark.clone()), |reason| overruling(mark.clone(), reason));
        world.desk.billing.issue_invoice(actor, month(10), closed.left[0].company_id, &typed).await
    };
    assert_eq!(refused(issue(&approver, None).await), BillingProblem::DraftBlocked);
    assert!(matches!(issue(&clerk, Some("Known")).await, Err(platform::Error::Forbidden(_))));
    assert_eq!(invalid(issue(&approver, Some(" ")).await), [("reason", Problem::Required)]);
    let number = issue(&approver, Some("Known")).await.unwrap().number;
    assert_eq!(world.invoice(&number).await.content.reason.as_deref(), Some("Known"));
}

#[tokio::test]
async fn a_customer_who_left_never_keeps_a_month_from_closing() {
    let world = World::with_customers(3).await;
    let [_, unread, unchecked] =
        [0, 1, 2].map(|position| world.sandbox.customers()[position].clone());
    for customer in world.sandbox.customers() {
        world.sandbox.set_bill(customer.uin, month(10), vec![line("Compute", "10")]);
    }
    world.sync(Part::Customers).await.unwrap();
    for (leaving, then) in
        [(&unread, Part::Bills(month(10))), (&unchecked, Part::Checks(month(10)))]
    {
        world.advance_minutes(1).await;
        world.sandbox.remove_customer(leaving.uin);
        world.sync(Part::Customers).await.unwrap();
        world.sync(then).await.unwrap();
    }
    let closed = world.desk.billing.close_month(&world.operator, None, month(10)).await.unwrap();
    assert_eq!(
        (closed.issued.len(), closed.unreadable),
        (1, vec![world.account(unread.uin).await])
    );
    assert_eq!(closed.hindrances, [Hindrance { obstacle: Obstacle::CustomerLeft, count: 1 }]);

    world.name_business().await;
    let (whose, mark) = (
        world.company_of(unchecked.uin).await.id,
        world.checklist(month(10)).await.drafts[0].mark(),
    );
    world
        .desk
        .billing
        .issue_invoice(&world.operator, month(10), whose, &overruling(mark, "Left"))
        .await
        .unwrap();
    assert_eq!(world.checklist(month(10)).await.hindrances, []);
}

#[tokio::test]
async fn a_bill_that_matched_when_its_customer_left_in_mid_month_is_not_taken_as_final() {
    let world = World::synced_with(2).await;
    world.bill(month(11), vec![line("Compute", "10")]).await;
    world.sandbox.remove_customer(world.uin);
    world.sync(Part::Customers).await.unwrap();
    world.advance_to("2026-12-07T00:00:00Z").await;
    assert_eq!(world.whole_draft(month(11)).await.obstacles, [Obstacle::CustomerLeft]);
}

#[tokio::test]
async fn a_logo_is_checked_and_stays_with_what_was_issued_under_it() {
    let world = World::checked(month(10), vec![line("Compute", "1")]).await;
    let (World { desk, operator, .. }, logo) = (&world, hex::decode(ONE_PIXEL).unwrap());
    desk.billing.set_logo(operator, Some(logo.clone())).await.unwrap();
    for (file, problem) in [
        (b"<svg onload='alert(1)'/>".to_vec(), BillingProblem::NotALogo.into()),
        (logo[..40].to_vec(), BillingProblem::NotALogo.into()),
        (
            [logo.clone(), vec![0; 256 << 10]].concat(),
            BillingProblem::LogoTooLarge { limit: 256 }.into(),
        ),
    ] {
        assert_eq!(invalid(desk.billing.set_logo(operator, Some(file)).await), [("file", problem)]);
    }
    let issued = world.close_one(month(10)).await.content.issuer.letterhead;
    desk.billing.set_logo(operator, None).await.unwrap();
    assert_eq!(desk.billing.letterhead(operator).await.unwrap().logo_id, None);
    assert_eq!(desk.billing.logo(operator, &issued).await.unwrap(), Some(logo));
}
