use serde_json::json;

use super::{Enterprise, all_pages};
use crate::{
    Receipt, Result,
    parameters::given,
    quotas::{Application, Quota, Status},
    record::{Decoded, Record},
    transport::Action,
};

const HISTORY: Action = Action::read("DescribeApplyProjectQuotaHistory", 20);
const APPLY: Action = Action::write("ApplyProjectQuota", 20);

impl Enterprise {
    /// The vendor does not give the new application's id.
    pub async fn apply(&self, quota: &Quota, wanted: i64, reason: &str) -> Result<Receipt> {
        let parameters = given(json!({
            "ProjectId": quota.project_id,
            "ProductCode": quota.product_code,
            "ProductName": quota.product_name.chinese,
            "QuotaKey": quota.key,
            "QuotaName": quota.name,
            "QuotaValue": quota.limit,
            "QuotaUsed": quota.used,
            "ApplyQuotaValue": wanted,
            "Reason": reason,
        }));
        Ok(self.tpo.confirm(APPLY, &parameters).await?.receipt())
    }

    pub async fn applications(&self, project: &str) -> Result<Vec<Application>> {
        let parameters = json!({ "ProjectId": project });
        all_pages(&self.tpo, HISTORY, parameters, "ApplyProjectQuotaHistorySet", application).await
    }
}

fn application(row: &Record) -> Decoded<Application> {
    let quota_key = row.text("QuotaKey");
    Ok(Application {
        id: row.text("PaperID"),
        // A key is the codes of its four levels, joined by `#`.
        product_code: quota_key.split('#').next().unwrap_or_default().to_owned(),
        quota_key,
        quota_name: row.text("QuotaName"),
        applicant: row.first_text(&["Applicant", "ApplicantUin"]),
        applied_at: row.time("CTime"),
        limit: row.integer("QuotaValue"),
        wanted: row.integer("ApplyQuotaValue"),
        // The vendor lists no codes, so even these two are inferred.
        status: match row.integer("Status") {
            Some(14) => Some(Status::Approved),
            Some(12) => Some(Status::Rejected),
            _ => None,
        },
        status_code: row.text("Status"),
        ..Application::default()
    })
}
