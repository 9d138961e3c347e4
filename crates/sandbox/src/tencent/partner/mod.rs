//! The international partner service, through which a reseller manages its customers.

mod access;
mod allocations;
mod applicants;
mod bills;
mod contacts;
mod cost_explorer;
mod countries;
mod credit;
mod customers;
mod files;
mod industries;
mod invitations;
mod lookup;
mod own_bills;
mod policies;
mod registration;
mod standing;
mod sub_resellers;
mod summaries;
mod voucher_totals;
mod vouchers;

pub use self::standing::absent_action;
use super::action::{Action, Service};
use crate::keys::Role;

const PARTNER_ONLY: &[Role] = &[Role::Partner];
const CUSTOMER_ONLY: &[Role] = &[Role::Customer];
const ANY_ROLE: &[Role] = &[Role::Partner, Role::Customer];

pub const SERVICE: Service = Service {
    name: "intlpartnersmgt",
    version: "2022-09-28",
    actions: &[
        ACTIONS,
        summaries::ACTIONS,
        files::ACTIONS,
        own_bills::ACTIONS,
        cost_explorer::ACTIONS,
        registration::ACTIONS,
        invitations::ACTIONS,
        applicants::ACTIONS,
        sub_resellers::ACTIONS,
        standing::ACTIONS,
        policies::ACTIONS,
        voucher_totals::ACTIONS,
        vouchers::ACTIONS,
    ],
};

const ACTIONS: &[Action] = &[
    Action {
        name: "QueryPartnerCredit",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &[],
        handler: credit::query_partner_credit,
    },
    Action {
        name: "QueryCustomersCredit",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["FilterType", "Filter", "Page", "PageSize", "Order"],
        handler: credit::query_customers_credit,
    },
    Action {
        name: "QueryDirectCustomersCredit",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &[],
        handler: credit::query_direct_customers_credit,
    },
    Action {
        name: "QueryCreditByUinList",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["UinList"],
        handler: credit::query_credit_by_uin_list,
    },
    Action {
        name: "AllocateCustomerCredit",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["AddedCredit", "ClientUin", "Remark"],
        handler: allocations::allocate_customer_credit,
    },
    Action {
        name: "QueryCreditAllocationHistory",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["ClientUin", "Page", "PageSize"],
        handler: allocations::query_credit_allocation_history,
    },
    Action {
        name: "DescribeCustomerUin",
        per_second: 20,
        roles: PARTNER_ONLY,
        parameters: &["Page", "PageSize"],
        handler: customers::describe_customer_uin,
    },
    Action {
        name: "DescribeCustomerInfo",
        per_second: 20,
        roles: PARTNER_ONLY,
        parameters: &["CustomerUin"],
        handler: customers::describe_customer_info,
    },
    Action {
        name: "QueryAccountVerificationStatus",
        per_second: 20,
        roles: PARTNER_ONLY,
        parameters: &["ClientUin"],
        handler: customers::query_account_verification_status,
    },
    Action {
        name: "ModifyClientRemark",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["ClientUin", "Remark"],
        handler: customers::modify_client_remark,
    },
    Action {
        name: "DescribeCustomerBillDetail",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &[
            "CustomerUin",
            "Month",
            "PageSize",
            "Page",
            "PayMode",
            "ActionType",
            "IsConfirmed",
        ],
        handler: bills::describe_customer_bill_detail,
    },
    Action {
        name: "DescribeCustomerBillSummary",
        per_second: 1,
        roles: PARTNER_ONLY,
        parameters: &["CustomerUin", "Month", "PayMode", "ActionType", "IsConfirmed"],
        handler: bills::describe_customer_bill_summary,
    },
];
