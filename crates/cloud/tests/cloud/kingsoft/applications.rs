use cloud::quotas::{ApplicationFilter, Quota, Status};

use super::*;

#[tokio::test]
async fn an_approved_application_changes_one_limit() {
    for (vendor, kingsoft) in under_both_signatures().await {
        for (product, key, wanted, limits) in [
            ("KEC", "quota_kec_instances", Some(200), &[200, 50, 50][..]),
            ("KEC", "quota_kec_gpu", None, &[1, 0, 0]),
            ("RM", "quota_rm_members", Some(30), &[30]),
        ] {
            let quota = kingsoft.quota_by_region(product, key).await.unwrap().remove(0);
            let id = kingsoft.apply(&quota, wanted, "双十一 & after").await.unwrap().new_id;
            let filed = kingsoft.application(&id).await.unwrap();
            assert_eq!([filed.quota_key, filed.reason], [key, "双十一 & after"]);
            assert_eq!(
                (filed.status, filed.decided_at, filed.granted),
                (Some(Status::Pending), None, None)
            );
            assert_eq!((filed.limit, filed.wanted), (quota.limit, Some(limits[0])));
            assert_eq!(
                (filed.region_name, filed.is_entitlement),
                (quota.region_name, wanted.is_none())
            );

            vendor.sandbox.decide_applications(true);
            let decided = kingsoft.application(&id).await.unwrap();
            assert_eq!(
                (decided.status, decided.granted),
                (Some(Status::Approved), Some(limits[0]))
            );
            assert!(decided.decided_at.is_some() && !decided.reply.is_empty());
            assert_eq!(
                each(kingsoft.quota_by_region(product, key).await, |q| q.limit.unwrap()),
                limits
            );
        }
    }
}

#[tokio::test]
async fn applications_are_filtered() {
    let any = ApplicationFilter::default;
    let (approved, rejected, cancelled) = (Status::Approved, Status::Rejected, Status::Cancelled);
    for (_vendor, kingsoft) in under_both_signatures().await {
        for (filter, statuses) in [
            (any(), &[cancelled, rejected, approved][..]),
            (ApplicationFilter { product_code: "RM".into(), ..any() }, &[approved]),
            (ApplicationFilter { quota_key: "quota_kec_instances".into(), ..any() }, &[rejected]),
            (ApplicationFilter { region_id: "cn-shanghai-2".into(), ..any() }, &[cancelled]),
            (ApplicationFilter { status: Some(rejected), ..any() }, &[rejected]),
            (ApplicationFilter { status: Some(Status::Pending), ..any() }, &[]),
        ] {
            assert_eq!(
                each(kingsoft.applications(&filter).await, |one| one.status.unwrap()),
                statuses,
                "{filter:?}"
            );
        }
    }
}

#[tokio::test]
async fn an_application_that_breaks_a_rule_is_refused_and_not_filed() {
    let vendor = Vendor::start().await;
    let kingsoft = vendor.kingsoft();
    let good = kingsoft.quota_by_region("KEC", "quota_kec_instances").await.unwrap().remove(0);
    for (quota, code) in [
        (Quota { product_code: "TOASTER".into(), ..good.clone() }, "QuotaProductCodeNotExits"),
        (Quota { key: "quota_rm_members".into(), ..good.clone() }, "QuotaQuotaIdNotExits"),
        (Quota { key: "quota_kec_images".into(), ..good.clone() }, "QuotaNotAdjustable"),
        (Quota { region_id: "moon-1".into(), ..good.clone() }, "QuotaRegoinIdNotExits"),
        (Quota { region_id: String::new(), ..good.clone() }, "InvalidParameterValue"),
    ] {
        assert_eq!(refusal(kingsoft.apply(&quota, Some(60), "More").await), code);
    }
    for (wanted, reason) in
        [(Some(201), "More"), (None, "More"), (Some(60), ""), (Some(60), &"因".repeat(601))]
    {
        assert_eq!(refusal(kingsoft.apply(&good, wanted, reason).await), "InvalidParameterValue");
    }
    assert_eq!(refusal(kingsoft.application("apply-4").await), "QuotaQuotaApplyNotExits");
}
