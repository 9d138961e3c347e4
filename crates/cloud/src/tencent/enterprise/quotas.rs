use serde_json::{Value, json};

use super::{Enterprise, all_pages};
use crate::{
    Listed, Receipt, Result, Words,
    projects::Group,
    quotas::{Levels, Quota},
    record::{Decoded, Record},
    transport::Action,
};

const OF_PROJECT: Action = Action::read("DescribeProjectQuotas", 20);
const OF_DIRECTORY: Action = Action::read("DescribeOrganizationQuotas", 20);
const PRODUCT_TREE: Action = Action::read("DescribeProductTree", 20);
const ADD: Action = Action::write("AddProjectQuota", 20);
const MODIFY: Action = Action::write("ModifyProjectQuota", 20);
const DELETE: Action = Action::write("DeleteProjectQuota", 20);

/// Each level's fields are one of these followed by `Code`, `Name`, `Quota` or `Set`.
const LEVELS: [&str; 4] = ["Product", "SubProduct", "BillingItem", "SubBillingItem"];
const INACTIVE_TOO: &str = "0";
const ACTIVE_ONLY: &str = "1";

impl Enterprise {
    pub async fn quotas(&self, group: Group<'_>) -> Result<Vec<Quota>> {
        match group {
            Group::Project(id) => self.project_quotas(id, INACTIVE_TOO).await,
            Group::Directory(id) => {
                let parameters = self.under_directory(id, json!({})).await?;
                all_pages(&self.org, OF_DIRECTORY, parameters, "QuotaSet", quota).await
            }
        }
    }

    pub async fn quotas_in_force(&self, project: &str) -> Result<Vec<Quota>> {
        self.project_quotas(project, ACTIVE_ONLY).await
    }

    async fn project_quotas(&self, id: &str, status: &str) -> Result<Vec<Quota>> {
        let parameters = json!({ "ProjectId": id, "Status": status });
        let quotas = all_pages(&self.tpo, OF_PROJECT, parameters, "QuotaSet", quota);
        // A change is addressed by this id, so it must not depend on the vendor's echo.
        let in_project = |quota| Quota { project_id: id.to_owned(), ..quota };
        Ok(quotas.await?.into_iter().map(in_project).collect())
    }

    /// The level of the product tree that lies under these codes. Nothing lies under a fourth.
    pub async fn product_choices(&self, above: &[String]) -> Result<Vec<Listed>> {
        let Some(level) = LEVELS.get(above.len()) else { return Ok(Vec::new()) };
        let mut parameters = level_parameters("Code", above);
        parameters["Status"] = ACTIVE_ONLY.into();
        let reply = self.tpo.call(PRODUCT_TREE, &parameters).await?;
        reply.rows(&format!("{level}Set"), Listed::product)
    }

    /// Limits the deepest level that has a code.
    pub async fn add_quota(&self, project: &str, codes: &Levels, limit: i64) -> Result<Receipt> {
        let deepest = codes.iter().rposition(|code| !code.is_empty()).unwrap_or(0);
        let mut parameters = level_parameters("Code", codes);
        parameters["ProjectId"] = project.into();
        parameters[format!("{}Quota", LEVELS[deepest])] = limit.into();
        Ok(self.tpo.confirm(ADD, &parameters).await?.receipt())
    }

    pub async fn set_quota(&self, quota: &Quota, limit: i64) -> Result<Receipt> {
        let parameters = json!({
            "ProjectId": quota.project_id,
            "ProductCode": quota.product_code,
            "QuotaKey": quota.key,
            // A string here, though a number in the other writes.
            "QuotaValue": limit.to_string(),
        });
        Ok(self.tpo.confirm(MODIFY, &parameters).await?.receipt())
    }

    pub async fn delete_quotas(&self, project: &str, quotas: &[Quota]) -> Result<Receipt> {
        let name =
            |quota: &Quota| json!({ "ProductCode": quota.product_code, "QuotaKey": quota.key });
        let list: Value = quotas.iter().map(name).collect();
        let parameters = json!({ "ProjectId": project, "ResourceList": list });
        Ok(self.tpo.confirm(DELETE, &parameters).await?.receipt())
    }
}

/// One parameter for each level in use.
pub(super) fn level_parameters(suffix: &str, values: &[String]) -> Value {
    let used = LEVELS.iter().zip(values).filter(|(_, value)| !value.is_empty());
    used.map(|(level, value)| (format!("{level}{suffix}"), value.as_str())).collect()
}

pub(super) fn read_levels(row: &Record, suffix: &str) -> Levels {
    LEVELS.map(|level| row.text(&format!("{level}{suffix}")))
}

fn quota(row: &Record) -> Decoded<Quota> {
    let (mut name, levels) = (row.text("QuotaName"), read_levels(row, "Name"));
    if name.is_empty() {
        // The vendor allows a null here, and yet wants a name in an application.
        let names = levels.iter().map(String::as_str).filter(|name| !name.is_empty());
        name = names.collect::<Vec<_>>().join(" - ");
    }
    Ok(Quota {
        key: row.required_text("QuotaKey")?,
        name,
        levels,
        product_code: row.text("ProductCode"),
        product_name: Words::of_product(row),
        project_id: row.text("ProjectId"),
        project_name: row.text("ProjectName"),
        unit: row.text("Unit"),
        limit: row.integer("QuotaValue"),
        used: row.integer("QuotaUsed"),
        is_adjustable: true,
        ..Quota::default()
    })
}
