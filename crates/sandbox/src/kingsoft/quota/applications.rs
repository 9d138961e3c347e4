//! Applications for a different limit. Only a scene setter decides them.

use super::{page, rows};
use crate::{
    form::whole_number,
    json::{Fields, Json, fields},
    kingsoft::{
        action::{Action, Context, Takes},
        parameters::Parameters,
    },
    kingsoft_account::{ACCOUNT_ID, Application, Product, Quota, Region, Status},
    refusal::{Outcome, Refusal},
    text::admits,
};

const MAX_REASON_CHARS: usize = 600;
const STATUSES: [Status; 4] =
    [Status::Pending, Status::Approved, Status::Rejected, Status::Cancelled];

pub const ACTIONS: &[Action] = &[
    Action::new(
        "CreateQuotaApplication",
        Takes::Json,
        &["ProductCode", "QuotaId", "DesireValue", "Reason", "RegionId"],
        create,
    ),
    Action::new(
        "ListQuotaApplications",
        Takes::Form,
        &["ProductCode", "QuotaId", "Status", "RegionId", "Page", "PageSize"],
        list,
    ),
    Action::new("GetQuotaApplication", Takes::Form, &["ApplyId"], get),
];

fn create(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let (quota, reason) = (named_quota(parameters)?, parameters.filled("Reason")?);
    let highest = quota
        .highest
        .ok_or_else(|| Refusal::new("QuotaNotAdjustable", format!("{} is fixed.", quota.id)))?;
    if reason.chars().count() > MAX_REASON_CHARS {
        return Err(
            parameters.invalid(format!("Reason has at most {MAX_REASON_CHARS} characters."))
        );
    }
    let region = named_region(parameters)?.filter(|_| !quota.product.is_global);
    if region.is_none() && !quota.product.is_global {
        return Err(parameters.missing("RegionId"));
    }
    let asked = if quota.is_entitlement {
        Some(1)
    } else {
        whole_number(parameters.filled("DesireValue")?)
    };
    let asked = asked.filter(|asked| (1..=highest).contains(asked));
    let asked =
        asked.ok_or_else(|| parameters.invalid(format!("DesireValue is from 1 to {highest}.")))?;
    let application = context.quotas.file(quota, region, asked, reason.to_owned(), context.now);
    Ok(fields! { "ApplyId": application.id.clone() })
}

/// Newest first.
fn list(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let (product, quota) = (parameters.text("ProductCode")?, parameters.text("QuotaId")?);
    let (region, status) = (named_region(parameters)?, parameters.text("Status")?);
    if !STATUSES.into_iter().any(|known| admits(status, status_code(known))) {
        return Err(parameters.invalid(format!("There is no status {status}.")));
    }
    let applications = context.quotas.applications.iter().rev().filter(|application| {
        admits(product, application.quota.product.code)
            && admits(quota, application.quota.id)
            && admits(status, status_code(application.status))
            && (region.is_none() || region == application.region)
    });
    Ok(fields! { "QuotaApplications": page(context, parameters, "Data", applications.map(row))? })
}

fn get(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let id = parameters.text("ApplyId")?;
    let application = context.quotas.applications.iter().find(|application| application.id == id);
    let application = application
        .ok_or_else(|| Refusal::new("QuotaQuotaApplyNotExits", "No application has this id."))?;
    let allowance = context.quotas.allowance(application.quota.id, application.region_id());
    let mut row = row(application);
    row.extend(fields! {
        "AccountId": ACCOUNT_ID,
        "Reason": application.reason.clone(),
        "AuditTime": application.decided_at.map_or(Json::from(""), Json::from),
        "QuotaValue": allowance.map(|allowance| allowance.limit),
        "QuotaUsedValue": allowance.map(|allowance| allowance.used),
    });
    Ok(fields! { "QuotaApplication": row })
}

fn named_quota(parameters: &Parameters) -> Result<&'static Quota, Refusal> {
    let (code, id) = (parameters.filled("ProductCode")?, parameters.filled("QuotaId")?);
    let product = Product::find(code).ok_or_else(|| {
        Refusal::new("QuotaProductCodeNotExits", format!("There is no product {code}."))
    })?;
    let quota = product.quotas().find(|quota| quota.id == id);
    quota.ok_or_else(|| Refusal::new("QuotaQuotaIdNotExits", format!("{code} has no quota {id}.")))
}

fn named_region(parameters: &Parameters) -> Result<Option<&'static Region>, Refusal> {
    let id = parameters.text("RegionId")?;
    match Region::find(id) {
        None if !id.is_empty() => {
            Err(Refusal::new("QuotaRegoinIdNotExits", format!("There is no region {id}.")))
        }
        region => Ok(region),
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

fn row(application: &Application) -> Fields {
    let asked = application.asked.to_string();
    let (granted, verdict) = match application.status {
        Status::Approved => (asked.clone(), "Granted as asked."),
        Status::Rejected => (String::new(), "There is no capacity to spare."),
        Status::Pending | Status::Cancelled => (String::new(), ""),
    };
    let mut row = fields! {
        "ApplyId": application.id.clone(),
        "ApplyTime": application.filed_at,
        // Despite its name, this is what was asked for.
        "ApproveValue": asked,
        "OperantValue": granted,
        "AuditReason": verdict,
        "Status": status_code(application.status),
    };
    row.extend(rows::quota(application.quota));
    row.extend(rows::region(application.region));
    row
}
