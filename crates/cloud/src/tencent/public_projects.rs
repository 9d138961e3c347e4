//! Projects on public Tencent Cloud, through the `tag` service or through API 2.0.

use model::Cause;
use serde_json::json;

use super::{
    client::{Client, Service},
    legacy,
};
use crate::{
    Access, Receipt, Result,
    paging::{Cursor, Pages},
    parameters::{given, numeric},
    projects::Project,
    record::{Decoded, Record},
    transport::Action,
};

pub(super) const TAG: Service = Service::public("tag", "2018-08-13");
const PROJECTS: Action = Action::read("DescribeProjects", 5);
const ADD: Action = Action::write("AddProject", 5);
const UPDATE: Action = Action::write("UpdateProject", 5);
/// The vendor takes no other.
const PAGE_SIZE: u32 = 1000;

#[derive(Clone)]
pub struct PublicProjects(Api);

#[derive(Clone)]
enum Api {
    Tag(Client),
    Legacy(legacy::Client),
}

impl PublicProjects {
    pub fn new(access: Access) -> Self {
        Self(Api::Tag(Client { access, service: TAG }))
    }

    pub fn legacy(access: Access) -> Self {
        Self(Api::Legacy(legacy::Client { access }))
    }

    /// Whether a name may hold anything but letters and digits.
    pub fn allows_marks_in_names(&self) -> bool {
        matches!(self.0, Api::Tag(_))
    }

    /// No field says that a project is disabled, so two lists are compared.
    pub async fn projects(&self) -> Result<Vec<Project>> {
        // In this order, a project that is created meanwhile cannot pass for a disabled one.
        let mut all = self.list(true).await?;
        let enabled = self.list(false).await?;
        for project in &mut all {
            project.is_disabled = !enabled.iter().any(|other| other.id == project.id);
        }
        Ok(all)
    }

    pub async fn create_project(&self, name: &str, description: &str) -> Result<Receipt> {
        let client = match &self.0 {
            Api::Tag(client) => client,
            Api::Legacy(client) => return client.create_project(name, description).await,
        };
        let parameters = given(json!({ "ProjectName": name, "Info": description }));
        let reply = client.confirm(ADD, &parameters).await?;
        if reply.decode(|fields| Ok(fields.flag("IsNew")))? == Some(false) {
            return Err(reply.failure(Cause::Refused, "a project of this name already exists"));
        }
        reply.receipt_for_new("ProjectId")
    }

    pub async fn edit_project(&self, id: &str, name: &str, description: &str) -> Result<Receipt> {
        match &self.0 {
            Api::Tag(client) => {
                let parameters =
                    json!({ "ProjectId": numeric(id), "ProjectName": name, "Info": description });
                Ok(client.confirm(UPDATE, &parameters).await?.receipt())
            }
            Api::Legacy(client) => client.edit_project(id, name, description).await,
        }
    }

    pub async fn set_disabled(&self, id: &str, is_disabled: bool) -> Result<Receipt> {
        match &self.0 {
            Api::Tag(client) => {
                let parameters =
                    json!({ "ProjectId": numeric(id), "Disable": u8::from(is_disabled) });
                Ok(client.confirm(UPDATE, &parameters).await?.receipt())
            }
            Api::Legacy(client) => client.set_disabled(id, is_disabled).await,
        }
    }

    async fn list(&self, with_disabled: bool) -> Result<Vec<Project>> {
        match &self.0 {
            Api::Tag(client) => {
                let parameters = json!({ "AllList": u8::from(with_disabled), "Limit": PAGE_SIZE });
                let cursor = Cursor::Offset("Offset");
                Pages::new(client, PROJECTS, parameters, cursor, "Projects", project).all().await
            }
            Api::Legacy(client) => client.projects(with_disabled).await,
        }
    }
}

/// The fields of API 2.0 differ from these only in case.
pub(super) fn project(row: &Record) -> Decoded<Project> {
    Ok(Project {
        id: row.required_text("ProjectId")?,
        name: row.text("ProjectName"),
        description: row.text("ProjectInfo"),
        creator: row.text("CreatorUin"),
        created_at: row.time("CreateTime"),
        ..Project::default()
    })
}
