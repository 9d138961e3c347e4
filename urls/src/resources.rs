use model::Uin;
use resources::quotas::Quota;

use crate::{route::routes, with};

routes! {
    projects(connection: &str) = "/c/{connection}/projects", Read in Projects;
    new_project(connection: &str) = "/c/{connection}/projects/new", ManageProjects in Projects;
    project(connection: &str, project: &str) = "/c/{connection}/projects/{project}", Read in Projects;
    edit_project(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/edit", ManageProjects in Projects;
    delete_project(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/delete", ManageProjects in Projects;
    switch_project(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/switch", ManageProjects in Projects;
    move_out(connection: &str, project: &str) = "/c/{connection}/projects/{project}/move", ManageProjects in Projects;
    move_in(connection: &str, project: &str) = "/c/{connection}/projects/{project}/move-in", ManageProjects in Projects;
    project_members(connection: &str, project: &str) = "/c/{connection}/projects/{project}/members", Read in Projects;
    add_to_project(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/members/add", ManageMembers in Projects;
    remove_from_project(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/members/remove", ManageMembers in Projects;
    project_member(connection: &str, project: &str, uin: Uin) =
        "/c/{connection}/projects/{project}/members/{uin}", ManageMembers in Projects;
    project_quotas(connection: &str, project: &str) = "/c/{connection}/projects/{project}/quotas", Read in Projects;
    add_quota(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/quotas/add", ManageProjects in Projects;
    change_project_quota(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/quotas/change", ManageProjects in Projects;
    delete_quotas(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/quotas/delete", ManageProjects in Projects;
    apply_in_project(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/quotas/apply", ManageProjects in Projects;
    quota_template(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/quotas/template", ManageProjects in Projects;
    import_quotas(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/quotas/import", ManageProjects in Projects;
    quota_import(connection: &str, project: &str, id: &str) =
        "/c/{connection}/projects/{project}/quotas/import/{id}", ManageProjects in Projects;
    project_applications(connection: &str, project: &str) =
        "/c/{connection}/projects/{project}/applications", Read in Projects;
    directories(connection: &str) = "/c/{connection}/directories", Read in Directories;
    new_top_directory(connection: &str) = "/c/{connection}/directories/new", ManageProjects in Directories;
    directory(connection: &str, directory: &str) = "/c/{connection}/directories/{directory}", Read in Directories;
    rename_directory(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/edit", ManageProjects in Directories;
    delete_directory(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/delete", ManageProjects in Directories;
    file_projects(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/file", ManageProjects in Directories;
    unfile_projects(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/unfile", ManageProjects in Directories;
    directory_resources(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/resources", Read in Directories;
    directory_members(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/members", Read in Directories;
    add_to_directory(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/members/add", ManageMembers in Directories;
    remove_from_directory(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/members/remove", ManageMembers in Directories;
    directory_member(connection: &str, directory: &str, uin: Uin) =
        "/c/{connection}/directories/{directory}/members/{uin}", ManageMembers in Directories;
    directory_quotas(connection: &str, directory: &str) =
        "/c/{connection}/directories/{directory}/quotas", Read in Directories;
    quota_products(connection: &str) = "/c/{connection}/quotas", Read in Quotas;
    product_quotas(connection: &str, product: &str) = "/c/{connection}/quotas/{product}", Read in Quotas;
    apply_in_product(connection: &str, product: &str) =
        "/c/{connection}/quotas/{product}/apply", ManageProjects in Quotas;
    applications(connection: &str) = "/c/{connection}/applications", Read in Applications;
    application(connection: &str, id: &str) = "/c/{connection}/applications/{id}", Read in Applications;
    PRESSURE = "/pressure", Read in Pressure;
    tags(connection: &str) = "/c/{connection}/tags", Read in Tags;
    new_tag(connection: &str) = "/c/{connection}/tags/new", ManageProjects in Tags;
    delete_tags(connection: &str) = "/c/{connection}/tags/delete", ManageProjects in Tags;
    tagged_resources(connection: &str) = "/c/{connection}/tags/resources", Read in TaggedResources;
    change_tags(connection: &str) = "/c/{connection}/tags/change", ManageProjects in TaggedResources;
}

/// The list that holds it.
pub fn quota(connection: &str, quota: &Quota) -> String {
    quotas(connection, &quota.project_id, &quota.product_code)
}

/// `parent` is blank for the top of the tree.
pub fn new_directory(connection: &str, parent: &str) -> String {
    with(&new_top_directory(connection), "in", parent)
}

/// Those of the project, or of the product if `project_id` is blank.
pub fn quotas(connection: &str, project_id: &str, product_code: &str) -> String {
    match project_id {
        "" => product_quotas(connection, product_code),
        project => project_quotas(connection, project),
    }
}

pub fn change_quota(connection: &str, one: &Quota) -> String {
    with(&change_project_quota(connection, &one.project_id), "key", &one.key)
}

pub fn apply_for_quota(connection: &str, one: &Quota) -> String {
    let form = match one.project_id.as_str() {
        "" => apply_in_product(connection, &one.product_code),
        project => apply_in_project(connection, project),
    };
    with(&with(&form, "key", &one.key), "region", &one.region_id)
}
