use super::*;

#[tokio::test]
async fn products_and_regions_are_named_in_both_languages() {
    for (_vendor, kingsoft) in under_both_signatures().await {
        let products =
            each(kingsoft.products().await, |one| [one.code, one.name.chinese, one.name.english]);
        assert_eq!(products.len(), 3);
        assert_eq!(products[1], ["SLB", "负载均衡", "Load Balancing"]);
        let regions =
            each(kingsoft.regions().await, |one| [one.code, one.name.chinese, one.name.english]);
        assert_eq!(regions.len(), 3);
        assert_eq!(regions[0], ["cn-beijing-6", "北京", "Beijing"]);
    }
}

#[tokio::test]
async fn a_products_quotas_say_how_far_they_can_be_adjusted() {
    for (_vendor, kingsoft) in under_both_signatures().await {
        let quotas = kingsoft.quotas("KEC").await.unwrap();
        let terms: Vec<_> = quotas
            .iter()
            .map(|q| (q.key.as_str(), q.limit, q.is_entitlement, q.is_adjustable, q.highest))
            .collect();
        assert_eq!(
            terms,
            [
                ("quota_kec_instances", Some(50), false, true, Some(200)),
                ("quota_kec_gpu", Some(0), true, true, Some(1)),
                ("quota_kec_images", Some(30), false, false, None),
            ]
        );
        assert_eq!(refusal(kingsoft.quotas("TOASTER").await), "InvalidParameterValue");
    }
}

#[tokio::test]
async fn use_is_given_for_each_region_once_if_global_and_not_for_an_entitlement() {
    let vendor = Vendor::start().await;
    vendor.sandbox.set_kingsoft_quota_use("quota_kec_instances", "ap-singapore-1", 3);
    let kingsoft = vendor.kingsoft();
    let read = async |product, key| {
        each(kingsoft.quota_by_region(product, key).await, |q| (q.region_id, q.used, q.limit))
    };
    assert_eq!(
        read("KEC", "quota_kec_instances").await,
        [("cn-beijing-6", 46), ("cn-shanghai-2", 12), ("ap-singapore-1", 3)]
            .map(|(region, used)| (region.to_owned(), Some(used), Some(50)))
    );
    assert_eq!(read("RM", "quota_rm_members").await, [(String::new(), Some(6), Some(20))]);
    assert_eq!(read("KEC", "quota_kec_gpu").await[0], ("cn-beijing-6".into(), None, Some(0)));
}
