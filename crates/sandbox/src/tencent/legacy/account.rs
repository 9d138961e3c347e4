//! An account's balance and projects. The vendor spreads these actions over three hosts.

use super::{
    Action, codes,
    parameters::{Parameters, invalid},
};
use crate::{
    json::{Json, fields},
    public_projects::{Edit, Obstacle, PublicProject},
    tencent::{
        action::{Context, Outcome, Refusal},
        billing,
    },
    text::is_letter_or_digit,
};

pub const ACTIONS: &[Action] = &[
    Action { name: "DescribeAccountBalance", parameters: &[], handler: describe_account_balance },
    Action {
        name: "AddProject",
        parameters: &["projectName", "projectDesc"],
        handler: add_project,
    },
    Action { name: "DescribeProject", parameters: &["allList"], handler: describe_project },
    Action {
        name: "UpdateProject",
        parameters: &["projectId", "name", "info"],
        handler: update_project,
    },
    Action { name: "StopProject", parameters: &["projectId"], handler: stop_project },
    Action { name: "StartProject", parameters: &["projectId"], handler: start_project },
];

fn describe_account_balance(context: &mut Context<'_>, _: &Parameters) -> Outcome {
    Ok(fields! { "balanceInfo": billing::available_cents(context)? })
}

fn add_project(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let name = plain_name(parameters.required("projectName")?)?;
    let description = parameters.optional("projectDesc").unwrap_or_default().to_owned();
    let id = context.public_projects.add(context.role, name, description, context.now);
    Ok(fields! { "projectId": id.map_err(refusal)? })
}

fn describe_project(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let disabled_too = match parameters.optional("allList") {
        None | Some("" | "0") => false,
        Some("1") => true,
        Some(_) => return Err(invalid("allList is 0 or 1.")),
    };
    let creator = context.own_uin()?;
    // The document's table calls both ids strings, but its example shows numbers.
    let row = |project: &PublicProject| {
        fields! {
            "projectName": project.name.clone(),
            "projectId": project.id,
            "createTime": project.created_at,
            "creatorUin": creator,
            "projectInfo": project.description.clone(),
        }
    };
    let projects = context.public_projects.list(context.role, disabled_too);
    Ok(fields! { "data": Json::objects(projects.into_iter().map(row)) })
}

fn update_project(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let id = parameters.positive("projectId")?;
    let projects = context.public_projects.list(context.role, true);
    let project = projects.into_iter().find(|project| project.id == id);
    let project = project.ok_or_else(|| refusal(Obstacle::NoSuchProject))?;
    if project.disabled {
        return Err(Refusal::new(codes::PROJECT_DISABLED, "Enable the project first."));
    }
    // A name that came through the later API may break this one's rule, and can still be kept.
    let name = parameters.optional("name").filter(|name| *name != project.name);
    let name = name.map(plain_name).transpose()?;
    let description = parameters.optional("info").map(str::to_owned);
    apply(context, parameters, Edit { name, description, disabled: None })
}

fn stop_project(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    apply(context, parameters, Edit { disabled: Some(true), ..Edit::default() })
}

fn start_project(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    apply(context, parameters, Edit { disabled: Some(false), ..Edit::default() })
}

fn apply(context: &mut Context<'_>, parameters: &Parameters, edit: Edit) -> Outcome {
    let id = parameters.positive("projectId")?;
    context.public_projects.edit(context.role, id, edit).map_err(refusal)?;
    Ok(fields! { "data": Json::List(Vec::new()) })
}

fn plain_name(name: &str) -> Result<String, Refusal> {
    if !name.chars().all(is_letter_or_digit) {
        return Err(invalid("A name holds only Chinese or English letters and digits."));
    }
    Ok(name.to_owned())
}

fn refusal(obstacle: Obstacle) -> Refusal {
    let code = match obstacle {
        Obstacle::NoName => codes::NO_NAME,
        Obstacle::NameTaken => codes::NAME_TAKEN,
        Obstacle::TooMany => codes::TOO_MANY_PROJECTS,
        Obstacle::NoSuchProject => codes::NO_SUCH_PROJECT,
    };
    Refusal::new(code, obstacle.message())
}
