use access::audit::Outcome;
use connections::Kind;
use model::Problem;
use platform::UploadSource;
use resources::{
    ResourceProblem,
    projects::Place,
    quotas::{Effect, ImportPreview, QuotaId, TypedApplication},
};

use crate::harness::*;

const STOREFRONT: &str = "pr-1";
const MACHINES: &str = "p_cvm###";

async fn previewed(world: &World, zone: &str, cells: &str) -> (String, ImportPreview) {
    let source = UploadSource::Pasted(cells.to_owned());
    let id = world
        .desk
        .resources
        .upload_quotas(&world.operator, zone, STOREFRONT, source)
        .await
        .unwrap();
    let preview =
        world.desk.resources.preview_quotas(&world.operator, zone, STOREFRONT, &id).await.unwrap();
    (id, preview)
}

fn application(wanted: &str) -> TypedApplication {
    TypedApplication { wanted: wanted.to_owned(), reason: "A sale".to_owned() }
}

#[tokio::test]
async fn a_limit_is_a_whole_number_that_covers_what_is_used() {
    let world = World::new().await;
    let (desk, actor, zone) =
        (&world.desk, &world.operator, &world.connect(Kind::TencentEnterprise).await);
    for typed in ["", "-1", "1.5", "1,5", "1e3", "1.200", "99999999999999999999"] {
        let outcome = desk.resources.set_quota(actor, zone, STOREFRONT, MACHINES, typed).await;
        assert_eq!(invalid(outcome), [("limit", Problem::NotAWholeNumber)], "{typed}");
    }
    assert_eq!(
        invalid(desk.resources.set_quota(actor, zone, STOREFRONT, MACHINES, "8").await),
        [("limit", ResourceProblem::BelowUse.into())]
    );
    assert_eq!(
        refused(desk.resources.add_quota(actor, zone, STOREFRONT, &["p_cvm".into()], "20").await),
        ResourceProblem::QuotaExists
    );
    assert_eq!(world.calls_to("ModifyProjectQuota") + world.calls_to("AddProjectQuota"), 0);
    assert_eq!(
        desk.resources
            .set_quota(actor, zone, STOREFRONT, MACHINES, " ９ ")
            .await
            .unwrap()
            .outcome(),
        Outcome::Done
    );
}

#[tokio::test]
async fn an_application_stays_within_its_limits_and_waits_only_once() {
    let world = World::new().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let (zone, kingsoft) =
        (&world.connect(Kind::TencentEnterprise).await, &world.connect(Kind::Kingsoft).await);
    let all = desk.resources.product_quotas(actor, kingsoft, "KEC").await.unwrap();
    let of_product = |key: &str| {
        let quota = all.iter().find(|quota| quota.key == key).unwrap();
        QuotaId::OfProduct {
            product_code: "KEC".into(),
            key: key.into(),
            region_id: quota.region_id.clone(),
        }
    };
    let (instances, images) = (of_product("quota_kec_instances"), of_product("quota_kec_images"));
    for (wanted, problem) in [
        ("50", ResourceProblem::NotAboveLimit.into()),
        ("201", ResourceProblem::AboveHighest { limit: 200 }.into()),
    ] {
        assert_eq!(
            invalid(
                desk.resources
                    .apply_for_quota(actor, kingsoft, &instances, &application(wanted))
                    .await
            ),
            [("wanted", problem)]
        );
    }
    assert_eq!(
        refused(desk.resources.apply_for_quota(actor, kingsoft, &images, &application("99")).await),
        ResourceProblem::NotAdjustable
    );

    let machines = QuotaId::OfProject { project: STOREFRONT.into(), key: MACHINES.into() };
    for (connection, id, typed, granted) in [
        (kingsoft, instances, "200", 200),
        (kingsoft, of_product("quota_kec_gpu"), "", 1),
        (zone, machines, "12", 12),
    ] {
        let report = desk
            .resources
            .apply_for_quota(actor, connection, &id, &application(typed))
            .await
            .unwrap();
        assert_eq!(report.outcome(), Outcome::Done);
        assert_eq!(
            refused(
                desk.resources.apply_for_quota(actor, connection, &id, &application(typed)).await
            ),
            ResourceProblem::AlreadyApplied
        );
        world.sandbox.decide_applications(true);
        assert_eq!(
            desk.resources.quota(actor, connection, &id).await.unwrap().limit,
            Some(granted)
        );
    }
}

#[tokio::test]
async fn an_import_with_any_problem_names_each_and_sends_nothing() {
    let world = World::new().await;
    let zone = &world.connect(Kind::TencentEnterprise).await;
    let cells = "Product\tSub-product\tItem\tLimit
Cloud Virtual Machine\t\t\t8
Cloud Load Balancer\t\t\t6
Cloud Load Balancer\t\t\t7
Cloud Block Storage\t\tSpace\t5
TencentDB for Redis\t\t\t2.5
Mainframe\t\t\t1";
    let (id, preview) = previewed(&world, zone, cells).await;
    let problems = preview.rows.iter().map(|row| row.problems.first().map(|found| found.problem));
    let expected = [
        Some(ResourceProblem::BelowUse.into()),
        None,
        Some(ResourceProblem::RepeatedQuota { limit: 3 }.into()),
        Some(Problem::LevelSkipped),
        Some(Problem::NotAWholeNumber),
        None,
    ];
    assert_eq!(Vec::from_iter(problems), expected);
    assert_eq!(preview.rows[5].effect(), Effect::Problem);
    let sent = world
        .desk
        .resources
        .import_quotas(&world.operator, zone, STOREFRONT, &id, &preview.mark)
        .await;
    assert_eq!(
        (refused(sent), world.calls_to("BatchAddProjectQuota")),
        (ResourceProblem::ImportOutdated.into(), 0)
    );
}

#[tokio::test]
async fn an_import_sets_what_its_preview_showed_and_only_once() {
    let world = World::new().await;
    let (desk, actor, zone) =
        (&world.desk, &world.operator, &world.connect(Kind::TencentEnterprise).await);
    let cells = "产品\t子产品\t产品项\t上限
Cloud Virtual Machine\t\t\t20
Cloud Load Balancer\t\t\t5
Cloud Block Storage\tSSD\tSpace\t1,500";
    let (id, preview) = previewed(&world, zone, cells).await;
    assert_eq!(
        Vec::from_iter(preview.rows.iter().map(|row| row.effect())),
        [Effect::Changed, Effect::Unchanged, Effect::Added]
    );
    desk.resources.set_quota(actor, zone, STOREFRONT, MACHINES, "50").await.unwrap();
    assert_eq!(
        refused(desk.resources.import_quotas(actor, zone, STOREFRONT, &id, &preview.mark).await),
        ResourceProblem::ImportOutdated
    );

    let mark = desk.resources.preview_quotas(actor, zone, STOREFRONT, &id).await.unwrap().mark;
    let report = desk.resources.import_quotas(actor, zone, STOREFRONT, &id, &mark).await.unwrap();
    assert_eq!(
        report.done,
        ["Cloud Virtual Machine: 50 → 20", "Cloud Block Storage - SSD - Space: 1500"]
    );
    assert_eq!(
        refused(desk.resources.import_quotas(actor, zone, STOREFRONT, &id, &mark).await),
        ResourceProblem::ImportOutdated
    );
    let quotas =
        desk.resources.quotas(actor, zone, &Place::Project(STOREFRONT.into())).await.unwrap();
    let mut limits = Vec::from_iter(quotas.iter().filter_map(|quota| quota.limit));
    limits.sort_unstable();
    assert_eq!(limits, [5, 20, 64, 1500]);
}
