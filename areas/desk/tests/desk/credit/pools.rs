use access::Actor;
use connections::runs::Part;
use credit::{
    CreditProblem,
    allocations::{Allocation, CreditChange, Doubt, Ending, Settlement, State},
};
use customers::{CustomerProblem, CustomerQuery, sub_resellers::PartnerRole};
use desk::alerts::News;
use model::{Cause, Credit, Paging, Tier, Uin};
use platform::Error;
use sandbox::{Fault, Quirks};

use crate::harness::*;

const ALLOCATE_POOL: &str = "AllocateCreditPool";

/// The first sub-reseller, whose pool is 50,000 with 20,000 left.
fn uin(world: &World) -> Uin {
    world.sandbox.sub_resellers()[0].uin
}

fn pool(world: &World) -> Credit {
    world.sandbox.sub_resellers()[0].credit
}

fn change(world: &World, amount: &str) -> CreditChange {
    CreditChange { tier: Tier::SubReseller, uin: uin(world).to_string(), ..world.change(amount) }
}

async fn allocate(world: &World, actor: &Actor, key: &str, amount: &str) -> Allocation {
    world.desk.credit.allocate(actor, CONNECTION, key, &change(world, amount)).await.unwrap()
}

async fn settle(world: &World, allocation: &Allocation, is_applied: bool) -> platform::Result<()> {
    let evidence_mark = world.reload(allocation).await.evidence_mark();
    let settlement = Settlement { is_applied, reason: "Checked".into(), evidence_mark };
    world
        .desk
        .credit
        .settle_allocation(&world.operator, CONNECTION, &allocation.id, &settlement)
        .await
}

#[tokio::test]
async fn sub_resellers_are_mirrored_apart_from_customers() {
    let world = World::distributor().await;
    let (desk, actor) = (&world.desk, &world.operator);
    assert_eq!(
        desk.customers.partner_role(actor, CONNECTION).await.unwrap(),
        Some(PartnerRole::Distributor)
    );
    assert_eq!(
        desk.customers.customers(actor, CONNECTION, &CustomerQuery::default()).await.unwrap().total,
        3
    );
    assert!(matches!(
        desk.customers.customer(actor, CONNECTION, uin(&world)).await,
        Err(Error::NotFound(_))
    ));
    let first = desk.customers.sub_reseller(actor, CONNECTION, uin(&world)).await.unwrap();
    assert_eq!(first.account.credit, Some(credit("50000", "20000")));

    world.sandbox.set_quirks(Quirks {
        page_cap: Some(7),
        total: Some(0),
        drift: true,
        ..Quirks::default()
    });
    let theirs =
        desk.customers.indirect_customers(actor, CONNECTION, uin(&world), "").await.unwrap();
    assert!(theirs.len() > 7);
    assert_eq!(i64::try_from(theirs.len()).ok(), first.customers);

    let gone = change(&world, "1");
    world.sandbox.remove_sub_reseller(uin(&world));
    world.sync(Part::SubResellers).await.unwrap();
    let listed =
        desk.customers.sub_resellers(actor, CONNECTION, "", Paging::default()).await.unwrap();
    assert_eq!(Vec::from_iter(listed.items.iter().map(|one| one.account.is_former)), [false, true]);
    assert_eq!(
        invalid(desk.credit.allocate(actor, CONNECTION, "k", &gone).await),
        [("uin", CustomerProblem::FormerCustomer.into())]
    );
}

#[tokio::test]
async fn a_reseller_is_not_asked_for_sub_resellers_and_a_narrow_key_raises_no_alert() {
    let world = World::synced().await;
    world.sync(Part::SubResellers).await.unwrap();
    let role = world.desk.customers.partner_role(&world.operator, CONNECTION).await.unwrap();
    assert_eq!((role, world.calls_to("QuerySubAgentsDetailV2")), (Some(PartnerRole::Reseller), 0));

    let failing = async || {
        world.news().await.iter().filter(|news| matches!(news, News::SyncFailing { .. })).count()
    };
    for (code, cause, alerts) in [
        ("UnauthorizedOperation", Cause::NotPermitted, 0),
        ("InternalError", Cause::VendorFault, 2),
    ] {
        world.sandbox.clear_faults();
        world.sandbox.inject("*", usize::MAX, Fault::Error(code.into()));
        for part in [Part::SubResellers, Part::Vouchers] {
            assert_eq!(vendor_cause(world.sync(part).await), cause);
        }
        assert_eq!(failing().await, alerts, "{code}");
    }
}

#[tokio::test]
async fn a_pool_is_allocated_and_reclaimed_once_for_each_key() {
    let world = World::distributor().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let before = desk.credit.credit_pool(actor, CONNECTION).await.unwrap().unwrap();
    let first = allocate(&world, actor, "form", "1000.10").await;
    assert_eq!(allocate(&world, actor, "form", "1000.10").await, first);
    allocate(&world, actor, "next", "-0.07").await;

    assert_eq!(
        (first.state, &first.customer_name),
        (State::Applied, &world.sandbox.sub_resellers()[0].name)
    );
    assert_eq!((pool(&world), world.calls_to(ALLOCATE)), (credit("51000.03", "21000.03"), 0));
    let account =
        desk.customers.account(actor, CONNECTION, Tier::SubReseller, uin(&world)).await.unwrap();
    assert_eq!(account.credit, Some(pool(&world)));
    let after = desk.credit.credit_pool(actor, CONNECTION).await.unwrap().unwrap();
    assert_eq!(before.remaining.checked_sub(after.remaining).unwrap(), usd("1000.03"));
    let history = desk.credit.credit_history(
        actor,
        CONNECTION,
        Tier::SubReseller,
        uin(&world),
        Paging::default(),
    );
    assert_eq!(history.await.unwrap().total, 2);

    let to_a_customer = CreditChange { uin: world.uin.to_string(), ..change(&world, "1") };
    assert_eq!(
        invalid(desk.credit.allocate(actor, CONNECTION, "k", &to_a_customer).await),
        [("uin", CustomerProblem::UnknownCustomer.into())]
    );
    let overdraft =
        desk.credit.preview_allocation(actor, CONNECTION, &change(&world, "-21000.04")).await;
    assert_eq!(invalid(overdraft), [("amount", CreditProblem::AmountAboveAvailable.into())]);
}

#[tokio::test]
async fn a_pool_shares_the_threshold_and_the_daily_limit_with_customers() {
    let world = World::distributor().await;
    let Team { clerk, approver } = world.team("1000", "1500").await;
    assert_eq!(allocate(&world, &clerk, "a", "900").await.state, State::Applied);
    assert_eq!(world.ask(&clerk, "900").await.state, State::AwaitingApproval);
    let large = allocate(&world, &clerk, "b", "-15000").await;
    assert_eq!((large.state, world.calls_to(ALLOCATE_POOL)), (State::AwaitingApproval, 1));

    let set_available =
        |left| world.sandbox.edit_sub_reseller(uin(&world), |one| one.credit.available = usd(left));
    set_available("14000");
    assert_eq!(
        refused(world.desk.credit.approvals().approve(&approver, &large.id, "").await),
        CreditProblem::AmountAboveAvailable
    );
    set_available("16000");
    world.desk.credit.approvals().approve(&approver, &large.id, "").await.unwrap();
    assert_eq!(
        (world.reload(&large).await.state, pool(&world)),
        (State::Applied, credit("35900", "1000"))
    );
}

#[tokio::test]
async fn a_lost_reply_goes_to_a_person_with_the_totals_and_holds_back_the_next() {
    let world = World::distributor().await;
    // The mirror does not know of this, and the evidence must.
    world.sandbox.edit_sub_reseller(uin(&world), |one| one.credit = credit("60000", "30000"));
    world.sandbox.inject(ALLOCATE_POOL, 1, Fault::LoseReply);
    let lost = allocate(&world, &world.operator, "lost", "500").await;
    let next = allocate(&world, &world.operator, "next", "7").await;
    for _ in 0..12 {
        world.work_later().await;
    }
    let waiting = world.reload(&lost).await;
    let evidence = waiting.evidence.unwrap();
    assert_eq!((waiting.state, evidence.doubt), (State::Unknown, Some(Doubt::TotalMatches)));
    assert_eq!(
        [evidence.total_before, evidence.total_now],
        [Some(usd("60000")), Some(usd("60500"))]
    );
    let held_back = world.desk.credit.held_back_by(&world.operator, &lost).await.unwrap();
    assert_eq!(held_back, [world.reload(&next).await]);
    let queue =
        world.desk.credit.allocations_in_doubt(&world.operator, Paging::default()).await.unwrap();
    assert_eq!((queue.total, world.calls_to(ALLOCATE_POOL)), (1, 1));

    settle(&world, &lost, true).await.unwrap();
    world.work_later().await;
    assert_eq!(
        (world.reload(&next).await.state, pool(&world).total),
        (State::Applied, usd("60507"))
    );
}

#[tokio::test]
async fn a_lost_request_is_left_to_a_person_too_and_only_once_it_cannot_arrive() {
    let world = World::distributor().await;
    world.sandbox.inject(ALLOCATE_POOL, 1, Fault::LoseRequest);
    let lost = allocate(&world, &world.operator, "lost", "500").await;
    world.work_later().await;
    assert_eq!(refused(settle(&world, &lost, false).await), CreditProblem::MayStillArrive);
    world.advance_minutes(60).await;
    world.work_later().await;
    let waiting = world.reload(&lost).await;
    assert_eq!(
        (waiting.state, waiting.evidence.unwrap().doubt),
        (State::Unknown, Some(Doubt::TotalUnmoved))
    );
    settle(&world, &lost, false).await.unwrap();
    assert_eq!(
        (world.reload(&lost).await.state, world.calls_to(ALLOCATE_POOL)),
        (State::NotApplied, 1)
    );
}

#[tokio::test]
async fn one_that_certainly_did_not_run_is_sent_again_and_none_goes_without_a_total() {
    let world = World::distributor().await;
    world.sandbox.inject(ALLOCATE_POOL, 1, Fault::Error("RequestLimitExceeded".into()));
    let throttled = allocate(&world, &world.operator, "a", "500").await;
    world.work_later().await;
    assert_eq!(
        [throttled.state, world.reload(&throttled).await.state],
        [State::Queued, State::Applied]
    );

    world.sandbox.inject("QuerySubAgentsDetailV2", usize::MAX, Fault::Status(503));
    let blind = allocate(&world, &world.operator, "b", "500").await;
    world.advance_minutes(15).await;
    world.work_later().await;
    assert_eq!(
        (world.reload(&blind).await.ending, pool(&world).total),
        (Some(Ending::Lapsed), usd("50500"))
    );
}

#[tokio::test]
async fn one_that_the_vendor_accepts_without_a_matching_total_goes_to_a_person() {
    let world = World::distributor().await;
    let mut sending = std::pin::pin!(allocate(&world, &world.operator, "form", "500"));
    world.run_until_called("QuerySubAgentsDetailV2", sending.as_mut()).await;
    world.sandbox.edit_sub_reseller(uin(&world), |one| one.credit = credit("0", "0"));
    let accepted = sending.await;
    world.work_later().await;
    let evidence = world.reload(&accepted).await.evidence.unwrap();
    assert_eq!((accepted.state, evidence.doubt), (State::Unknown, Some(Doubt::TotalUnexplained)));
    assert_eq!((evidence.total_now, world.calls_to(ALLOCATE_POOL)), (Some(usd("500")), 1));
}
