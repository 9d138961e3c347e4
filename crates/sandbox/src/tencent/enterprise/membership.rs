//! Members and their policies, which work alike in a project and in a directory.

use jiff::Timestamp;
use serde::de::DeserializeOwned;

use super::input::not_empty;
use crate::{
    json::{Fields, Json, fields},
    tencent::{
        action::{Outcome, Refusal},
        parameters::Parameters,
    },
    text::mentions,
    zone::{DIRECTORY_POLICIES, Members, PEOPLE, PROJECT_POLICIES, Person, Policy},
};

/// The vendor states no limit. A reply has a row for every pair, so there must be one.
const MAX_BATCH: usize = 200;

pub struct Scope {
    policies: &'static [Policy],
    explains_failures: bool,
}

pub const PROJECT: Scope = Scope { policies: PROJECT_POLICIES, explains_failures: true };
pub const DIRECTORY: Scope = Scope { policies: DIRECTORY_POLICIES, explains_failures: false };

impl Scope {
    /// Each pair of a person and a policy succeeds or fails on its own.
    pub fn grant(
        &self,
        members: &mut Members,
        parameters: &Parameters<'_>,
        now: Timestamp,
    ) -> Outcome {
        let (uins, names) = (uins(parameters)?, policy_names(parameters)?);
        let (mut successful, mut failed) = (Vec::new(), Vec::new());
        for (uin, name) in uins.iter().flat_map(|&uin| names.iter().map(move |name| (uin, name))) {
            let granted = self.grantable(uin, name).map(|policy| members.grant(uin, policy, now));
            let mut row = fields! { "Uin": uin, "PolicyName": name.clone() };
            if self.explains_failures {
                row.extend(fields! { "Detail": granted.err() });
            }
            if granted.is_ok() { successful.push(row) } else { failed.push(row) }
        }
        Ok(
            fields! { "SuccessfulUins": Json::objects(successful), "FailedUins": Json::objects(failed) },
        )
    }

    /// The member ends with these policies and no others. Returns their names.
    pub fn replace(
        &self,
        members: &mut Members,
        parameters: &Parameters<'_>,
    ) -> Result<Json, Refusal> {
        let (uin, names) = (parameters.required_unsigned("AccountUin")?, policy_names(parameters)?);
        if let Some(name) = names.iter().find(|name| self.policy(name).is_none()) {
            return Err(Refusal::invalid_value(format!("There is no policy {name}.")));
        }
        let member = members
            .get_mut(uin)
            .ok_or_else(|| Refusal::new("ResourceNotFound", format!("{uin} is not a member.")))?;
        member.policies = self
            .policies
            .iter()
            .filter(|policy| names.iter().any(|name| name == policy.name))
            .collect();
        Ok(Json::list(member.policies.iter().map(|policy| policy.name)))
    }

    fn grantable(&self, uin: i64, name: &str) -> Result<&'static Policy, &'static str> {
        match PEOPLE.iter().find(|person| person.uin == uin) {
            None => Err("The account does not exist."),
            Some(person) if person.suspended => Err("The account is suspended."),
            Some(_) => self.policy(name).ok_or("The policy does not exist."),
        }
    }

    fn policy(&self, name: &str) -> Option<&'static Policy> {
        self.policies.iter().find(|policy| policy.name == name)
    }
}

/// The reply leaves out those who were no members.
pub fn remove(members: &mut Members, parameters: &Parameters<'_>) -> Outcome {
    let mut uins = uins(parameters)?;
    uins.retain(|&uin| members.remove(uin));
    Ok(fields! { "Uins": Json::list(uins) })
}

pub fn people_matching(filter: &Parameters<'_>) -> Result<Vec<&'static Person>, Refusal> {
    let keyword = filter.text("Keyword")?;
    Ok(PEOPLE
        .iter()
        .filter(|person| mentions(&keyword, &[person.name, &person.uin.to_string()]))
        .collect())
}

pub fn policy_row(policy: &Policy) -> Fields {
    fields! { "PolicyId": policy.id, "PolicyName": policy.name, "Description": policy.description }
}

fn uins(parameters: &Parameters<'_>) -> Result<Vec<i64>, Refusal> {
    let uins: Vec<i64> = batch(parameters, "Uins")?;
    if uins.iter().any(|uin| *uin < 0) {
        return Err(Refusal::new("InvalidParameter", "Uins has the wrong type."));
    }
    Ok(uins)
}

fn policy_names(parameters: &Parameters<'_>) -> Result<Vec<String>, Refusal> {
    batch(parameters, "PolicyNames")
}

fn batch<T: DeserializeOwned>(parameters: &Parameters<'_>, name: &str) -> Result<Vec<T>, Refusal> {
    let items: Vec<T> = parameters.required(name)?;
    if items.len() > MAX_BATCH {
        return Err(Refusal::invalid_value(format!("{name} holds at most {MAX_BATCH} items.")));
    }
    not_empty(name, items)
}
