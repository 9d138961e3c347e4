use cloud::{projects::Directory, tencent::enterprise::Enterprise};

use super::*;
use crate::harness::*;

fn outline(tree: &[Directory]) -> String {
    let entry = |directory: &Directory| match directory.children.as_slice() {
        [] => directory.name.clone(),
        children => format!("{}({})", directory.name, outline(children)),
    };
    tree.iter().map(entry).collect::<Vec<_>>().join(" ")
}

async fn projects_under(zone: &Enterprise, id: &str) -> Vec<String> {
    each(zone.directory_projects(id).await, |project| project.name)
}

#[tokio::test]
async fn directories_are_added_renamed_and_deleted() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    let top = zone.add_directory(None, "Labs").await.unwrap().new_id;
    let below = zone.add_directory(Some(&top), "Old").await.unwrap().new_id;
    zone.rename_directory(&below, "New").await.unwrap();
    zone.delete_directory(ARCHIVE).await.unwrap();
    assert_eq!(
        outline(&zone.directories().await.unwrap()),
        "Retail(Online(Asia(Singapore))) Finance Labs(New)"
    );
    assert_eq!(
        refusal(zone.delete_directory(RETAIL).await),
        "FailedOperation.OrganizationProjectNotEmpty"
    );
}

#[tokio::test]
async fn a_tree_is_read_to_its_end_however_deep() {
    let vendor = Vendor::start().await;
    let (zone, mut deepest) = (vendor.zone(), ARCHIVE.to_owned());
    for _ in 0..40 {
        deepest = zone.add_directory(Some(&deepest), "d").await.unwrap().new_id;
    }
    let expected = format!("Archive{}{}", "(d".repeat(40), ")".repeat(40));
    assert_eq!(outline(&zone.directories().await.unwrap()[2..]), expected);
    zone.file_projects(&deepest, &owned([SPARE])).await.unwrap();
    assert_eq!(projects_under(&zone, ARCHIVE).await, ["Spare"]);
}

#[tokio::test]
async fn projects_are_filed_and_unfiled_each_by_itself() {
    let vendor = Vendor::start().await;
    let (zone, ids) = (vendor.zone(), owned([PAYMENTS, SPARE, "pr-404"]));
    let filed = zone.file_projects(RETAIL, &ids).await.unwrap();
    assert_eq!(each(Ok(filed.rejected.clone()), |rejected| rejected.item), [PAYMENTS, "pr-404"]);
    assert_eq!(projects_under(&zone, RETAIL).await, ["Storefront", "Analytics", "Spare"]);
    assert_eq!(zone.unfile_projects(RETAIL, &ids).await.unwrap().rejected, filed.rejected);
    assert_eq!(projects_under(&zone, RETAIL).await, ["Storefront", "Analytics"]);
}
