use serde_json::json;
use strum::IntoEnumIterator;

use super::{Body, Kingsoft, QUOTAS, quotas::is_entitlement};
use crate::{
    Receipt, Result, Words,
    parameters::given,
    quotas::{Application, ApplicationFilter, Quota, Status},
    record::{Decoded, Record},
    transport::Action,
};

const LIST: Action = Action::read("ListQuotaApplications", 5);
const DETAIL: Action = Action::read("GetQuotaApplication", 5);
const APPLY: Action = Action::write("CreateQuotaApplication", 5);

impl Kingsoft {
    /// An entitlement is applied for without a number.
    pub async fn apply(&self, quota: &Quota, wanted: Option<i64>, reason: &str) -> Result<Receipt> {
        let parameters = given(json!({
            "ProductCode": quota.product_code,
            "QuotaId": quota.key,
            "RegionId": quota.region_id,
            "DesireValue": wanted.map(|limit| limit.to_string()),
            "Reason": reason,
        }));
        self.client(QUOTAS, Body::Json).call(APPLY, &parameters).await?.receipt_for_new("ApplyId")
    }

    /// The list leaves out the applicant, the reason, the time of the decision, the limit and use.
    pub async fn applications(&self, filter: &ApplicationFilter) -> Result<Vec<Application>> {
        let parameters = given(json!({
            "ProductCode": filter.product_code,
            "QuotaId": filter.quota_key,
            "RegionId": filter.region_id,
            "Status": filter.status.map(status_code),
        }));
        let client = self.client(QUOTAS, Body::Form);
        let pages = client.pages(LIST, parameters, "QuotaApplications.Data", application);
        pages.all_distinct(|application| application.id.clone()).await
    }

    pub async fn application(&self, id: &str) -> Result<Application> {
        let reply = self.client(QUOTAS, Body::Form).call(DETAIL, &json!({ "ApplyId": id })).await?;
        reply.decode(|fields| application(&fields.required_object("QuotaApplication")?))
    }
}

fn status_code(status: Status) -> &'static str {
    match status {
        Status::Pending => "Process",
        Status::Approved => "Agree",
        Status::Rejected => "Disagree",
        Status::Cancelled => "Cancel",
    }
}

fn application(row: &Record) -> Decoded<Application> {
    let code = row.text("Status");
    Ok(Application {
        id: row.required_text("ApplyId")?,
        quota_key: row.text("QuotaId"),
        quota_name: row.text("QuotaDescription"),
        product_code: row.text("ProductCode"),
        product_name: Words::of_product(row),
        region_name: Words::of_region(row),
        applicant: row.text("AccountId"),
        applied_at: row.time("ApplyTime"),
        decided_at: row.time("AuditTime"),
        limit: row.integer("QuotaValue"),
        used: row.integer("QuotaUsedValue"),
        // Despite its name, this is what was asked for.
        wanted: row.integer("ApproveValue"),
        granted: row.integer("OperantValue"),
        is_entitlement: is_entitlement(row),
        status: Status::iter().find(|&status| status_code(status) == code),
        status_code: code,
        reason: row.text("Reason"),
        reply: row.text("AuditReason"),
    })
}
