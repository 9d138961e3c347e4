//! The fields that both services give for a project, a resource and a quota.

use crate::{
    json::{Fields, Json, fields},
    zone::{Project, Quota, Resource, Zone},
};

pub fn directory_name(zone: &Zone, project: &Project) -> String {
    let directory = project.directory_id().and_then(|id| zone.directory(id));
    directory.map(|directory| directory.name.clone()).unwrap_or_default()
}

pub fn project(zone: &Zone, project: &Project) -> Fields {
    let placed = project.placement.as_ref().map(|placement| placement.placed);
    fields! {
        "ProjectId": project.id.clone(),
        "ProjectName": project.name.clone(),
        "Creator": project.created.by.name,
        "CreatorUin": project.created.by.uin,
        "CreateTime": project.created.at,
        "OrgId": project.directory_id().unwrap_or_default().to_owned(),
        "OrgName": directory_name(zone, project),
        "OrgOperator": placed.map_or("", |placed| placed.by.name),
        "OrgOperationTime": placed.map_or(Json::from(""), |placed| placed.at.into()),
    }
}

pub fn resource(project: &Project, resource: &Resource) -> Fields {
    fields! {
        "ProjectId": project.id.clone(),
        "ProjectName": project.name.clone(),
        "ResourceId": resource.id.clone(),
        "ResourceName": resource.name().to_owned(),
        "ResourceType": resource.product.service(),
        "ServiceType": resource.product.service(),
        "ProductCode": resource.product.code,
        "ProductName": resource.product.name,
        "ProductGroupName": resource.product.name,
        "RegionId": resource.region.id,
        "RegionName": resource.region.name,
        "RegionEnName": resource.region.name,
    }
}

pub fn quota(zone: &Zone, project: &Project, quota: &Quota) -> Fields {
    let codes = quota.path.codes().map(|code| (!code.is_empty()).then_some(code));
    let (names, used) = (quota.path.names(), zone.used(project, &quota.path));
    fields! {
        "ProjectId": project.id.clone(),
        "ProductCode": codes[0],
        "ProductName": names[0],
        "SubProductCode": codes[1],
        "SubProductName": names[1],
        "BillingItemCode": codes[2],
        "BillingItemName": names[2],
        "SubBillingItemCode": codes[3],
        "SubBillingItemName": names[3],
        "QuotaKey": quota.path.key(),
        "QuotaName": quota.path.name(),
        // A string, beside two numbers.
        "QuotaValue": quota.limit.to_string(),
        "QuotaUsed": used,
        "QuotaLeft": quota.limit.saturating_sub(used).max(0),
        "Unit": quota.path.end().unit,
        "CreateTime": quota.created_at,
        "UpdateTime": quota.updated_at,
    }
}
