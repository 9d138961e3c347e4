//! Who has access to a project or a directory, and by which policies.

use std::collections::BTreeSet;

use access::prelude::*;
use platform::Marked;
use workflow::changes::{Report, chosen, listed};

use super::{Located, Member, Place, Policy};
use crate::{ResourceDesk, ResourceProblem};

/// All that its form can change.
pub fn marked_member(member: &Member) -> impl Marked + use<> {
    format!("{:?}", BTreeSet::from_iter(&member.policies))
}

impl ResourceDesk {
    pub async fn members(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
    ) -> Result<Vec<Member>> {
        Ok(self.zone(actor, connection).await?.1.members(place.group()).await?)
    }

    /// The people who could be added, and the policies that they could be given.
    pub async fn member_choices(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
    ) -> Result<(Vec<Member>, Vec<Policy>)> {
        actor.require(Permission::ManageMembers)?;
        let (_, zone) = self.zone(actor, connection).await?;
        Ok(tokio::try_join!(zone.non_members(place.group()), zone.policies(place.group()))?)
    }

    /// A member, and every policy that they hold or could hold.
    pub async fn member(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
        uin: Uin,
    ) -> Result<(Member, Vec<Policy>)> {
        actor.require(Permission::ManageMembers)?;
        member(&self.locate(actor, connection, place.clone()).await?, uin).await
    }

    pub async fn chosen_members(
        &self,
        actor: &Actor,
        connection: &str,
        place: &Place,
        uins: &[String],
    ) -> Result<Vec<Member>> {
        chosen("ids", uins, self.members(actor, connection, place).await?, uin_of)
    }

    pub async fn add_members(
        &self,
        actor: &Actor,
        connection: &str,
        place: Place,
        uins: &[String],
        policies: &[String],
    ) -> Result<Report> {
        let (people, offered) = self.member_choices(actor, connection, &place).await?;
        let found = self.locate(actor, connection, place).await?;
        let (people, policies) =
            match (chosen("people", uins, people, uin_of), chosen_policies(policies, offered)) {
                (Err(Error::Invalid(one)), Err(Error::Invalid(other))) => {
                    return Err(Error::Invalid([one, other].concat()));
                }
                (people, policies) => (people?, policies?),
            };
        let change = found
            .change(actor, Action::AddMembers)
            .of_items(items(&people))
            .in_parts(&policies)
            .after(listed(&policies));
        let uins: Vec<Uin> = people.iter().map(|one| one.uin).collect();
        self.workflow
            .send_change(change, async move {
                found.zone.add_members(found.place.group(), &uins, &policies).await
            })
            .await
    }

    /// Replaces all that the member holds.
    pub async fn set_policies(
        &self,
        actor: &Actor,
        connection: &str,
        place: Place,
        uin: Uin,
        policies: &[String],
    ) -> Result<Report> {
        actor.require(Permission::ManageMembers)?;
        let replace = async {
            let found = self.locate(actor, connection, place).await?;
            let (member, offered) = member(&found, uin).await?;
            actor.require_unchanged(&marked_member(&member))?;
            let policies = chosen_policies(policies, offered)?;
            let change = found.change(actor, Action::SetPolicies).before(listed(&member.policies));
            let change = change.after(listed(&policies)).of_items(items(&[member]));
            self.workflow
                .send_change(change, async move {
                    found.zone.set_policies(found.place.group(), uin, &policies).await
                })
                .await
        };
        self.workflow.in_turn(connection, &format!("member {uin}"), replace).await
    }

    pub async fn remove_members(
        &self,
        actor: &Actor,
        connection: &str,
        place: Place,
        uins: &[String],
    ) -> Result<Report> {
        actor.require(Permission::ManageMembers)?;
        let people = self.chosen_members(actor, connection, &place, uins).await?;
        let found = self.locate(actor, connection, place).await?;
        let change = found.change(actor, Action::RemoveMembers).of_items(items(&people));
        let uins: Vec<Uin> = people.iter().map(|one| one.uin).collect();
        self.workflow
            .send_change(change, async move {
                found.zone.remove_members(found.place.group(), &uins).await
            })
            .await
    }
}

pub async fn member(
    Located { zone, place, .. }: &Located,
    uin: Uin,
) -> Result<(Member, Vec<Policy>)> {
    let member = zone.members(place.group()).await?.into_iter().find(|one| one.uin == uin);
    let mut member = member.ok_or(Error::not_found(ResourceProblem::NoSuchMember))?;
    let mut policies = match place {
        Place::Project(id) => {
            let (held, others) = zone.member_policies(id, uin).await?;
            member.policies = held.iter().map(|policy| policy.name.clone()).collect();
            [held, others].concat()
        }
        Place::Directory(_) => zone.policies(place.group()).await?,
    };
    // One that is held but no longer on offer would be lost without anyone having unticked it.
    for name in &member.policies {
        if policies.iter().all(|policy| policy.name != *name) {
            policies.push(Policy { name: name.clone(), description: String::new() });
        }
    }
    Ok((member, policies))
}

fn chosen_policies(names: &[String], offered: Vec<Policy>) -> Result<Vec<String>> {
    chosen(
        "policies",
        names,
        offered.into_iter().map(|policy| policy.name).collect(),
        String::clone,
    )
}

fn uin_of(member: &Member) -> String {
    member.uin.to_string()
}

fn items(people: &[Member]) -> Vec<(String, String)> {
    let name = |one: &Member| if one.name.is_empty() { uin_of(one) } else { one.name.clone() };
    people.iter().map(|one| (uin_of(one), name(one))).collect()
}
