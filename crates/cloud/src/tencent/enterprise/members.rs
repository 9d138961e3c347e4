use std::collections::BTreeSet;

use model::Uin;
use serde_json::json;

use super::{Enterprise, Twins, all_pages};
use crate::{
    Keys, Receipt, Rejected, Result,
    projects::{Group, Member, Policy},
    record::{Decoded, Record},
    transport::Action,
};

const MEMBERS: Twins = Twins {
    project: Action::read("DescribeProjectMembers", 20),
    directory: Action::read("DescribeOrganizationMembers", 20),
};
const NON_MEMBERS: Twins = Twins {
    project: Action::read("DescribeProjectNonMembers", 20),
    directory: Action::read("DescribeOrganizationNonMembers", 20),
};
const ADD: Twins = Twins {
    project: Action::write("AddProjectMemberPolicy", 20),
    directory: Action::write("AddOrganizationMemberPolicy", 20),
};
const SET_POLICIES: Twins = Twins {
    project: Action::write("ModifyProjectMemberPolicy", 20),
    directory: Action::write("ModifyOrganizationMemberPolicy", 20),
};
const REMOVE: Twins = Twins {
    project: Action::write("RemoveProjectMember", 20),
    directory: Action::write("DeleteOrganizationMembers", 20),
};
const PROJECT_POLICIES: Action = Action::read("DescribeProjectPolicies", 20);
const DIRECTORY_POLICIES: Action = Action::read("DescribeOrganizationPoliciesTemplate", 20);
const MEMBER_POLICIES: Action = Action::read("DescribeProjectMemberPolicies", 20);

impl Enterprise {
    pub async fn members(&self, group: Group<'_>) -> Result<Vec<Member>> {
        let (client, action, parameters) = self.for_group(group, MEMBERS);
        all_pages(client, action, parameters, "MemberSet", member).await
    }

    pub async fn non_members(&self, group: Group<'_>) -> Result<Vec<Member>> {
        let (client, action, parameters) = self.for_group(group, NON_MEMBERS);
        all_pages(client, action, parameters, "MemberSet", member).await
    }

    /// Those that a member can be given. They are the same for every directory.
    pub async fn policies(&self, group: Group<'_>) -> Result<Vec<Policy>> {
        let (client, action, parameters) = match group {
            Group::Project(id) => (&self.tpo, PROJECT_POLICIES, json!({ "ProjectId": id })),
            Group::Directory(_) => (&self.org, DIRECTORY_POLICIES, json!({})),
        };
        all_pages(client, action, parameters, "PolicySet", policy).await
    }

    /// The policies that a member holds, and the others.
    pub async fn member_policies(
        &self,
        project: &str,
        uin: Uin,
    ) -> Result<(Vec<Policy>, Vec<Policy>)> {
        let parameters = json!({ "ProjectId": project, "AccountUin": uin.number() });
        let reply = self.tpo.call(MEMBER_POLICIES, &parameters).await?;
        Ok((reply.rows("OwnedPolicies", policy)?, reply.rows("Policies", policy)?))
    }

    /// Each policy of each person succeeds or fails by itself.
    pub async fn add_members(
        &self,
        group: Group<'_>,
        uins: &[Uin],
        policies: &[String],
    ) -> Result<Receipt> {
        let (client, action, mut parameters) = self.for_group(group, ADD);
        parameters["Uins"] = uins.iter().map(|uin| uin.number()).collect();
        parameters["PolicyNames"] = policies.into();
        let reply = client.confirm(action, &parameters).await?;
        reply.receipt_for_batch(&["SuccessfulUins", "FailedUins"], |fields| {
            rejected_grants(fields, uins, policies, &client.access.keys)
        })
    }

    /// The member ends with these policies and no others.
    pub async fn set_policies(
        &self,
        group: Group<'_>,
        uin: Uin,
        policies: &[String],
    ) -> Result<Receipt> {
        let (client, action, mut parameters) = self.for_group(group, SET_POLICIES);
        parameters["AccountUin"] = uin.number().into();
        parameters["PolicyNames"] = policies.into();
        let receipt = client.confirm(action, &parameters).await?.receipt();
        let Group::Project(project) = group else { return Ok(receipt) };

        // For a project the document speaks of policies "to add", so it may take none away.
        let in_doubt = match self.member_policies(project, uin).await {
            Ok((held, _)) => {
                let held: BTreeSet<String> = held.into_iter().map(|policy| policy.name).collect();
                held.symmetric_difference(&policies.iter().cloned().collect()).cloned().collect()
            }
            Err(_) => vec![String::new()],
        };
        let unconfirmed = |part| Rejected { item: uin.to_string(), part, reason: None };
        Ok(Receipt { rejected: in_doubt.into_iter().map(unconfirmed).collect(), ..receipt })
    }

    pub async fn remove_members(&self, group: Group<'_>, uins: &[Uin]) -> Result<Receipt> {
        let (client, action, mut parameters) = self.for_group(group, REMOVE);
        parameters["Uins"] = uins.iter().map(|uin| uin.number()).collect();
        client.confirm(action, &parameters).await?.receipt_for_batch(&["Uins"], |fields| {
            let removed = fields.text_list("Uins")?;
            let rejected = |uin: String| Rejected::unless_done(&uin, removed.contains(&uin), false);
            Ok(uins.iter().map(Uin::to_string).filter_map(rejected).collect())
        })
    }
}

fn rejected_grants(
    reply: &Record,
    uins: &[Uin],
    policies: &[String],
    keys: &Keys,
) -> Decoded<Vec<Rejected>> {
    let (granted, failed) = (reply.list("SuccessfulUins")?, reply.list("FailedUins")?);
    // Without a policy, there is still the person to answer for.
    let parts = if policies.is_empty() { &[String::new()] } else { policies };
    let mut rejected = Vec::new();
    for &uin in uins {
        for part in parts {
            let is_about_it = |row: &&Record| {
                let named = row.text("PolicyName");
                row.uin("Uin") == Ok(uin) && (named.is_empty() || part.is_empty() || named == *part)
            };
            let failure = failed.iter().find(is_about_it);
            if failure.is_some() || !granted.iter().any(|row| is_about_it(&row)) {
                let reason = failure.map(|row| keys.quote(&row.text("Detail")));
                rejected.push(Rejected { item: uin.to_string(), part: part.clone(), reason });
            }
        }
    }
    Ok(rejected)
}

fn member(row: &Record) -> Decoded<Member> {
    let policies = row.list(if row.has("OwnedPolicies") { "OwnedPolicies" } else { "Policies" })?;
    let policies = policies.iter().map(|policy| policy.required_text("PolicyName"));
    Ok(Member {
        uin: row.uin("Uin")?,
        name: row.text("Name"),
        policies: policies.collect::<Decoded<_>>()?,
    })
}

fn policy(row: &Record) -> Decoded<Policy> {
    Ok(Policy { name: row.required_text("PolicyName")?, description: row.text("Description") })
}
