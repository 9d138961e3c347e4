use cloud::{
    projects::Group,
    quotas::{Quota, Status},
    tencent::enterprise::Enterprise,
};

use super::*;
use crate::harness::*;

const MACHINES: &str = "p_cvm###";

async fn machines(zone: &Enterprise) -> Quota {
    let quotas = zone.quotas(Group::Project(STOREFRONT)).await.unwrap();
    quotas.into_iter().find(|quota| quota.key == MACHINES).unwrap()
}

#[tokio::test]
async fn a_directory_has_the_quotas_of_every_project_under_it() {
    let vendor = Vendor::start().await;
    vendor.sandbox.set_zone_quota_use(STOREFRONT, "p_cvm#sp_cvm_s5#v_cvm_cpu#", 60);
    let quotas = vendor.zone().quotas(Group::Directory(RETAIL)).await;
    assert_eq!(
        each(quotas, |q| format!(
            "{} {}: {}/{}{}",
            q.project_name,
            q.product_code,
            q.used.unwrap(),
            q.limit.unwrap(),
            q.unit
        )),
        [
            "Storefront p_cvm: 9/10",
            "Storefront p_cvm: 60/64cores",
            "Storefront p_clb: 1/5",
            "Analytics p_cvm: 2/20",
            "Analytics p_cbs: 1700/2000GB",
        ]
    );
}

#[tokio::test]
async fn a_quota_is_added_at_each_of_the_four_levels_that_the_tree_offers() {
    let vendor = Vendor::start().await;
    let (zone, mut codes) = (vendor.zone(), owned([""; 4]));
    for (level, limit) in (0..4).zip(1..) {
        codes[level] = zone.product_choices(&codes[..level]).await.unwrap().remove(0).code;
        zone.add_quota(SPARE, &codes, limit).await.unwrap();
    }
    assert_eq!(zone.product_choices(&codes).await.unwrap(), []);
    assert_eq!(
        each(zone.quotas(Group::Project(SPARE)).await, |q| format!(
            "{} {}",
            q.key,
            q.limit.unwrap()
        )),
        [
            "p_cvm### 1",
            "p_cvm#sp_cvm_s5## 2",
            "p_cvm#sp_cvm_s5#v_cvm_cpu# 3",
            "p_cvm#sp_cvm_s5#v_cvm_cpu#sv_cvm_cpu_s5 4",
        ]
    );
    assert_eq!(
        refusal(zone.add_quota(SPARE, &codes, 9).await),
        "InvalidParameter.InvalidProjectQuota"
    );
}

#[tokio::test]
async fn a_limit_is_changed_but_not_to_below_its_use_and_then_deleted() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    let quota = machines(&zone).await;
    assert_eq!(refusal(zone.set_quota(&quota, 8).await), "InvalidParameter.UsedQuotaNotEnough");
    zone.set_quota(&quota, 9).await.unwrap();
    assert_eq!(machines(&zone).await, Quota { limit: Some(9), ..quota.clone() });
    zone.delete_quotas(STOREFRONT, &[quota]).await.unwrap();
    let keys = each(zone.quotas(Group::Project(STOREFRONT)).await, |quota| quota.key);
    assert_eq!(keys, ["p_cvm#sp_cvm_s5#v_cvm_cpu#", "p_clb###"]);
}

#[tokio::test]
async fn an_application_changes_the_limit_only_once_it_is_approved() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    for (approve, status, limit) in [(false, Status::Rejected, 10), (true, Status::Approved, 30)] {
        zone.apply(&machines(&zone).await, 30, "A sale").await.unwrap();
        let filed = zone.applications(STOREFRONT).await.unwrap().remove(0);
        assert_eq!((filed.limit, filed.wanted, filed.status), (Some(10), Some(30), None));
        assert_eq!(
            [filed.quota_key, filed.product_code, filed.status_code],
            [MACHINES, "p_cvm", "1"]
        );
        assert!(vendor.clock.now().duration_since(filed.applied_at.unwrap()).abs().as_mins() < 5);

        vendor.sandbox.decide_applications(approve);
        assert_eq!(zone.applications(STOREFRONT).await.unwrap()[0].status, Some(status));
        assert_eq!(machines(&zone).await.limit, Some(limit));
    }
}

#[tokio::test]
async fn an_import_is_previewed_by_name_and_then_succeeds_in_part() {
    let vendor = Vendor::start().await;
    let zone = vendor.zone();
    let products =
        ["Cloud Virtual Machine", "TencentDB for Redis", "Cloud Load Balancer", "Toaster"];
    let names = products.map(|product| owned([product, "", "", ""]));
    let checked = zone.check_quotas(STOREFRONT, &names).await.unwrap();
    let verdicts: Vec<_> =
        checked.iter().map(|q| (q.key.as_str(), q.exists, q.error.is_some())).collect();
    assert_eq!(
        verdicts,
        [
            (MACHINES, true, false),
            ("p_redis###", false, false),
            ("p_clb###", true, false),
            ("", false, true)
        ]
    );
    assert_eq!((checked[0].limit, checked[0].used), (Some(10), Some(9)));

    let rows: Vec<_> = checked.into_iter().zip([12, 3, 0]).collect();
    let receipt = zone.import_quotas(STOREFRONT, &rows).await.unwrap();
    assert_eq!(each(Ok(receipt.rejected), |rejected| rejected.item), ["p_clb###"]);
    let limits = each(zone.quotas(Group::Project(STOREFRONT)).await, |quota| quota.limit.unwrap());
    assert_eq!(limits, [12, 64, 5, 3]);
}
