use model::{CompanyId, Tier, Uin};

use crate::{route::routes, with};

routes! {
    HOME = "/", Read in Overview;
    SETUP = "/setup", Anyone;
    overview(connection: &str) = "/c/{connection}", Read in Overview;
    customers(connection: &str) = "/c/{connection}/customers", Read in Customers;
    customer(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}", Read in Customers;
    sub_reseller(connection: &str, uin: Uin) = "/c/{connection}/sub-resellers/{uin}", Read in SubResellers;
    COMPANIES = "/companies", Read in Companies;
    company(company: CompanyId) = "/companies/{company}", Read in Companies;
    MERGE_SUGGESTIONS = "/companies/suggestions", Read in Companies;
    merge_company(company: CompanyId) = "/companies/{company}/merge", Bill in Companies;
    move_account(connection: &str, account: &str) = "/accounts/{connection}/{account}/move", Bill in Companies;
    split_account(connection: &str, account: &str) = "/accounts/{connection}/{account}/split", Bill in Companies;
    ALERTS = "/alerts", Read in Alerts;
    SEARCH = "/search", Read;
    SETTINGS = "/settings", ManageSettings in Settings;
    RESTORE = "/settings/restore", ManageSettings in Settings;
    STATUS = "/status", ManageSettings in Status;
    AUDIT = "/audit", Read in Audit;
}

/// The address of the page that creates the first admin.
pub fn setup(token: &str) -> String {
    with(SETUP, "token", token)
}

pub fn merge_into(from: CompanyId, into: CompanyId) -> String {
    with(&merge_company(from), "into", &into.to_string())
}

pub fn search(words: &str) -> String {
    with(SEARCH, "q", words)
}

pub fn edit_remark(connection: &str, uin: Uin) -> String {
    with(&customer(connection, uin), "edit", "remark")
}

pub fn account(connection: &str, tier: Tier, uin: Uin) -> String {
    match tier {
        Tier::Customer => customer(connection, uin),
        Tier::SubReseller => sub_reseller(connection, uin),
    }
}
