use cloud::{Rejected, projects::Group, tencent::enterprise::Enterprise};

use super::*;
use crate::harness::*;

/// `None` for someone who is no member.
async fn held(zone: &Enterprise, group: Group<'_>, name: &str) -> Option<Vec<String>> {
    let member = zone.members(group).await.unwrap().into_iter().find(|member| member.name == name);
    let others = each(zone.non_members(group).await, |other| other.uin);
    assert_eq!(others.contains(&person(name)), member.is_none());
    member.map(|member| member.policies)
}

#[tokio::test]
async fn members_are_added_given_other_policies_and_removed() {
    let vendor = Vendor::start().await;
    let (zone, uins) = (vendor.zone(), [person("finance-audit"), person("night-shift")]);
    for (group, policy, other) in GROUPS {
        let offered = each(zone.policies(group).await, |policy| policy.name);
        assert!(offered.contains(&policy.into()) && offered.contains(&other.into()));
        assert_eq!(held(&zone, group, "night-shift").await, None);

        assert_eq!(zone.add_members(group, &uins, &owned([policy])).await.unwrap().rejected, []);
        assert_eq!(zone.set_policies(group, uins[1], &owned([other])).await.unwrap().rejected, []);
        assert_eq!(held(&zone, group, "finance-audit").await.unwrap(), [policy]);
        assert_eq!(held(&zone, group, "night-shift").await.unwrap(), [other]);

        assert_eq!(zone.remove_members(group, &uins).await.unwrap().rejected, []);
        assert_eq!(held(&zone, group, "night-shift").await, None);
    }
}

#[tokio::test]
async fn a_members_policies_come_apart_from_the_others() {
    let vendor = Vendor::start().await;
    let (own, others) =
        vendor.zone().member_policies(STOREFRONT, person("web-deploy")).await.unwrap();
    assert_eq!(each(Ok(own), |policy| policy.name), ["ResourceManager", "ReadOnly"]);
    assert_eq!(
        each(Ok(others), |policy| [policy.name, policy.description]),
        [["ProjectAdmin", "Manages the project and its members"]]
    );
}

#[tokio::test]
async fn a_partly_failed_addition_names_each_person_and_policy() {
    let vendor = Vendor::start().await;
    let (zone, uins) = (vendor.zone(), [person("night-shift"), person("contractor")]);
    for (group, policy, _) in GROUPS {
        let receipt = zone.add_members(group, &uins, &owned([policy, "Invented"])).await.unwrap();
        let rejected = |uin: Uin, part: &str, reason: &str| Rejected {
            item: uin.to_string(),
            part: part.into(),
            // Only the service for projects says why.
            reason: Some(if matches!(group, Group::Project(_)) { reason } else { "" }.into()),
        };
        assert_eq!(
            receipt.rejected,
            [
                rejected(uins[0], "Invented", "The policy does not exist."),
                rejected(uins[1], policy, "The account is suspended."),
                rejected(uins[1], "Invented", "The account is suspended."),
            ]
        );
        assert_eq!(held(&zone, group, "night-shift").await.unwrap(), [policy]);
        assert_eq!(held(&zone, group, "contractor").await, None);
    }
}

#[tokio::test]
async fn someone_who_is_no_member_can_be_neither_changed_nor_removed() {
    let vendor = Vendor::start().await;
    let (zone, stranger) = (vendor.zone(), person("night-shift"));
    for (group, policy, _) in GROUPS {
        assert_eq!(
            refusal(zone.set_policies(group, stranger, &owned([policy])).await),
            "ResourceNotFound"
        );
        let receipt = zone.remove_members(group, &[person("ops-lead"), stranger]).await.unwrap();
        assert_eq!(each(Ok(receipt.rejected), |rejected| rejected.item), [stranger.to_string()]);
        assert_eq!(held(&zone, group, "ops-lead").await, None);
    }
}
