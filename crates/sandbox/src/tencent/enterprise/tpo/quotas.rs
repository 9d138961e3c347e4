//! A project's quotas, one at a time.

use super::products::{CODES, check_status, levels};
use crate::{
    form::whole_number,
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{access, input, rows},
        parameters::Parameters,
    },
    text::{admits, mentions},
    zone::{LEVELS, ProductPath, Project, Quota, Zone},
};

const LIMITS: [&str; LEVELS] =
    ["ProductQuota", "SubProductQuota", "BillingItemQuota", "SubBillingItemQuota"];

pub const ACTIONS: &[Action] = &[
    Action::open(
        "DescribeProjectQuotas",
        &["ProjectId", "PageNumber", "PageSize", "Filter", "Status"],
        list,
    ),
    Action::open(
        "AddProjectQuota",
        &[
            "ProjectId",
            CODES[0],
            CODES[1],
            CODES[2],
            CODES[3],
            LIMITS[0],
            LIMITS[1],
            LIMITS[2],
            LIMITS[3],
        ],
        add,
    ),
    Action::open(
        "ModifyProjectQuota",
        &["ProjectId", "ProductCode", "QuotaKey", "QuotaValue"],
        modify,
    ),
    Action::open("DeleteProjectQuota", &["ProjectId", "ResourceList"], delete),
];

/// The quota that `ProductCode` and `QuotaKey` name.
pub fn existing<'a>(
    project: &'a Project,
    parameters: &Parameters<'_>,
) -> Result<&'a Quota, Refusal> {
    let (code, key) =
        (input::filled(parameters, "ProductCode")?, input::filled(parameters, "QuotaKey")?);
    let path = ProductPath::from_key(&key).filter(|path| path.product().code == code);
    path.and_then(|path| project.quota(&path))
        .ok_or_else(|| input::invalid(format!("The project has no quota {key} for {code}.")))
}

pub fn check_covers_use(
    zone: &Zone,
    project: &Project,
    path: &ProductPath,
    limit: i64,
) -> Result<(), Refusal> {
    let used = zone.used(project, path);
    if limit < used {
        return Err(Refusal::new(
            "InvalidParameter.UsedQuotaNotEnough",
            format!("{used} are in use already."),
        ));
    }
    Ok(())
}

fn list(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let project = access::project(context.zone, parameters)?;
    check_status(parameters)?;
    let filter =
        parameters.object("Filter", &[CODES[0], CODES[1], CODES[2], CODES[3], "Keyword"])?;
    let (codes, keyword) = match filter {
        Some(filter) => (levels(&filter, CODES)?, filter.text("Keyword")?),
        None => Default::default(),
    };
    let quotas = project.quotas.iter().filter(|quota| {
        codes.iter().zip(quota.path.codes()).all(|(wanted, actual)| admits(wanted, actual))
            && mentions(&keyword, &[&quota.path.name()])
    });
    let rows = quotas.map(|quota| rows::quota(context.zone, project, quota));
    input::page(context, parameters, "QuotaSet", rows)
}

/// The deepest level named needs a limit. At the others, as in the vendor's example, 0 sets none.
fn add(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    let (project, codes) = (&context.zone.projects[position], levels(parameters, CODES)?);
    let unknown = || invalid_quota("The codes name no product.");
    let deepest = ProductPath::from_codes(&codes).ok_or_else(unknown)?.depth();
    let mut additions = Vec::new();
    for (depth, name) in (1..).zip(LIMITS) {
        let limit = match parameters.unsigned(name)? {
            None if depth == deepest => return Err(invalid_quota(format!("{name} is needed."))),
            Some(1..) if depth > deepest => {
                return Err(invalid_quota(format!("{name} lacks its code.")));
            }
            Some(limit) if limit > 0 || depth == deepest => limit,
            _ => continue,
        };
        let path = ProductPath::from_codes(&codes[..depth]).ok_or_else(unknown)?;
        if project.quota(&path).is_some() {
            return Err(invalid_quota(format!("The project has a quota for {}.", path.name())));
        }
        check_covers_use(context.zone, project, &path, limit)
            .map_err(|refusal| invalid_quota(refusal.message))?;
        additions.push((path, limit));
    }
    for (path, limit) in additions {
        context.zone.projects[position].set_limit(path, limit, context.now);
    }
    Ok(Vec::new())
}

fn modify(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    let project = &context.zone.projects[position];
    let limit = whole_number(&input::filled(parameters, "QuotaValue")?)
        .ok_or_else(|| input::invalid("QuotaValue is a whole number."))?;
    let path = existing(project, parameters)?.path.clone();
    check_covers_use(context.zone, project, &path, limit)?;
    context.zone.projects[position].set_limit(path, limit, context.now);
    Ok(Vec::new())
}

fn delete(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    let project = &mut context.zone.projects[position];
    let listed = parameters.objects("ResourceList", &["ProductCode", "QuotaKey"])?;
    let mut paths = Vec::new();
    for item in input::not_empty("ResourceList", listed)? {
        paths.push(existing(project, &item)?.path.clone());
    }
    project.quotas.retain(|quota| !paths.contains(&quota.path));
    Ok(Vec::new())
}

fn invalid_quota(message: impl Into<String>) -> Refusal {
    Refusal::new("InvalidParameter.InvalidProjectQuota", message)
}
