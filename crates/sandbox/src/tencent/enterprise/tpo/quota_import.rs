//! Many quotas at once: names are turned into codes, and then each row is set or refused.

use super::products::{CODES, levels};
use crate::{
    json::{Fields, Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{access, input},
        parameters::Parameters,
    },
    text::admits,
    zone::{LEVELS, ProductPath, Project, Zone},
};

const NAMES: [&str; LEVELS] =
    ["ProductName", "SubProductName", "BillingItemName", "SubBillingItemName"];
const ROW_FIELDS: &[&str] = &[CODES[0], CODES[1], CODES[2], CODES[3], "QuotaValue", "QuotaKey"];

pub const ACTIONS: &[Action] = &[
    Action::open("CheckProjectQuotas", &["ProjectId", "QuotaSet"], check),
    Action::open("BatchAddProjectQuota", &["ProjectId", "QuotaSet"], import),
];

struct Row {
    codes: Vec<String>,
    key: String,
    limit: i64,
}

/// Answers each row in the order in which it was asked.
fn check(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let project = access::project(context.zone, parameters)?;
    let mut verdicts = Vec::new();
    for item in parameters.optional_objects("QuotaSet", &NAMES)?.unwrap_or_default() {
        verdicts.push(verdict(context.zone, project, levels(&item, NAMES)?));
    }
    Ok(fields! { "QuotaSet": Json::objects(verdicts) })
}

fn verdict(zone: &Zone, project: &Project, names: Vec<String>) -> Fields {
    let path = ProductPath::from_names(&names);
    let path = path.as_ref();
    let limit = path.and_then(|path| project.quota(path)).map(|quota| quota.limit);
    let used = path.map_or(0, |path| zone.used(project, path));
    let mut verdict = fields! {
        "Success": path.is_some(),
        "Error": if path.is_some() { "" } else { "No product has these names." },
        "Exists": limit.is_some(),
        "QuotaKey": path.map(ProductPath::key).unwrap_or_default(),
        "QuotaValue": limit.unwrap_or(0).to_string(),
        "QuotaUsed": used.to_string(),
        "QuotaLeft": limit.unwrap_or(0).saturating_sub(used).max(0).to_string(),
    };
    verdict.extend(by_level(NAMES, names));
    verdict.extend(by_level(CODES, path.map(ProductPath::codes).unwrap_or_default()));
    verdict
}

fn import(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    let listed = input::not_empty("QuotaSet", parameters.objects("QuotaSet", ROW_FIELDS)?)?;
    let rows: Vec<Row> = listed.iter().map(read_row).collect::<Result<_, _>>()?;
    let (mut added, mut updated, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    for row in rows {
        let project = &context.zone.projects[position];
        let path = ProductPath::from_codes(&row.codes).filter(|path| {
            admits(&row.key, &path.key()) && row.limit >= context.zone.used(project, path)
        });
        let Some(path) = path else {
            failed.push(echo(row));
            continue;
        };
        let list = if project.quota(&path).is_some() { &mut updated } else { &mut added };
        let (key, limit) = (path.key(), row.limit);
        context.zone.projects[position].set_limit(path, limit, context.now);
        list.push(echo(Row { key, ..row }));
    }
    // The two flags speak only for their own lists, so they are true beside an `ErrorList`.
    Ok(fields! {
        "AddList": Json::objects(added),
        "AddSuccess": true,
        "UpdateList": Json::objects(updated),
        "UpdateSuccess": true,
        "ErrorList": Json::objects(failed),
    })
}

fn read_row(item: &Parameters<'_>) -> Result<Row, Refusal> {
    Ok(Row {
        codes: levels(item, CODES)?,
        key: item.text("QuotaKey")?,
        limit: item.required("QuotaValue")?,
    })
}

fn echo(row: Row) -> Fields {
    let mut echo = by_level(CODES, row.codes);
    echo.extend(fields! { "QuotaKey": row.key, "QuotaValue": row.limit });
    echo
}

fn by_level(
    names: [&'static str; LEVELS],
    values: impl IntoIterator<Item = impl Into<Json>>,
) -> Fields {
    names.into_iter().zip(values).map(|(name, value)| (name.into(), value.into())).collect()
}
