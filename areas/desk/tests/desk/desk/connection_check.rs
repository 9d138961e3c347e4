use std::{collections::BTreeSet, time::Duration};

use connections::{Ability, ConnectionProblem, Kind};
use customers::sub_resellers::PartnerRole;
use desk::connection_check::{Assumption, CheckReport, Trial, Verdict};
use model::{Cause, Money, Role};
use platform::Error;
use sandbox::{BillLine, Cost, Fault, Quirks};
use strum::IntoEnumIterator;

use crate::{
    connections::customer_keys::{OWN, with_customer_key},
    harness::*,
};

/// Every read that the desk makes, but for `QueryCreditQuota`, which only stands in for its successor.
const READS: &str = "
    CheckActionPermission CheckProjectQuotas DescribeAccountBalance
    DescribeApplyProjectQuotaHistory DescribeBillDetail DescribeBillDownloadUrl
    DescribeBillSummary DescribeBillSummaryByPayMode DescribeBillSummaryByProduct
    DescribeBillSummaryByRegion DescribeCustomerBillDetail DescribeCustomerBillDetailByDay
    DescribeCustomerBillDownloadUrl DescribeCustomerBillSummary DescribeCustomerInfo
    DescribeCustomerOwnCostExplorerFilter DescribeCustomerOwnCostExplorerSummary
    DescribeCustomerOwnVoucherList DescribeCustomerOwnVoucherUsageDetails DescribeCustomerUin
    DescribeCustomerVoucherList DescribeCustomerVoucherUsageDetails DescribeOrganizationMembers
    DescribeOrganizationNonMembers DescribeOrganizationPoliciesTemplate
    DescribeOrganizationProjects DescribeOrganizationQuotas DescribeOrganizationResources
    DescribeOrganizations DescribeProductTree DescribeProject DescribeProjectMemberPolicies
    DescribeProjectMembers DescribeProjectNonMembers DescribeProjectPolicies DescribeProjectQuotas
    DescribeProjectResources DescribeProjects DescribeRebateDownloadUrl
    DescribeResourceAdminProjects DescribeResourceRegions GetCountryCodes GetProductQuota
    GetQuotaApplication GetTradeConfigList ListProductQuotas ListProducts ListQuotaApplications
    ListRegions ListResources ListTagKeys ListTagValues ListTags ListTagsByResourceIds
    ProjectNameExists QueryAccountVerificationStatus QueryCreditAllocationHistory
    QueryCreditByUinList QueryCustomerBillingQuota QueryCustomersCredit QueryDirectCustomersCredit
    QueryInvitationInfo QueryPartnerCredit QueryPendingClientsV2 QueryPendingSubAgentsV2
    QueryPolicyProductListByCode QuerySubAgentsDetailV2 QueryT1IndirectCustomersDetail
    QueryVoucherAmountByUin QueryVoucherListByUin QueryVoucherPool";

async fn check(world: &World, name: &str) -> CheckReport {
    world.desk.check_connection(&world.operator, name).await.unwrap()
}

fn with_verdict(report: &CheckReport, wanted: Verdict) -> Vec<Assumption> {
    let found = report.assumptions.iter().filter(|(_, verdict)| *verdict == wanted);
    found.map(|(assumption, _)| *assumption).collect()
}

fn not_working(report: &CheckReport) -> Vec<(Ability, Option<Cause>)> {
    let trouble = |(ability, trial): &(Ability, Trial)| match trial {
        Trial::Works => None,
        Trial::Lost(failure) => Some((*ability, Some(failure.cause))),
        Trial::Untried => Some((*ability, None)),
    };
    report.abilities.iter().filter_map(trouble).collect()
}

fn line_at(time: &str) -> BillLine {
    BillLine::new("12.5").with("TransactionTime", time).with("BusinessCode", "p_cvm")
}

/// Only the first customer has a bill in October, with lines from its first hour to its last.
fn bill_october(world: &World, first: BillLine) {
    for customer in world.sandbox.customers() {
        world.sandbox.set_bill(customer.uin, month(10), Vec::new());
    }
    let later = ["2026-10-12 08:00:00", "2026-10-31 23:30:00"].map(line_at);
    world.sandbox.set_bill(world.uin, month(10), [vec![first], later.into()].concat());
}

async fn in_use() -> World {
    let world = World::distributor().await;
    bill_october(&world, line_at("2026-10-01 00:30:00"));
    world.sandbox.set_bill(world.uin, month(11), vec![line_at("2026-11-15 10:30:00")]);
    world.sandbox.set_costs("2025-06".parse().unwrap(), world.sandbox.costs(month(10)));
    world.allocate("first", "100").await;
    world
}

#[tokio::test]
async fn a_vendor_that_keeps_to_its_documents_passes_and_every_read_is_tried() {
    let world = in_use().await;
    let keys = typed(world.sandbox.customer_keys());
    let own = connections::NewConnection {
        kind: Kind::TencentCustomer,
        keys,
        ..world.new_connection(OWN)
    };
    let mut names = vec![
        CONNECTION.to_owned(),
        world.desk.connections.add_connection(&world.operator, own).await.unwrap().name,
    ];
    for kind in [Kind::TencentLegacy, Kind::TencentEnterprise, Kind::Kingsoft] {
        names.push(world.connect(kind).await);
    }
    let (before, mut held) = (world.sandbox.calls().len(), Vec::new());
    for name in names {
        let report = check(&world, &name).await;
        assert_eq!(not_working(&report), [], "{name}");
        assert_eq!(with_verdict(&report, Verdict::Differs), [], "{name}");
        assert!(report.is_usable(), "{name}");
        held.extend(with_verdict(&report, Verdict::Holds));
    }
    assert_eq!(Vec::from_iter(Assumption::iter().filter(|one| !held.contains(one))), []);

    let called = BTreeSet::from_iter(world.sandbox.calls().drain(before..).map(|call| call.action));
    assert_eq!(called, READS.split_whitespace().map(str::to_owned).collect());
}

#[tokio::test]
async fn each_departure_from_an_assumption_is_named_and_no_other() {
    use Assumption::*;
    fn quirk(world: &World, edit: impl FnOnce(&mut Quirks)) {
        let mut quirks = Quirks::default();
        edit(&mut quirks);
        world.sandbox.set_quirks(quirks);
    }
    fn cost(world: &World, owner: model::Uin) {
        let cost = Cost {
            owner: Some(owner),
            product: "Unlisted".into(),
            amount: Money::usd(usd("9")),
            plan_share: usd("0"),
        };
        world.sandbox.set_costs(month(10), vec![cost]);
    }
    fn refuse(world: &World, action: &str, after: usize, code: &str) {
        world.sandbox.inject(action, after, Fault::Pass);
        world.sandbox.inject(action, 1, Fault::Error(code.into()));
    }
    type Case = (&'static [Assumption], fn(&World));
    let cases: [Case; 16] = [
        (&[LastPage, HistoryRemarks], |world| world.sandbox.set_quirks(Quirks::strict())),
        (&[Rates], |world| refuse(world, "QueryPartnerCredit", 2, "RequestLimitExceeded")),
        (&[ListTotals], |world| quirk(world, |quirks| quirks.total = Some(77))),
        (&[CustomerLists], |world| {
            quirk(world, |quirks| quirks.unlisted = vec![world.sandbox.customers()[2].uin])
        }),
        (&[Strangers], |world| refuse(world, "QueryCreditByUinList", 1, "InvalidParameter")),
        (&[CreditInCents], |world| world.set_vendor_credit("100.005", "1")),
        (&[HistoryTimeZone], |world| {
            world.sandbox.edit_customer(world.uin, |one| {
                one.history.last_mut().unwrap().at -= Duration::from_hours(8)
            });
        }),
        (&[BillTimeZone], |world| bill_october(world, line_at("2026-09-30 16:30:00"))),
        (&[BillTimeZone], |world| {
            world.sandbox.set_bill(world.uin, month(11), vec![line_at("2026-11-15 18:30:00")])
        }),
        (&[Currency], |world| {
            bill_october(world, line_at("2026-10-01 00:30:00").with("Currency", "EUR"))
        }),
        (&[LinesSum], |world| world.sandbox.set_unlisted_charge(world.uin, month(10), usd("0.02"))),
        (&[PaymentSplit], |world| quirk(world, |quirks| quirks.ignores_payment_status = true)),
        (&[SummaryNames], |world| {
            world.sandbox.inject("DescribeBillSummaryByRegion", 1, Fault::Empty)
        }),
        (&[CostOwners], |world| cost(world, world.sandbox.partner_uin())),
        (&[ProductCodes], |world| cost(world, world.uin)),
        (&[CostMonths], |world| refuse(world, "DescribeBillDetail", 2, "InvalidParameterValue")),
    ];
    for (expected, depart) in cases {
        let world = in_use().await;
        depart(&world);
        let report = check(&world, CONNECTION).await;
        assert_eq!(with_verdict(&report, Verdict::Differs), expected);
        assert_eq!(not_working(&report), [], "{expected:?}");
    }
}

#[tokio::test]
async fn what_no_read_has_shown_is_not_said_to_hold() {
    let world = in_use().await;
    // As the newest line would look if its time were in UTC.
    world.sandbox.set_bill(world.uin, month(11), vec![line_at("2026-11-15 02:30:00")]);
    world.sandbox.set_costs("2025-06".parse().unwrap(), Vec::new());
    let unsettled = with_verdict(&check(&world, CONNECTION).await, Verdict::Unsettled);
    assert_eq!(unsettled, [Assumption::BillTimeZone, Assumption::CostMonths]);

    let world = World::new().await;
    let unsettled = with_verdict(&check(&world, CONNECTION).await, Verdict::Unsettled);
    assert!(
        unsettled.contains(&Assumption::HistoryRemarks)
            && unsettled.contains(&Assumption::HistoryTimeZone)
    );

    world
        .sandbox
        .customers()
        .iter()
        .for_each(|customer| world.sandbox.remove_customer(customer.uin));
    let report = check(&world, CONNECTION).await;
    assert!(report.is_usable() && not_working(&report).contains(&(Ability::ReadBills, None)));
    assert!(with_verdict(&report, Verdict::Unsettled).contains(&Assumption::LinesSum));
}

#[tokio::test]
async fn a_second_level_reseller_off_the_allowlist_learns_what_it_lacks_and_can_still_work() {
    let world = World::new().await;
    world.sandbox.set_quirks(Quirks {
        is_second_level: true,
        off_allowlist: true,
        ..Quirks::default()
    });
    let report = check(&world, CONNECTION).await;
    let lost = [Ability::ReadProfiles, Ability::ListApplicants, Ability::ReadPolicies];
    assert_eq!(not_working(&report), lost.map(|one| (one, Some(Cause::NotPermitted))));
    assert_eq!(with_verdict(&report, Verdict::Differs), [Assumption::CostOwners]);
    assert_eq!((report.role, report.is_usable()), (Some(PartnerRole::SubReseller), true));

    world.sandbox.inject(SUMMARY, usize::MAX, Fault::Error("UnauthorizedOperation".into()));
    assert!(!check(&world, CONNECTION).await.is_usable());
}

#[tokio::test]
async fn a_wrong_key_ends_it_at_the_first_call() {
    let world = with_customer_key().await;
    world.sandbox.inject("*", usize::MAX, Fault::Error("AuthFailure.SecretIdNotFound".into()));
    for (name, ability) in [(CONNECTION, Ability::ReadCredit), (OWN, Ability::ReadOwnLines)] {
        let before = world.sandbox.calls().len();
        let report = check(&world, name).await;
        assert_eq!(not_working(&report)[0], (ability, Some(Cause::WrongKey)));
        assert_eq!((report.was_cut_short, report.is_usable()), (true, false));
        assert_eq!(world.sandbox.calls().len(), before + 1);
    }
}

#[tokio::test]
async fn the_report_holds_no_key_name_id_or_amount_even_from_an_error() {
    let world = in_use().await;
    let (customer, keys) =
        (world.sandbox.customer(world.uin).unwrap(), world.sandbox.partner_keys());
    for (action, code) in [
        ("QueryVoucherPool", format!("UnauthorizedOperation.{}", world.uin)),
        ("GetCountryCodes", format!("InvalidParameter {}", customer.name)),
        ("GetTradeConfigList", format!("InvalidParameter.{}", keys.key_id)),
    ] {
        world.sandbox.inject(action, usize::MAX, Fault::Error(code));
    }
    let report = serde_json::to_string(&check(&world, CONNECTION).await).unwrap();
    assert!(
        report.contains(r#""History[].Remark""#) && report.contains("NotCustomerUin"),
        "{report}"
    );
    for private in
        [keys.key_id, keys.secret, customer.name, customer.email, world.sandbox.endpoint()]
    {
        assert!(!report.contains(&private), "{private}");
    }
    let numbers = report.split(|letter: char| !letter.is_ascii_digit());
    assert_eq!(numbers.filter(|digits| digits.len() > 1).collect::<Vec<_>>(), [""; 0]);
}

#[tokio::test]
async fn the_latest_is_kept_for_admins_until_the_key_changes() {
    let world = World::new().await;
    let (desk, actor, name) =
        (&world.desk, &world.operator, &world.connect(Kind::TencentLegacy).await);
    let report = check(&world, name).await;
    let kept = world.second_desk().await.latest_check(actor, name).await.unwrap();
    assert_eq!((kept.report.unwrap().0, kept.is_running), (report, false));
    let approver = world.actor(Role::Approver).await;
    assert!(matches!(desk.latest_check(&approver, name).await, Err(Error::Forbidden(_))));
    assert!(matches!(desk.start_check(&approver, name).await, Err(Error::Forbidden(_))));

    desk.connections
        .replace_keys(actor, name, &typed(world.sandbox.customer_keys()), desk)
        .await
        .unwrap();
    assert_eq!(desk.latest_check(actor, name).await.unwrap().report, None);
    desk.connections.archive_connection(actor, name, desk).await.unwrap();
    assert_eq!(
        refused(desk.check_connection(actor, name).await),
        ConnectionProblem::ConnectionArchived
    );
}

#[tokio::test]
async fn a_second_click_on_any_node_starts_no_second_check() {
    let world = World::new().await;
    world.sandbox.inject("QueryPartnerCredit", 1, Fault::Hang);
    let other = world.second_desk().await;
    for desk in [&world.desk, &world.desk, &other] {
        desk.start_check(&world.operator, CONNECTION).await.unwrap();
        while world.sandbox.calls().is_empty() {
            tokio::task::yield_now().await;
        }
        assert!(desk.latest_check(&world.operator, CONNECTION).await.unwrap().is_running);
    }
    assert_eq!(world.sandbox.calls().len(), 1);
}

#[tokio::test]
async fn optional_reads_that_are_silent_or_withdrawn_are_lost_and_leave_it_usable() {
    let world = in_use().await;
    for action in ["DescribeAccountBalance", "DescribeBillDetail", "QueryVoucherPool"] {
        world.sandbox.inject(action, usize::MAX, Fault::LoseRequest);
    }
    world.sandbox.inject("QueryPolicyProductListByCode", 1, Fault::Error("InvalidAction".into()));
    let report = check(&world, CONNECTION).await;
    let lost = Vec::from_iter(not_working(&report).into_iter().map(|(ability, _)| ability));
    assert_eq!(
        lost,
        [Ability::ReadCost, Ability::ReadBalance, Ability::ListVouchers, Ability::ReadPolicies]
    );
    assert!(report.is_usable());

    world.sandbox.inject("*", usize::MAX, Fault::LoseRequest);
    assert!(check(&world, CONNECTION).await.was_cut_short);
}
