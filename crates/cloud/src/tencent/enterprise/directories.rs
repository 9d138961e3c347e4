use model::{Cause, VendorFailure};
use serde_json::{Value, json};

use super::{Enterprise, all_pages, projects::project};
use crate::{
    Receipt, Rejected, Result,
    projects::{Directory, Project, flattened},
    record::{Decoded, Record, Unreadable},
    transport::Action,
};

const TREE: Action = Action::read("DescribeOrganizations", 20);
const PROJECTS: Action = Action::read("DescribeOrganizationProjects", 20);
const ADD: Action = Action::write("AddOrganization", 20);
const RENAME: Action = Action::write("ModifyOrganization", 20);
const DELETE: Action = Action::write("DeleteOrganization", 20);
const MODIFY_PROJECTS: Action = Action::write("ModifyOrganizationProjects", 20);

/// The vendor silently cuts the tree at the depth asked for, and states no greatest one. So a
/// modest depth is asked first, and more if the tree reaches it.
const DEPTHS: [usize; 3] = [8, 32, MAX_DEPTH];
/// Bounds the recursion.
const MAX_DEPTH: usize = 128;
const TOO_DEEP: &str = "the tree of directories does not end";

impl Enterprise {
    /// The top directories, each with everything under it.
    pub async fn directories(&self) -> Result<Vec<Directory>> {
        for asked in DEPTHS {
            let reply = self.org.call(TREE, &json!({ "Filter": { "Level": asked } })).await?;
            let tree = reply.decode(|fields| read_tree(fields, "OrgSet", MAX_DEPTH))?;
            if depth(&tree) < asked {
                return Ok(tree);
            }
        }
        Err(VendorFailure::new(TREE.name, Cause::UnreadableReply, TOO_DEEP))
    }

    pub async fn add_directory(&self, parent: Option<&str>, name: &str) -> Result<Receipt> {
        let parameters = json!({ "ParentId": parent.unwrap_or("root"), "OrgName": name });
        self.org.confirm(ADD, &parameters).await?.receipt_for_new("OrgId")
    }

    pub async fn rename_directory(&self, id: &str, name: &str) -> Result<Receipt> {
        Ok(self.org.confirm(RENAME, &json!({ "OrgId": id, "OrgName": name })).await?.receipt())
    }

    pub async fn delete_directory(&self, id: &str) -> Result<Receipt> {
        Ok(self.org.confirm(DELETE, &json!({ "OrgId": id })).await?.receipt())
    }

    /// Those in the directory or anywhere under it.
    pub async fn directory_projects(&self, id: &str) -> Result<Vec<Project>> {
        let parameters = self.under_directory(id, json!({})).await?;
        all_pages(&self.org, PROJECTS, parameters, "ProjectSet", project).await
    }

    pub async fn file_projects(&self, id: &str, projects: &[String]) -> Result<Receipt> {
        self.modify_projects(id, "Add", projects).await
    }

    /// The projects are then in no directory.
    pub async fn unfile_projects(&self, id: &str, projects: &[String]) -> Result<Receipt> {
        self.modify_projects(id, "Move", projects).await
    }

    /// The parameters of a list that covers a directory and everything under it.
    pub(super) async fn under_directory(&self, id: &str, mut filter: Value) -> Result<Value> {
        let tree = self.directories().await?;
        let mut ids = vec![id];
        if let Some(top) = flattened(&tree).into_iter().find(|directory| directory.id == id) {
            ids.extend(flattened(&top.children).into_iter().map(|below| below.id.as_str()));
        }
        filter["OrgIds"] = ids.into();
        Ok(json!({ "OrgId": id, "Filter": filter }))
    }

    async fn modify_projects(&self, id: &str, how: &str, projects: &[String]) -> Result<Receipt> {
        let parameters = json!({ "OrgId": id, "Operate": how, "Projects": projects });
        let reply = self.org.confirm(MODIFY_PROJECTS, &parameters).await?;
        reply.receipt_for_batch(&["SuccessfulProjects", "FailedProjects"], |fields| {
            let done = fields.text_list("SuccessfulProjects")?;
            let failed = fields.text_list("FailedProjects")?;
            let rejected =
                |id: &String| Rejected::unless_done(id, done.contains(id), failed.contains(id));
            Ok(projects.iter().filter_map(rejected).collect())
        })
    }
}

fn read_tree(parent: &Record, list: &str, levels_left: usize) -> Decoded<Vec<Directory>> {
    let directory = |row: &Record| {
        let levels_left = levels_left.checked_sub(1).ok_or_else(|| Unreadable(TOO_DEEP.into()))?;
        Ok(Directory {
            id: row.required_text("OrgId")?,
            name: row.text("OrgName"),
            creator: row.first_text(&["Creator", "CreatorUin"]),
            created_at: row.time("CreateTime"),
            children: read_tree(row, "Children", levels_left)?,
        })
    };
    parent.list(list)?.iter().map(directory).collect()
}

fn depth(tree: &[Directory]) -> usize {
    tree.iter().map(|directory| 1 + depth(&directory.children)).max().unwrap_or(0)
}
