//! Directories themselves.

use crate::{
    json::{Fields, Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{access, input},
        parameters::Parameters,
    },
    text::mentions,
    zone::{Directory, Zone},
};

const ROOT: &str = "root";
const DEFAULT_LEVELS: usize = 3;
/// The vendor states no limit. This one keeps a reply within what JSON parsers will nest.
const MAX_LEVELS: usize = 50;

pub const ACTIONS: &[Action] = &[
    Action::open("DescribeOrganizations", &["Filter", "MemberUin"], describe),
    Action::open("AddOrganization", &["ParentId", "OrgName"], add),
    Action::open("ModifyOrganization", &["OrgId", "OrgName"], rename),
    Action::open("DeleteOrganization", &["OrgId"], delete),
];

struct Search {
    /// Counted from the top, wherever the search starts.
    levels: usize,
    keyword: String,
    member: Option<i64>,
}

impl Search {
    /// A directory is shown if it matches, or leads to one that does.
    fn among(&self, zone: &Zone, directories: Vec<&Directory>) -> Vec<Fields> {
        let within_reach = directories.into_iter().filter(|one| zone.level(one) <= self.levels);
        let shown = within_reach.filter_map(|directory| {
            let children = self.among(zone, zone.children(Some(&directory.id)));
            (self.matches(directory) || !children.is_empty()).then(|| row(directory, children))
        });
        shown.collect()
    }

    fn matches(&self, directory: &Directory) -> bool {
        mentions(&self.keyword, &[&directory.id, &directory.name])
            && self.member.is_none_or(|uin| directory.members.get(uin).is_some())
    }
}

fn describe(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let filter = input::filter(parameters, &["Level", "Keyword", "OrgId"])?;
    let levels = filter.optional("Level")?.unwrap_or(DEFAULT_LEVELS);
    if levels == 0 {
        return Err(Refusal::invalid_value("Level starts at 1."));
    }
    let search =
        Search { levels, keyword: filter.text("Keyword")?, member: input::member_uin(parameters)? };
    let tops = match filter.text("OrgId")?.as_str() {
        "" | ROOT => context.zone.children(None),
        id => vec![access::directory(context.zone, id)?],
    };
    Ok(fields! { "OrgSet": Json::objects(search.among(context.zone, tops)) })
}

fn add(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    access::require_administrator(context)?;
    let (name, created) = (name(parameters)?, access::stamp(context));
    let parent_id = Some(input::filled(parameters, "ParentId")?).filter(|id| id != ROOT);
    if let Some(id) = &parent_id
        && context.zone.level(access::directory(context.zone, id)?) >= MAX_LEVELS
    {
        return Err(Refusal::new(
            "LimitExceeded",
            format!("The tree has at most {MAX_LEVELS} levels."),
        ));
    }
    Ok(fields! { "OrgId": context.zone.add_directory(name, parent_id, created) })
}

fn rename(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let directory = access::directory_to_change(context, parameters)?;
    directory.name = name(parameters)?;
    Ok(fields! { "OrgId": directory.id.clone() })
}

/// The directories below it go too.
fn delete(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let id = access::directory_to_change(context, parameters)?.id.clone();
    let branch = context.zone.branch(&id);
    let mut placements =
        context.zone.projects.iter().filter_map(|project| project.placement.as_ref());
    if placements.any(|placement| branch.contains(&placement.directory_id)) {
        let message = "The directory, or one below it, still has projects.";
        return Err(Refusal::new("FailedOperation.OrganizationProjectNotEmpty", message));
    }
    context.zone.directories.retain(|directory| !branch.contains(&directory.id));
    Ok(fields! { "OrgId": id })
}

fn name(parameters: &Parameters<'_>) -> Result<String, Refusal> {
    input::short_name(parameters, "OrgName", "InvalidParameter.OrganizationNameTooLong")
}

fn row(directory: &Directory, children: Vec<Fields>) -> Fields {
    fields! {
        "Id": directory.number,
        "OrgId": directory.id.clone(),
        "OrgName": directory.name.clone(),
        "CreatorUin": directory.created.by.uin.to_string(),
        "Creator": directory.created.by.name,
        "CreateTime": directory.created.at,
        "Children": Json::objects(children),
    }
}
