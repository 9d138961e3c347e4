use jiff::Timestamp;
use model::{Credit, Uin};
use serde_json::json;

use super::{PAGE_SIZE, Partner, credit::read_credit, only};
use crate::{
    Receipt, Result,
    record::{Decoded, Record},
    transport::Action,
};

pub(super) const CUSTOMERS: Action = Action::read("QueryCustomersCredit", 5);
const CUSTOMER_UINS: Action = Action::read("DescribeCustomerUin", 20);
const PROFILES: Action = Action::read("DescribeCustomerInfo", 20);
const VERIFICATION: Action = Action::read("QueryAccountVerificationStatus", 20);
const MODIFY_REMARK: Action = Action::write("ModifyClientRemark", 5);
pub(super) const SUSPEND: Action = Action::write("ForceQN", 2);
/// The code of an account whose services are stopped by force.
pub const SUSPENDED: i64 = 2;
const MAX_PROFILES_PER_CALL: usize = 20;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ListedCustomer {
    pub uin: Uin,
    pub name: String,
    pub masked_email: String,
    pub phone: String,
    pub remark: String,
    pub bound_at: Option<Timestamp>,
    pub credit: Option<Credit>,
    /// 0 not verified, 1 verified as an individual, 2 as a company.
    pub identity_code: Option<i64>,
    /// The same codes as [`Profile::account_status_code`].
    pub account_status_code: Option<i64>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Profile {
    pub uin: Uin,
    pub name: String,
    pub email: String,
    pub phone: String,
    pub remark: String,
    pub bound_at: Option<Timestamp>,
    /// 0 normal, 1 forced to stay in service, 2 suspended.
    pub account_status_code: Option<i64>,
    /// -999 not found, -1 nothing submitted, 0 and 1 in review, 2 rejected, 3 passed.
    pub review_code: Option<i64>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RemarkChanged {
    /// As the vendor stored it.
    pub remark: String,
    pub request_id: Option<String>,
}

impl Partner {
    pub async fn customers(&self) -> Result<Vec<ListedCustomer>> {
        // Oldest first, so that a customer who joins meanwhile does not shift the pages.
        let parameters = json!({ "Order": "asc", "PageSize": PAGE_SIZE });
        self.pages(CUSTOMERS, parameters, "Data", listed_customer).all().await
    }

    pub async fn customer(&self, uin: Uin) -> Result<Option<ListedCustomer>> {
        let found = self.data(CUSTOMERS, only("ClientUin", uin), listed_customer).await?;
        Ok(found.into_iter().find(|customer| customer.uin == uin))
    }

    /// The vendor does not say whether it matches the whole address or a part.
    pub async fn customers_by_email(&self, email: &str) -> Result<Vec<ListedCustomer>> {
        let parameters = json!({ "FilterType": "Email", "Filter": email, "PageSize": PAGE_SIZE });
        self.pages(CUSTOMERS, parameters, "Data", listed_customer).all().await
    }

    /// Stops the customer's running services, or lets them run again. It is never signed after
    /// `sign_by`.
    pub async fn set_suspended(
        &self,
        customer: Uin,
        is_suspended: bool,
        sign_by: Timestamp,
    ) -> Result<Receipt> {
        let parameters = json!({ "ClientUin": customer.number(), "Type": if is_suspended { SUSPENDED } else { 0 } });
        let reply = self.0.call_by(sign_by, SUSPEND, &parameters).await?;
        Ok(reply.confirmed()?.receipt())
    }

    pub async fn customer_uins(&self) -> Result<Vec<Uin>> {
        let pages = self.pages(CUSTOMER_UINS, json!({ "PageSize": PAGE_SIZE }), "Data", |row| {
            // The vendor's model allows a null here.
            Ok(row.uin("CustomerUin").ok())
        });
        Ok(pages.all().await?.into_iter().flatten().collect())
    }

    /// The first customer, if there is one. A cheap way to see whether the key may list them.
    pub async fn first_customer(&self) -> Result<Option<Uin>> {
        let page =
            self.data(CUSTOMERS, json!({ "Page": 1, "PageSize": 1 }), listed_customer).await?;
        Ok(page.first().map(|customer| customer.uin))
    }

    pub async fn profiles(&self, customers: &[Uin]) -> Result<Vec<Profile>> {
        let mut profiles = Vec::new();
        for batch in customers.chunks(MAX_PROFILES_PER_CALL) {
            let uins: Vec<i64> = batch.iter().map(|uin| uin.number()).collect();
            profiles.extend(self.data(PROFILES, json!({ "CustomerUin": uins }), profile).await?);
        }
        Ok(profiles)
    }

    pub async fn is_verified(&self, customer: Uin) -> Result<Option<bool>> {
        let reply = self.0.call(VERIFICATION, &json!({ "ClientUin": customer.number() })).await?;
        reply.decode(|fields| Ok(fields.flag("AccountStatus")))
    }

    pub async fn set_remark(&self, customer: Uin, remark: &str) -> Result<RemarkChanged> {
        // Unlike everywhere else, this UIN is a string.
        let parameters = json!({ "ClientUin": customer.to_string(), "Remark": remark });
        let reply = self.0.call(MODIFY_REMARK, &parameters).await?;
        let echoed = reply.decode(|fields| Ok(fields.text("ClientRemark")))?;
        let remark = if echoed.is_empty() { remark.to_owned() } else { echoed };
        Ok(RemarkChanged { remark, request_id: reply.request_id() })
    }
}

fn listed_customer(row: &Record) -> Decoded<ListedCustomer> {
    Ok(ListedCustomer {
        uin: row.uin("ClientUin")?,
        name: row.text("Name"),
        masked_email: row.text("Email"),
        phone: row.text("Mobile"),
        remark: row.text("Remark"),
        bound_at: row.time("AssociationTime"),
        credit: read_credit(row, "Credit")?,
        identity_code: row.integer("IdentifyType"),
        account_status_code: row.integer("Force"),
    })
}

fn profile(row: &Record) -> Decoded<Profile> {
    Ok(Profile {
        uin: row.uin("CustomerUin")?,
        name: row.text("Name"),
        email: row.text("Email"),
        phone: row.text("Phone"),
        remark: row.text("Mark"),
        bound_at: row.time("BindTime"),
        account_status_code: row.integer("AccountStatus"),
        review_code: row.integer("AuthStatus"),
    })
}
