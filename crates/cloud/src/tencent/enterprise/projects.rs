use model::Cause;
use serde_json::json;

use super::{Enterprise, all_pages};
use crate::{
    Receipt, Result,
    parameters::given,
    projects::Project,
    record::{Decoded, Record, Unreadable},
    transport::Action,
};

const PROJECTS: Action = Action::read("DescribeProjects", 20);
const MOVABLE: Action = Action::read("DescribeResourceAdminProjects", 20);
const NAME_EXISTS: Action = Action::read("ProjectNameExists", 20);
const PERMISSION: Action = Action::read("CheckActionPermission", 20);
const CREATE: Action = Action::write("CreateProject", 20);
const EDIT: Action = Action::write("ModifyProjectName", 20);
const DELETE: Action = Action::write("DeleteProject", 20);

impl Enterprise {
    /// Those whose id or name holds the keyword.
    pub async fn projects(&self, keyword: &str) -> Result<Vec<Project>> {
        let filter = (!keyword.is_empty()).then(|| json!({ "Keyword": keyword }));
        let parameters = given(json!({ "Filter": filter }));
        all_pages(&self.tpo, PROJECTS, parameters, "ProjectSet", project).await
    }

    /// Those that the key may move resources into and out of.
    pub async fn movable_projects(&self) -> Result<Vec<Project>> {
        self.tpo.call(MOVABLE, &json!({})).await?.rows("ProjectSet", project)
    }

    pub async fn is_name_taken(&self, name: &str) -> Result<bool> {
        let reply = self.tpo.call(NAME_EXISTS, &json!({ "ProjectName": name })).await?;
        reply.decode(|fields| {
            fields.flag("Exist").ok_or_else(|| Unreadable::field("Exist", "true or false"))
        })
    }

    /// Whether the key may call this action on the project. The vendor says no by failing.
    pub async fn may(&self, project: &str, action: &str) -> Result<bool> {
        let parameters = json!({ "ProjectId": project, "CheckAction": action });
        match self.tpo.confirm(PERMISSION, &parameters).await {
            Ok(_) => Ok(true),
            Err(failure) if failure.cause == Cause::NotPermitted => Ok(false),
            Err(failure) => Err(failure),
        }
    }

    pub async fn create_project(&self, name: &str, description: &str) -> Result<Receipt> {
        let parameters = given(json!({ "ProjectName": name, "ProjectDescription": description }));
        self.tpo.confirm(CREATE, &parameters).await?.receipt_for_new("ProjectId")
    }

    pub async fn edit_project(&self, id: &str, name: &str, description: &str) -> Result<Receipt> {
        let parameters =
            json!({ "ProjectId": id, "ProjectName": name, "ProjectDescription": description });
        Ok(self.tpo.confirm(EDIT, &parameters).await?.receipt())
    }

    pub async fn delete_project(&self, id: &str) -> Result<Receipt> {
        Ok(self.tpo.confirm(DELETE, &json!({ "ProjectId": id })).await?.receipt())
    }
}

pub(super) fn project(row: &Record) -> Decoded<Project> {
    Ok(Project {
        id: row.required_text("ProjectId")?,
        name: row.text("ProjectName"),
        description: row.text("ProjectDescription"),
        creator: row.first_text(&["Creator", "CreatorUin"]),
        created_at: row.time("CreateTime"),
        directory_id: row.text("OrgId"),
        directory_name: row.text("OrgName"),
        is_disabled: false,
    })
}
