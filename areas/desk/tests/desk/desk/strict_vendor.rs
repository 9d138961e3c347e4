//! A vendor that gives less than its documents promise.

use connections::runs::Part;
use model::Cause;
use platform::Error;
use sandbox::{Fault, PastTheEnd, Quirks};
use usage::{bills::BillStatus, own_bills::OwnLineFilter};

use crate::{
    connections::customer_keys::{OWN, with_customer_key},
    harness::*,
};

const ODD_ENDS: [PastTheEnd; 2] = [PastTheEnd::Error, PastTheEnd::LastPageAgain];

#[tokio::test]
async fn every_list_is_whole_though_the_page_past_its_end_errors_or_repeats() {
    // A full last page, a short one, and several.
    for (past_the_end, page_cap) in
        ODD_ENDS.into_iter().flat_map(|end| [3, 2, 1].map(|cap| (end, Some(cap))))
    {
        let world = World::new().await;
        world.sandbox.set_quirks(Quirks { past_the_end, page_cap, ..Quirks::default() });
        world.sandbox.set_bill(world.uin, month(10), numbered(month(10), 1..=6));
        let monthly = [Part::Bills, Part::Checks, Part::Costs].map(|part| part(month(10)));
        for part in [Part::Customers, Part::Histories, Part::Vouchers].into_iter().chain(monthly) {
            assert_eq!(world.sync(part).await.err().map(|it| it.to_string()), None, "{part}");
        }
        assert_eq!(world.current_customers().await, 3);
        let lines = world.lines_where(month(10), &Some(world.uin).into()).await;
        assert_eq!(lines.len(), 6, "{past_the_end:?} {page_cap:?}");
        assert_eq!(world.status(month(10)).await.status, BillStatus::Matched);
    }
}

#[tokio::test]
async fn an_error_before_the_stated_total_is_never_an_end() {
    let world = World::synced_with(1).await;
    world.sandbox.set_bill(world.uin, month(10), numbered(month(10), 1..=5));
    world.sandbox.set_quirks(Quirks { page_cap: Some(2), ..Quirks::default() });
    world.sandbox.inject(DETAIL, 2, Fault::Pass);
    world.sandbox.inject(DETAIL, 1, Fault::Error("InvalidParameter.Page".into()));
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(10))).await), Cause::Refused);
    assert_eq!(world.status(month(10)).await.status, BillStatus::Incomplete);
    world.sync(Part::Bills(month(10))).await.unwrap();
    assert_eq!(world.totals(month(10)).await, ["USD 15.00"]);
}

#[tokio::test]
async fn a_bill_that_ended_at_a_stale_total_is_still_checked_against_the_vendors_sum() {
    let world = World::synced_with(1).await;
    world.sandbox.set_bill(world.uin, month(10), numbered(month(10), 1..=4));
    world.sandbox.set_quirks(Quirks { page_cap: Some(2), total: Some(2), ..Quirks::default() });
    world.sandbox.inject(DETAIL, 1, Fault::Pass);
    world.sandbox.inject(DETAIL, 1, Fault::Error("InvalidParameter.Page".into()));
    world.sync(Part::Bills(month(10))).await.unwrap();
    assert_eq!(world.totals(month(10)).await, ["USD 3.00"]);
    world.sync(Part::Checks(month(10))).await.unwrap();
    assert_eq!(world.totals(month(10)).await, ["USD 10.00"]);
}

#[tokio::test]
async fn an_open_bill_follows_the_vendor_as_it_grows_and_shrinks() {
    for past_the_end in ODD_ENDS {
        let world = World::synced_with(1).await;
        world.sandbox.set_quirks(Quirks { past_the_end, page_cap: Some(2), ..Quirks::default() });
        for (last, total) in [(4, "USD 10.00"), (4, "USD 10.00"), (7, "USD 28.00"), (1, "USD 1.00")]
        {
            world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=last));
            world.advance_minutes(1).await;
            world.sync(Part::Bills(month(11))).await.unwrap();
            assert_eq!(world.totals(month(11)).await, [total], "{past_the_end:?}");
        }
    }
}

#[tokio::test]
async fn a_customers_own_lines_end_where_they_do_and_a_page_is_usually_one_call() {
    for past_the_end in ODD_ENDS {
        let world = with_customer_key().await;
        world.sandbox.set_quirks(Quirks { past_the_end, ..Quirks::default() });
        for (lines, number, has_more, calls) in
            [(70, 1, true, 1), (70, 2, false, 1), (100, 2, false, 2)]
        {
            world.sandbox.set_bill(world.uin, month(10), numbered(month(10), 1..=lines));
            let before = world.calls_to("DescribeBillDetail");
            let page = world.desk.usage.own_lines(
                &world.operator,
                OWN,
                month(10),
                OwnLineFilter::default(),
                number,
            );
            let found =
                (page.await.unwrap().has_more, world.calls_to("DescribeBillDetail") - before);
            assert_eq!(
                found,
                (has_more, calls),
                "{past_the_end:?}, page {number} of {lines} lines"
            );
        }
        assert_eq!(
            world.desk.usage.own_tag_keys(&world.operator, OWN, month(10)).await.unwrap(),
            ["role"]
        );
    }
}

#[tokio::test]
async fn any_failure_of_an_optional_call_costs_only_what_it_gives() {
    let faults = [Fault::Error("InvalidParameter.Page".into()), Fault::Status(503), Fault::Garble];
    for fault in faults {
        let world = World::new().await;
        for action in [
            "DescribeCustomerUin",
            "DescribeCustomerInfo",
            "QueryAccountVerificationStatus",
            "QueryVoucherPool",
            "QueryVoucherAmountByUin",
            "QueryPartnerCredit",
        ] {
            world.sandbox.inject(action, usize::MAX, fault.clone());
        }
        let (desk, actor) = (&world.desk, &world.operator);
        world.sync(Part::Customers).await.unwrap();
        assert_eq!(world.current_customers().await, 3, "{fault:?}");
        desk.credit.check_customer(actor, CONNECTION, world.uin).await.unwrap();
        assert!(world.customer().await.email.contains('*'), "only the whole address is lost");
        assert_eq!(
            desk.usage.voucher_balances(actor, CONNECTION, world.uin).await.unwrap().0,
            None
        );
        let missed = world.sync(Part::Credit).await.unwrap_err();
        assert!(matches!(missed, Error::Vendor(failure) if failure.action == "QueryPartnerCredit"));
    }
}

#[tokio::test]
async fn a_bill_is_checked_though_its_payment_status_cannot_be_read() {
    let world = World::billed(month(10), numbered(month(10), 1..=3)).await;
    world.sandbox.inject(DETAIL, usize::MAX, Fault::Error("UnknownParameter".into()));
    world.sync(Part::Checks(month(10))).await.unwrap();
    assert_eq!(world.status(month(10)).await.status, BillStatus::Matched);
}

#[tokio::test]
async fn repeats_that_make_up_a_stale_total_are_never_taken_for_rows() {
    let world = World::synced_with(1).await;
    let lines = i64::try_from(world.sandbox.costs(month(10)).len()).unwrap();
    let past_the_end = PastTheEnd::LastPageAgain;
    world.sandbox.set_quirks(Quirks { past_the_end, total: Some(lines * 3), ..Quirks::default() });
    assert_eq!(vendor_cause(world.sync(Part::Costs(month(10))).await), Cause::UnreadableReply);
}
