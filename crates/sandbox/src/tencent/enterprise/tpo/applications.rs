//! Applications for a different limit. Only a scene setter decides them.

use model::vendor_time;

use super::quotas::{check_covers_use, existing};
use crate::{
    json::{Fields, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{access, input},
        parameters::Parameters,
    },
    zone::{Application, PENDING, Product},
};

const FIRST_PAPER_ID: i64 = 1;

pub const ACTIONS: &[Action] = &[
    Action::open(
        "ApplyProjectQuota",
        &[
            "ProjectId",
            "ProductCode",
            "ProductName",
            "QuotaKey",
            "QuotaName",
            "QuotaValue",
            "QuotaUsed",
            "ApplyQuotaValue",
            "Reason",
        ],
        apply,
    ),
    Action::open(
        "DescribeApplyProjectQuotaHistory",
        &["ProjectId", "PageNumber", "PageSize"],
        list,
    ),
];

fn apply(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let project = &context.zone.projects[access::project_to_change(context, parameters)?];
    // These are for the approver to read, so they are required but compared with nothing.
    for name in ["ProductName", "QuotaName", "Reason"] {
        input::filled(parameters, name)?;
    }
    for name in ["QuotaValue", "QuotaUsed"] {
        parameters.required_unsigned(name)?;
    }
    let asked = parameters.required_unsigned("ApplyQuotaValue")?;
    if Product::first_level(&input::filled(parameters, "ProductCode")?).is_none() {
        return Err(Refusal::new(
            "InvalidParameter.UnsupportedProductCodeError",
            "No product has this code.",
        ));
    }
    let quota = existing(project, parameters)?;
    check_covers_use(context.zone, project, &quota.path, asked)?;
    let application = Application {
        project_id: project.id.clone(),
        path: quota.path.clone(),
        limit_then: quota.limit,
        asked,
        filed: access::stamp(context),
        status: PENDING,
    };
    context.zone.applications.push(application);
    Ok(Vec::new())
}

/// Newest first.
fn list(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let project = access::project(context.zone, parameters)?;
    let numbered = context.zone.applications.iter().zip(FIRST_PAPER_ID..);
    let mut rows: Vec<Fields> =
        numbered.filter(|(one, _)| one.project_id == project.id).map(row).collect();
    rows.reverse();
    input::page(context, parameters, "ApplyProjectQuotaHistorySet", rows)
}

fn row((application, paper_id): (&Application, i64)) -> Fields {
    let filed_at = vendor_time::local(application.filed.at);
    fields! {
        "PaperID": paper_id,
        "ApplicantUin": application.filed.by.uin.to_string(),
        "Applicant": application.filed.by.name,
        // The only time in this service that names its offset.
        "CTime": filed_at.strftime("%Y-%m-%dT%H:%M:%S+08:00").to_string(),
        "QuotaKey": application.path.key(),
        "QuotaName": application.path.name(),
        "QuotaValue": application.limit_then,
        "ApplyQuotaValue": application.asked,
        "Status": application.status,
    }
}
