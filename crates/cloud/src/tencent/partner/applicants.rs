//! Those who have applied to become a customer or a sub-reseller.

use jiff::Timestamp;
use model::{Tier, Uin};
use serde_json::json;

use super::{PAGE_SIZE, Partner};
use crate::{
    Receipt, Result,
    record::{Decoded, Record},
    transport::Action,
};

pub(super) const PENDING_CUSTOMERS: Action = Action::read("QueryPendingClientsV2", 5);
pub(super) const DECIDE_CUSTOMER: Action = Action::write("ApproveClientApply", 5);
pub(super) const PENDING_SUB_RESELLERS: Action = Action::read("QueryPendingSubAgentsV2", 5);
pub(super) const DECIDE_SUB_RESELLER: Action = Action::write("ApproveSubAgentApply", 5);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Applicant {
    pub uin: Uin,
    pub name: String,
    pub email: String,
    pub phone: String,
    pub applied_at: Option<Timestamp>,
    /// `Reviewing`, or whatever else the vendor says.
    pub status: String,
    /// Where a sub-reseller's papers are. It is the applicant's own text.
    pub material_url: String,
    /// The same codes as [`super::Profile::review_code`].
    pub review_code: Option<i64>,
}

impl Partner {
    pub async fn applicants(&self, tier: Tier) -> Result<Vec<Applicant>> {
        let action = match tier {
            Tier::Customer => PENDING_CUSTOMERS,
            Tier::SubReseller => PENDING_SUB_RESELLERS,
        };
        let pages = self.pages(action, json!({ "PageSize": PAGE_SIZE }), "Data", applicant);
        pages.all_distinct(|applicant| applicant.uin).await
    }

    /// Approves, unless there is a reason to reject.
    pub async fn decide_on(
        &self,
        tier: Tier,
        applicant: Uin,
        rejection: Option<&str>,
    ) -> Result<Receipt> {
        let (action, uin_field) = match tier {
            Tier::Customer => (DECIDE_CUSTOMER, "ClientUin"),
            Tier::SubReseller => (DECIDE_SUB_RESELLER, "SubAgentUin"),
        };
        let mut parameters = match rejection {
            Some(reason) => json!({ "ApproveType": "reject", "RejectReason": reason }),
            None => json!({ "ApproveType": "pass" }),
        };
        parameters[uin_field] = applicant.number().into();
        Ok(self.0.confirm(action, &parameters).await?.receipt())
    }
}

fn applicant(row: &Record) -> Decoded<Applicant> {
    let uin = row.uin(if row.has("SubAgentUin") { "SubAgentUin" } else { "ClientUin" })?;
    Ok(Applicant {
        uin,
        name: row.name_or("Name", uin),
        email: row.text("Email"),
        phone: row.text("Mobile"),
        applied_at: row.time("ApplyTime"),
        status: row.text("Status"),
        material_url: row.text("MaterialUrl"),
        review_code: row.integer("AuthState"),
    })
}
