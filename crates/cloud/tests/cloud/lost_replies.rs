//! Every write is sent once when its reply is lost. One declared as a read would be sent again.

use cloud::{projects::Group, tencent::public_projects::PublicProjects};

use crate::{harness::*, zone::*};

#[tokio::test]
async fn no_change_to_a_project_or_its_resources_is_resent() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    let held = zone.resources(Group::Project(ANALYTICS), "", "").await.unwrap();
    vendor.lose_reply("CreateProject", zone.create_project("New", "")).await;
    vendor.lose_reply("ModifyProjectName", zone.edit_project(SPARE, "Other", "")).await;
    for (action, from, to) in [
        ("MoveProjectResource", Some(ANALYTICS), Some(SPARE)),
        ("DeleteProjectResource", Some(SPARE), None),
        ("AddProjectResource", None, Some(ANALYTICS)),
    ] {
        vendor.lose_reply(action, zone.move_resources(from, to, &held)).await;
    }
    vendor.lose_reply("DeleteProject", zone.delete_project(SPARE)).await;
}

#[tokio::test]
async fn no_change_to_members_is_resent() {
    let vendor = Vendor::start().await;
    let (zone, uins) = (vendor.zone(), [person("night-shift")]);
    for (group, policy, noun, removal) in [
        (Group::Project(SPARE), "ReadOnly", "Project", "RemoveProjectMember"),
        (Group::Directory(RETAIL), "DirectoryAdmin", "Organization", "DeleteOrganizationMembers"),
    ] {
        let policies = owned([policy]);
        vendor
            .lose_reply(
                &format!("Add{noun}MemberPolicy"),
                zone.add_members(group, &uins, &policies),
            )
            .await;
        vendor
            .lose_reply(
                &format!("Modify{noun}MemberPolicy"),
                zone.set_policies(group, uins[0], &policies),
            )
            .await;
        vendor.lose_reply(removal, zone.remove_members(group, &uins)).await;
    }
}

#[tokio::test]
async fn no_change_to_a_zones_quotas_is_resent() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    vendor
        .lose_reply("AddProjectQuota", zone.add_quota(SPARE, &owned(["p_clb", "", "", ""]), 1))
        .await;
    let quotas = zone.quotas(Group::Project(SPARE)).await.unwrap();
    vendor.lose_reply("ModifyProjectQuota", zone.set_quota(&quotas[0], 2)).await;
    vendor.lose_reply("ApplyProjectQuota", zone.apply(&quotas[0], 3, "More")).await;
    vendor.lose_reply("DeleteProjectQuota", zone.delete_quotas(SPARE, &quotas)).await;
    let checked = zone.check_quotas(SPARE, &[owned(["Cloud Load Balancer", "", "", ""])]).await;
    let rows = each(checked, |quota| (quota, 4));
    vendor.lose_reply("BatchAddProjectQuota", zone.import_quotas(SPARE, &rows)).await;
}

#[tokio::test]
async fn no_change_to_directories_is_resent() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    vendor.lose_reply("AddOrganization", zone.add_directory(None, "New")).await;
    vendor.lose_reply("ModifyOrganization", zone.rename_directory(ARCHIVE, "Old")).await;
    vendor
        .lose_reply("ModifyOrganizationProjects", zone.file_projects(RETAIL, &owned([SPARE])))
        .await;
    vendor.lose_reply("DeleteOrganization", zone.delete_directory(ARCHIVE)).await;
}

#[tokio::test]
async fn no_change_to_a_public_project_is_resent() {
    let vendor = Vendor::start().await;
    let access = vendor.client().access();
    for (api, name, disabling, enabling) in [
        (PublicProjects::new(access.clone()), "First", "UpdateProject", "UpdateProject"),
        (PublicProjects::legacy(access), "Second", "StopProject", "StartProject"),
    ] {
        vendor.lose_reply("AddProject", api.create_project(name, "")).await;
        let id = api.projects().await.unwrap().pop().unwrap().id;
        vendor.lose_reply("UpdateProject", api.edit_project(&id, name, "Edited")).await;
        vendor.lose_reply(disabling, api.set_disabled(&id, true)).await;
        vendor.lose_reply(enabling, api.set_disabled(&id, false)).await;
    }
}

#[tokio::test]
async fn no_change_at_kingsoft_is_resent() {
    let vendor = Vendor::start().await;
    let kingsoft = vendor.kingsoft();
    vendor.lose_reply("CreateTag", kingsoft.create_tag("owner", "ann")).await;
    let tags = kingsoft.tags("owner").await.unwrap();
    let ids = [tags[0].id.clone()];
    vendor
        .lose_reply("ReplaceResourcesTags", kingsoft.replace_tags("kec", "kec-new-1", &ids))
        .await;
    vendor.lose_reply("DetachResourceTags", kingsoft.detach_tags("kec", "kec-new-1", &ids)).await;
    vendor.lose_reply("DeleteTag", kingsoft.delete_tags(&tags)).await;
    let quota = kingsoft.quotas("RM").await.unwrap().remove(0);
    vendor.lose_reply("CreateQuotaApplication", kingsoft.apply(&quota, Some(30), "More")).await;
}
