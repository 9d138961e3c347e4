//! A directory's members.

use super::LISTING;
use crate::{
    json::{Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{
            access, input,
            membership::{self, DIRECTORY, policy_row},
        },
        parameters::Parameters,
    },
    zone::{DIRECTORY_POLICIES, Members, Person, Policy, Zone},
};

pub const ACTIONS: &[Action] = &[
    Action::open("DescribeOrganizationMembers", LISTING, list_members),
    Action::open("DescribeOrganizationNonMembers", LISTING, list_others),
    Action::open(
        "DescribeOrganizationPoliciesTemplate",
        &["PageNumber", "PageSize"],
        list_policies,
    ),
    Action::open("AddOrganizationMemberPolicy", &["OrgId", "Uins", "PolicyNames"], add),
    Action::open("ModifyOrganizationMemberPolicy", &["OrgId", "AccountUin", "PolicyNames"], modify),
    Action::open("DeleteOrganizationMembers", &["OrgId", "Uins"], remove),
];

fn list_members(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let (members, people) = search(context.zone, parameters)?;
    let rows = people.into_iter().filter_map(|person| {
        let member = members.get(person.uin)?;
        Some(fields! {
            "Uin": person.uin,
            "Name": person.name,
            "OwnedPolicies": Json::objects(member.policies.iter().copied().map(policy_row)),
            "JoinTime": member.joined_at,
        })
    });
    input::page(context, parameters, "MemberSet", rows)
}

fn list_others(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let (members, people) = search(context.zone, parameters)?;
    let others = people.into_iter().filter(|person| members.get(person.uin).is_none());
    let rows = others.map(|person| fields! { "Uin": person.uin, "Name": person.name });
    input::page(context, parameters, "MemberSet", rows)
}

fn list_policies(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let row =
        |policy: &Policy| fields! { "PolicyName": policy.name, "Description": policy.description };
    input::page(context, parameters, "PolicySet", DIRECTORY_POLICIES.iter().map(row))
}

fn add(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let now = context.now;
    DIRECTORY.grant(&mut access::directory_to_change(context, parameters)?.members, parameters, now)
}

fn modify(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    DIRECTORY
        .replace(&mut access::directory_to_change(context, parameters)?.members, parameters)?;
    Ok(Vec::new())
}

fn remove(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    membership::remove(&mut access::directory_to_change(context, parameters)?.members, parameters)
}

/// The directory's members, and everyone whom the filter matches.
fn search<'a>(
    zone: &'a Zone,
    parameters: &Parameters<'_>,
) -> Result<(&'a Members, Vec<&'static Person>), Refusal> {
    let directory = access::directory(zone, &input::filled(parameters, "OrgId")?)?;
    let filter = input::filter(parameters, &["Keyword", "OrgIds"])?;
    // The filter's type is shared with the list of projects, and this half means nothing here.
    filter.optional::<Vec<String>>("OrgIds")?;
    Ok((&directory.members, membership::people_matching(&filter)?))
}
