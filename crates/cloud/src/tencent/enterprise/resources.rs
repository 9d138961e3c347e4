use model::{Cause, VendorFailure};
use serde_json::{Value, json};

use super::{Enterprise, all_pages};
use crate::{
    Listed, Receipt, Result, Words,
    parameters::{given, numeric},
    projects::{Group, Resource},
    record::{Decoded, Record},
    transport::Action,
};

const REGIONS: Action = Action::read("DescribeResourceRegions", 20);
const OF_PROJECT: Action = Action::read("DescribeProjectResources", 20);
const OF_DIRECTORY: Action = Action::read("DescribeOrganizationResources", 20);
const MOVE_IN: Action = Action::write("AddProjectResource", 20);
const MOVE_OUT: Action = Action::write("DeleteProjectResource", 20);
const MOVE_BETWEEN: Action = Action::write("MoveProjectResource", 20);

impl Enterprise {
    pub async fn regions(&self) -> Result<Vec<Listed>> {
        self.tpo.call(REGIONS, &json!({})).await?.rows("RegionSet", Listed::region)
    }

    /// An empty product or region matches any.
    pub async fn resources(
        &self,
        group: Group<'_>,
        product_code: &str,
        region_id: &str,
    ) -> Result<Vec<Resource>> {
        match group {
            Group::Project(id) => {
                let filter = json!({ "ProductCode": product_code, "RegionId": numeric(region_id) });
                let parameters = json!({ "ProjectId": id, "Filter": given(filter) });
                all_pages(&self.tpo, OF_PROJECT, parameters, "ResourceSet", resource).await
            }
            Group::Directory(id) => {
                let filter = given(json!({ "ProductCode": product_code }));
                let parameters = self.under_directory(id, filter).await?;
                let mut resources =
                    all_pages(&self.org, OF_DIRECTORY, parameters, "ResourceSet", resource).await?;
                // This action has no filter for regions.
                resources.retain(|item| region_id.is_empty() || item.region_id == region_id);
                Ok(resources)
            }
        }
    }

    /// `None` is the account's resources that are in no project.
    pub async fn move_resources(
        &self,
        from: Option<&str>,
        to: Option<&str>,
        resources: &[Resource],
    ) -> Result<Receipt> {
        let (action, mut parameters) = match (from, to) {
            (None, Some(to)) => (MOVE_IN, json!({ "ProjectId": to })),
            (Some(from), None) => (MOVE_OUT, json!({ "ProjectId": from })),
            (Some(from), Some(to)) => {
                (MOVE_BETWEEN, json!({ "OldProjectId": from, "NewProjectId": to }))
            }
            (None, None) => {
                let why = "a move needs a project at one end";
                return Err(VendorFailure::new(MOVE_BETWEEN.name, Cause::Refused, why));
            }
        };
        parameters["ResourceList"] = resources.iter().map(transfer).collect();
        Ok(self.tpo.confirm(action, &parameters).await?.receipt())
    }
}

/// Unlike everywhere else, this region's id is a string.
fn transfer(resource: &Resource) -> Value {
    let Resource { id, product_code, region_id, .. } = resource;
    json!({ "ResourceId": id, "ProductCode": product_code, "RegionId": region_id })
}

fn resource(row: &Record) -> Decoded<Resource> {
    Ok(Resource {
        id: row.required_text("ResourceId")?,
        name: row.text("ResourceName"),
        product_code: row.text("ProductCode"),
        product_name: row.text("ProductName"),
        region_id: row.text("RegionId"),
        region_name: Words::of_region(row),
        project_id: row.text("ProjectId"),
        project_name: row.text("ProjectName"),
    })
}
