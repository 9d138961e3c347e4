//! Projects themselves, and who may change which.

use super::SERVICE;
use crate::{
    json::{Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{access, input, rows},
        parameters::Parameters,
    },
    text::mentions,
    zone::{ADMINISTRATOR, Placement, Project, Zone},
};

const APP_ID: i64 = 1_250_000_001;
/// How the names of the actions that change nothing begin.
const READS: &[&str] = &["Describe", "Check", "ProjectNameExists"];

pub const ACTIONS: &[Action] = &[
    Action::open("DescribeProjects", &["PageNumber", "PageSize", "Filter", "MemberUin"], list),
    Action::open("ProjectNameExists", &["ProjectName"], name_exists),
    Action::open("CreateProject", &["ProjectName", "Organization", "ProjectDescription"], create),
    Action::open("ModifyProjectName", &["ProjectId", "ProjectName", "ProjectDescription"], rename),
    Action::open("DeleteProject", &["ProjectId"], delete),
    Action::open("CheckActionPermission", &["CheckAction", "ProjectId"], check_permission),
    Action::open("DescribeResourceAdminProjects", &[], list_changeable),
];

fn list(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let filter = input::filter(parameters, &["Keyword", "Type"])?;
    // The vendor does not say what its kinds of match are.
    filter.unsigned("Type")?;
    let (keyword, member) = (filter.text("Keyword")?, input::member_uin(parameters)?);
    let row = |project: &Project| {
        let mut row = rows::project(context.zone, project);
        row.extend(fields! {
            "Organization": rows::directory_name(context.zone, project),
            "ProjectDescription": project.description.clone(),
            "Uin": ADMINISTRATOR.uin.to_string(),
            "AppId": APP_ID,
        });
        row
    };
    let projects = context.zone.projects.iter().filter(|project| {
        mentions(&keyword, &[&project.id, &project.name])
            && member.is_none_or(|uin| project.members.get(uin).is_some())
    });
    input::page(context, parameters, "ProjectSet", projects.map(row))
}

fn name_exists(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let name = input::filled(parameters, "ProjectName")?;
    Ok(fields! { "Exist": context.zone.projects.iter().any(|project| project.name == name) })
}

fn create(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    access::require_administrator(context)?;
    let name = free_name(context.zone, parameters, None)?;
    let (description, created) = (parameters.text("ProjectDescription")?, access::stamp(context));
    let directory_id = chosen_directory(context.zone, &parameters.text("Organization")?)?;
    let project = context.zone.add_project(name, description, created);
    project.placement =
        directory_id.map(|directory_id| Placement { directory_id, placed: created });
    Ok(fields! { "ProjectId": project.id.clone() })
}

fn rename(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    let name = free_name(context.zone, parameters, Some(position))?;
    let project = &mut context.zone.projects[position];
    if let Some(description) = parameters.optional("ProjectDescription")? {
        project.description = description;
    }
    project.name = name;
    Ok(fields! { "ProjectId": project.id.clone() })
}

fn delete(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    let project = &context.zone.projects[position];
    if context.zone.resources_of(project).next().is_some() {
        return Err(Refusal::new(
            "FailedOperation.ProjectResourceNotEmpty",
            "The project still has resources.",
        ));
    }
    if !project.quotas.is_empty() {
        return Err(Refusal::new(
            "FailedOperation.ProjectQuotaNotEmpty",
            "The project still has quotas.",
        ));
    }
    Ok(fields! { "ProjectId": context.zone.projects.remove(position).id })
}

/// The answer is in whether this call itself is refused.
fn check_permission(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let name = input::filled(parameters, "CheckAction")?;
    if !SERVICE.actions.iter().copied().flatten().any(|action| action.name == name) {
        return Err(input::invalid(format!("tpo has no action {name}.")));
    }
    access::project(context.zone, parameters)?;
    if name == "CreateProject" {
        access::require_administrator(context)?;
    } else if !READS.iter().any(|start| name.starts_with(start)) {
        access::project_to_change(context, parameters)?;
    }
    Ok(Vec::new())
}

fn list_changeable(context: &mut Context<'_>, _: &Parameters<'_>) -> Outcome {
    let row = |project: &Project| {
        fields! {
            "ProjectId": project.id.clone(),
            "ProjectName": project.name.clone(),
            "Organization": rows::directory_name(context.zone, project),
        }
    };
    let projects =
        context.zone.projects.iter().filter(|project| access::may_change(context, project));
    let rows: Vec<_> = projects.map(row).collect();
    Ok(fields! {
        "TotalCount": i64::try_from(rows.len()).unwrap_or(i64::MAX),
        "ProjectSet": Json::objects(rows),
    })
}

/// A project that is being renamed may keep the name that it has.
fn free_name(
    zone: &Zone,
    parameters: &Parameters<'_>,
    renamed: Option<usize>,
) -> Result<String, Refusal> {
    let name = input::short_name(parameters, "ProjectName", "InvalidParameter.ProjectNameTooLong")?;
    let holder = zone.projects.iter().position(|project| project.name == name);
    if holder.is_some() && holder != renamed {
        return Err(Refusal::new("ResourceInUse", "Another project has this name."));
    }
    Ok(name)
}

/// The vendor's example could be a directory's id or its name, so either will do.
fn chosen_directory(zone: &Zone, choice: &str) -> Result<Option<String>, Refusal> {
    if choice.is_empty() {
        return Ok(None);
    }
    let named = || zone.directories.iter().find(|directory| directory.name == choice);
    let directory = zone.directory(choice).or_else(named);
    Ok(Some(directory.ok_or_else(|| access::no_directory(choice))?.id.clone()))
}
