//! The check of a partner's key.

use cloud::{
    Access,
    tencent::{billing::Billing, partner::Partner, public_projects::PublicProjects},
};
use connections::{Ability, Ability::*};
use customers::sub_resellers::PartnerRole;
use model::{Month, Tier};

use super::{
    Assumption, Assumption::*, bills, checker::Checker, costs, customer_reads,
    customer_reads::OwnRecord, sample::Sample, vouchers,
};

/// No policy or invitation has it.
const MADE_UP: &str = "connection-check";

const ABILITIES: &[Ability] = &[
    ReadCredit,
    ListCustomers,
    ListCustomersTwice,
    ReadProfiles,
    ReadVerification,
    ReadHistory,
    ReadBills,
    CheckBills,
    ReadPayment,
    CompareBills,
    DownloadBills,
    DownloadCommission,
    ReadCost,
    ReadBalance,
    ListVouchers,
    ListCountries,
    ListApplicants,
    ReadPolicies,
    ListProjects,
];
const ASSUMPTIONS: &[Assumption] = &[
    CustomerOrder,
    CustomerLists,
    Strangers,
    EmailFilter,
    CreditInCents,
    HistoryRemarks,
    HistoryTimeZone,
    BillOrder,
    BillTimeZone,
    Currency,
    LinesSum,
    PaymentSplit,
    SummaryNames,
    DayTotal,
    CostOwners,
    ProductCodes,
    CostMonths,
    VoucherMonths,
];

pub(super) async fn check(check: &mut Checker, access: &Access, own: &OwnRecord) {
    check.plan(ABILITIES, ASSUMPTIONS);
    let partner = &Partner::new(access.clone());
    check.at_full_rate(ReadCredit, 5, || partner.credit_pool()).await;
    let balance = check.read(ReadBalance, Billing::new(access.clone()).balance()).await;
    let listed =
        Box::pin(customer_reads::check(check, partner, balance.and_then(|own| own.uin))).await;
    Box::pin(customer_reads::check_history(check, partner, &listed, own)).await;

    let sample = Box::pin(Sample::find(check, partner, &listed)).await;
    if let Some(sample) = &sample {
        Box::pin(bills::check(check, partner, sample)).await;
    }
    Box::pin(costs::check(check, access, &listed, sample.as_ref())).await;
    check.read(DownloadCommission, partner.commission_file(Month::last_closed(check.now))).await;
    Box::pin(vouchers::check(check, partner, listed.first().map(|customer| customer.uin))).await;

    check.read(ListCountries, partner.countries()).await;
    check.read(ListCountries, partner.industries()).await;
    check.read(ListApplicants, partner.applicants(Tier::Customer)).await;
    check.knock(ListApplicants, partner.invitation_uses(&[MADE_UP.to_owned()])).await;
    check.knock(ReadPolicies, partner.covered_by(MADE_UP)).await;
    check.read(ListProjects, PublicProjects::new(access.clone()).projects()).await;
    if PartnerRole::may_have_sub_resellers(check.report.role) {
        Box::pin(check_sub_resellers(check, partner)).await;
    }
}

async fn check_sub_resellers(check: &mut Checker, partner: &Partner) {
    check.plan(&[ListSubResellers], &[]);
    let listed = check.read(ListSubResellers, partner.sub_resellers()).await.unwrap_or_default();
    check.read(ListSubResellers, partner.applicants(Tier::SubReseller)).await;
    if let Some(first) = listed.first() {
        check.read(ListSubResellers, partner.indirect_customers(first.uin)).await;
    }
}
