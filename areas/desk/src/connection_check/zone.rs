//! The check of an enterprise zone, with its first project and its first directory.

use cloud::{Access, projects::Group, tencent::enterprise::Enterprise};
use connections::Ability::*;

use super::checker::Checker;

pub(super) async fn check(check: &mut Checker, access: Access) {
    check.plan(
        &[ListProjects, ListDirectories, ListResources, ListMembers, ListQuotas, ListApplications],
        &[],
    );
    let zone = &Enterprise::new(access);
    let projects = check.read(ListProjects, zone.projects("")).await.unwrap_or_default();
    let directories = check.read(ListDirectories, zone.directories()).await.unwrap_or_default();
    check.at_full_rate(ListResources, 20, || zone.regions()).await;
    check.read(ListResources, zone.movable_projects()).await;
    check.read(ListQuotas, zone.product_choices(&[])).await;

    if let Some(project) = projects.first() {
        let id = project.id.as_str();
        check.read(ListProjects, zone.is_name_taken(&project.name)).await;
        check.read(ListResources, zone.may(id, "MoveProjectResource")).await;
        check.read(ListApplications, zone.applications(id)).await;
        Box::pin(check_contents(check, zone, Group::Project(id))).await;
    }
    if let Some(directory) = directories.first() {
        check.read(ListDirectories, zone.directory_projects(&directory.id)).await;
        Box::pin(check_contents(check, zone, Group::Directory(&directory.id))).await;
    }
}

async fn check_contents(check: &mut Checker, zone: &Enterprise, group: Group<'_>) {
    check.read(ListResources, zone.resources(group, "", "")).await;
    let members = check.read(ListMembers, zone.members(group)).await.unwrap_or_default();
    check.read(ListMembers, zone.non_members(group)).await;
    check.read(ListMembers, zone.policies(group)).await;
    let quotas = check.read(ListQuotas, zone.quotas(group)).await.unwrap_or_default();
    let Group::Project(id) = group else { return };
    if let Some(member) = members.first() {
        check.read(ListMembers, zone.member_policies(id, member.uin)).await;
    }
    if let Some(quota) = quotas.first() {
        check.knock(ListQuotas, zone.check_quotas(id, std::slice::from_ref(&quota.levels))).await;
    }
}
