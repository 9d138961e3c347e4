//! The addresses of projects, directories, quotas and tags.

use resources::{projects::Place, quotas::Quota};

use super::{overview, segment, with};

pub fn projects(connection: &str) -> String {
    format!("{}/projects", overview(connection))
}

pub fn new_project(connection: &str) -> String {
    format!("{}/new", projects(connection))
}

pub fn project(connection: &str, id: &str) -> String {
    format!("{}/{}", projects(connection), segment(id))
}

pub fn edit_project(connection: &str, id: &str) -> String {
    format!("{}/edit", project(connection, id))
}

pub fn switch_project(connection: &str, id: &str) -> String {
    format!("{}/switch", project(connection, id))
}

pub fn directories(connection: &str) -> String {
    format!("{}/directories", overview(connection))
}

/// `parent` is blank for the top of the tree.
pub fn new_directory(connection: &str, parent: &str) -> String {
    with(&format!("{}/new", directories(connection)), "in", parent)
}

pub fn directory(connection: &str, id: &str) -> String {
    format!("{}/{}", directories(connection), segment(id))
}

pub fn rename_directory(connection: &str, id: &str) -> String {
    format!("{}/edit", directory(connection, id))
}

pub fn delete_directory(connection: &str, id: &str) -> String {
    format!("{}/delete", directory(connection, id))
}

pub fn place(connection: &str, place: &Place) -> String {
    match place {
        Place::Project(id) => project(connection, id),
        Place::Directory(id) => directory(connection, id),
    }
}

pub fn quota_products(connection: &str) -> String {
    format!("{}/quotas", overview(connection))
}

/// Those of the project, or of the product if `project_id` is blank.
pub fn quotas(connection: &str, project_id: &str, product_code: &str) -> String {
    if project_id.is_empty() {
        format!("{}/{}", quota_products(connection), segment(product_code))
    } else {
        format!("{}/quotas", project(connection, project_id))
    }
}

/// The list that holds it.
pub fn quota(connection: &str, quota: &Quota) -> String {
    quotas(connection, &quota.project_id, &quota.product_code)
}

pub fn change_quota(connection: &str, one: &Quota) -> String {
    with(&format!("{}/change", quota(connection, one)), "key", &one.key)
}

pub fn apply_for_quota(connection: &str, one: &Quota) -> String {
    let url = with(&format!("{}/apply", quota(connection, one)), "key", &one.key);
    with(&url, "region", &one.region_id)
}

pub fn applications(connection: &str) -> String {
    format!("{}/applications", overview(connection))
}

pub fn project_applications(connection: &str, id: &str) -> String {
    format!("{}/applications", project(connection, id))
}

pub fn application(connection: &str, id: &str) -> String {
    format!("{}/{}", applications(connection), segment(id))
}

pub fn tags(connection: &str) -> String {
    format!("{}/tags", overview(connection))
}

pub fn new_tag(connection: &str) -> String {
    format!("{}/new", tags(connection))
}

pub fn delete_tags(connection: &str) -> String {
    format!("{}/delete", tags(connection))
}

pub fn tagged_resources(connection: &str) -> String {
    format!("{}/resources", tags(connection))
}

pub fn change_tags(connection: &str) -> String {
    format!("{}/change", tags(connection))
}
