//! A project's members.

use crate::{
    json::{Fields, Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::{
            access, input,
            membership::{self, PROJECT, policy_row},
        },
        parameters::Parameters,
    },
    text::mentions,
    zone::{Member, PEOPLE, PROJECT_POLICIES, Person, Policy},
};

const LISTING: &[&str] = &["ProjectId", "PageNumber", "PageSize", "Filter"];
/// A user's second id is its UIN's last digits here.
const UID_MODULUS: i64 = 1_000_000;

pub const ACTIONS: &[Action] = &[
    Action::open("DescribeProjectMembers", LISTING, list_members),
    Action::open("DescribeProjectNonMembers", LISTING, list_others),
    Action::open("DescribeProjectPolicies", LISTING, list_policies),
    Action::open(
        "DescribeProjectMemberPolicies",
        &["ProjectId", "AccountUin", "Filter"],
        list_held,
    ),
    Action::open("AddProjectMemberPolicy", &["ProjectId", "Uins", "PolicyNames"], add),
    Action::open("ModifyProjectMemberPolicy", &["ProjectId", "AccountUin", "PolicyNames"], modify),
    Action::open("RemoveProjectMember", &["ProjectId", "Uins"], remove),
];

fn list_members(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    list_people(context, parameters, true)
}

fn list_others(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    list_people(context, parameters, false)
}

fn list_people(context: &Context<'_>, parameters: &Parameters<'_>, are_members: bool) -> Outcome {
    let members = &access::project(context.zone, parameters)?.members;
    let mut people = membership::people_matching(&input::filter(parameters, &["Keyword"])?)?;
    people.retain(|person| members.get(person.uin).is_some() == are_members);
    let rows = people.into_iter().map(|person| person_row(person, members.get(person.uin)));
    input::page(context, parameters, "MemberSet", rows)
}

fn list_policies(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    access::project(context.zone, parameters)?;
    input::page(context, parameters, "PolicySet", policies_matching(parameters)?.map(policy_row))
}

fn list_held(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let project = access::project(context.zone, parameters)?;
    let uin = parameters.required_unsigned("AccountUin")?;
    if !PEOPLE.iter().any(|person| person.uin == uin) {
        return Err(Refusal::new("ResourceNotFound", format!("There is no user {uin}.")));
    }
    let member = project.members.get(uin);
    let (held, others): (Vec<_>, Vec<_>) = policies_matching(parameters)?
        .partition(|policy| member.is_some_and(|member| member.policies.contains(policy)));
    Ok(fields! {
        "OwnedPolicies": Json::objects(held.into_iter().map(policy_row)),
        "Policies": Json::objects(others.into_iter().map(policy_row)),
    })
}

fn add(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    PROJECT.grant(&mut context.zone.projects[position].members, parameters, context.now)
}

fn modify(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    let names = PROJECT.replace(&mut context.zone.projects[position].members, parameters)?;
    Ok(fields! { "PolicyNames": names })
}

fn remove(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let position = access::project_to_change(context, parameters)?;
    membership::remove(&mut context.zone.projects[position].members, parameters)
}

fn policies_matching(
    parameters: &Parameters<'_>,
) -> Result<impl Iterator<Item = &'static Policy>, Refusal> {
    let keyword = input::filter(parameters, &["Keyword"])?.text("Keyword")?;
    Ok(PROJECT_POLICIES.iter().filter(move |policy| mentions(&keyword, &[policy.name])))
}

fn person_row(person: &Person, member: Option<&Member>) -> Fields {
    fields! {
        "Uin": person.uin,
        "Uid": person.uin % UID_MODULUS,
        "Name": person.name,
        "Policies": member.map(|member| Json::objects(member.policies.iter().copied().map(policy_row))),
    }
}
