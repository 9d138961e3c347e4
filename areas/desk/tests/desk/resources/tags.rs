use std::time::Duration;

use access::audit::Outcome;
use connections::Kind;
use model::Problem;
use resources::{
    ResourceProblem,
    tags::{Mode, Retag, Retagging, TypedResourceFilter, label},
};
use sandbox::Fault;
use workflow::{
    WorkflowProblem,
    changes::{Failure, Why},
};

use crate::harness::*;

const KINGSOFT: &str = "kingsoft";

async fn connected() -> World {
    let world = World::new().await;
    world.connect(Kind::Kingsoft).await;
    world
}

async fn ids_of(world: &World, labels: &[&str]) -> Vec<String> {
    let tags = world.desk.resources.tags(&world.operator, KINGSOFT, "").await.unwrap();
    tags.into_iter().filter(|tag| labels.contains(&&*label(tag))).map(|tag| tag.id).collect()
}

/// With the losses that its review shows.
async fn reviewed(world: &World, mode: Mode, labels: &[&str]) -> (Retag, Vec<String>) {
    let resources = ["kec-web-1", "kec-new-1"].map(String::from).into();
    let wanted = Retag { kind: "kec".into(), resources, mode, tags: ids_of(world, labels).await };
    let plans =
        world.desk.resources.review_retag(&world.operator, KINGSOFT, &wanted).await.unwrap();
    (wanted, plans.iter().flat_map(Retagging::losses).collect())
}

async fn tags_of(world: &World, id: &str) -> String {
    let filter = TypedResourceFilter { kind: "kec".into(), ..TypedResourceFilter::default() };
    let all =
        world.desk.resources.tagged_resources(&world.operator, KINGSOFT, &filter).await.unwrap();
    let mut labels =
        Vec::from_iter(all.iter().find(|one| one.id == id).unwrap().tags.iter().map(label));
    labels.sort();
    labels.join(", ")
}

#[tokio::test]
async fn the_character_rules_are_checked_before_the_vendor_is_called() {
    let world = connected().await;
    for (key, value, expected) in [
        ("", "x", ("key", Problem::Required)),
        ("two words", "x", ("key", ResourceProblem::TagKeyCharacters.into())),
        ("a(b)", "x", ("key", ResourceProblem::TagKeyCharacters.into())),
        ("KSC:own", "x", ("key", ResourceProblem::TagReserved.into())),
        (&"键".repeat(129), "x", ("key", Problem::TooLong { limit: 128 })),
        ("env", "production", ("value", ResourceProblem::TagExists.into())),
        ("k", "one,two", ("value", ResourceProblem::TagValueCharacters.into())),
    ] {
        assert_eq!(
            invalid(world.desk.resources.create_tag(&world.operator, KINGSOFT, key, value).await),
            [expected]
        );
    }
    assert_eq!(world.calls_to("CreateTag"), 0);
    for (key, value) in [("部门+-=._/@:", "【华东】(1){}"), ("bare", "")] {
        assert_eq!(
            world
                .desk
                .resources
                .create_tag(&world.operator, KINGSOFT, key, value)
                .await
                .unwrap()
                .outcome(),
            Outcome::Done
        );
    }
}

#[tokio::test]
async fn each_mode_leaves_exactly_the_tags_that_it_should() {
    let world = connected().await;
    for (mode, labels, lost, web, new) in [
        (
            Mode::Attach,
            &["env: staging"][..],
            1,
            "cost-centre: 1001, env: staging, team: web",
            "env: staging",
        ),
        (
            Mode::Detach,
            &["team: web", "team: data"],
            1,
            "cost-centre: 1001, env: staging",
            "env: staging",
        ),
        (Mode::Replace, &["team: data"], 3, "team: data", "team: data"),
    ] {
        let (wanted, losses) = reviewed(&world, mode, labels).await;
        let report =
            world.desk.resources.retag(&world.operator, KINGSOFT, &wanted, &losses).await.unwrap();
        assert_eq!((report.outcome(), losses.len()), (Outcome::Done, lost));
        assert_eq!(
            [tags_of(&world, "kec-web-1").await, tags_of(&world, "kec-new-1").await],
            [web, new]
        );
    }
}

#[tokio::test]
async fn a_tag_that_was_added_after_the_review_is_never_dropped() {
    for (mode, failures, new) in
        [(Mode::Attach, 0, "env: staging, team: data"), (Mode::Replace, 1, "team: data")]
    {
        let world = connected().await;
        let (wanted, losses) = reviewed(&world, mode, &["env: staging"]).await;
        world.sandbox.tag_in_console("kec-new-1", "team", "data");
        let report =
            world.desk.resources.retag(&world.operator, KINGSOFT, &wanted, &losses).await.unwrap();
        let changed = Failure {
            item: "kec-new-1".into(),
            why: Why::Unsent(ResourceProblem::TagsChanged.into()),
        };
        assert_eq!(report.failures, vec![changed; failures]);
        assert_eq!(tags_of(&world, "kec-new-1").await, new);
    }
}

#[tokio::test]
async fn a_resource_whose_tags_cannot_be_read_is_left_alone() {
    let world = connected().await;
    let (wanted, losses) = reviewed(&world, Mode::Attach, &["unused: yes"]).await;
    world.sandbox.inject("ListTagsByResourceIds", 2, Fault::Garble);
    let report =
        world.desk.resources.retag(&world.operator, KINGSOFT, &wanted, &losses).await.unwrap();
    assert_eq!(
        (report.outcome(), report.done),
        (Outcome::PartlyDone, vec!["kec-new-1".to_owned()])
    );
    assert_eq!(tags_of(&world, "kec-web-1").await, "cost-centre: 1001, env: production, team: web");
}

#[tokio::test]
async fn only_tags_that_nothing_carries_are_deleted() {
    let world = connected().await;
    let ids = ids_of(&world, &["team: web", "unused: yes"]).await;
    let report = world.desk.resources.delete_tags(&world.operator, KINGSOFT, &ids).await.unwrap();
    assert_eq!(
        report.failures,
        [Failure { item: "team: web".into(), why: Why::Unsent(ResourceProblem::TagInUse.into()) }]
    );
    assert_eq!(ids_of(&world, &["team: web", "unused: yes"]).await, ids[..1]);
}

#[tokio::test]
async fn two_desks_that_tag_one_resource_at_once_keep_each_others_tags() {
    let world = connected().await;
    let (other, actor) = (world.second_desk().await, &world.operator);
    let (one, _) = reviewed(&world, Mode::Attach, &["unused: yes"]).await;
    let (two, losses) = reviewed(&world, Mode::Attach, &["team: data"]).await;
    let both = tokio::try_join!(
        world.desk.resources.retag(actor, KINGSOFT, &one, &[]),
        other.resources.retag(actor, KINGSOFT, &two, &losses)
    );
    assert_eq!(<[_; 2]>::from(both.unwrap()).map(|report| report.outcome()), [Outcome::Done; 2]);
    assert_eq!(
        [tags_of(&world, "kec-web-1").await, tags_of(&world, "kec-new-1").await],
        ["cost-centre: 1001, env: production, team: data, unused: yes", "team: data, unused: yes"]
    );
}

#[tokio::test]
async fn a_batch_goes_on_when_its_caller_has_gone() {
    let world = connected().await;
    let (wanted, _) = reviewed(&world, Mode::Attach, &["unused: yes"]).await;
    let mut abandoned =
        Box::pin(world.desk.resources.retag(&world.operator, KINGSOFT, &wanted, &[]));
    world.run_until_called("ListTagsByResourceIds", abandoned.as_mut()).await;
    drop(abandoned);
    let last_is_tagged = async {
        while tags_of(&world, "kec-new-1").await != "unused: yes" {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    assert!(tokio::time::timeout(Duration::from_secs(60), last_is_tagged).await.is_ok());
}

#[tokio::test]
async fn a_batch_stops_when_the_vendor_keeps_failing_and_names_what_was_not_sent() {
    let world = connected().await;
    let labels = ["k1", "k2", "k3", "k4", "k5"];
    for key in labels {
        world.desk.resources.create_tag(&world.operator, KINGSOFT, key, "").await.unwrap();
    }
    world.sandbox.inject("DeleteTag", usize::MAX, Fault::LoseRequest);
    let ids = ids_of(&world, &labels).await;
    let report = world.desk.resources.delete_tags(&world.operator, KINGSOFT, &ids).await.unwrap();
    let unsent = |item: &str| Failure {
        item: item.into(),
        why: Why::Unsent(WorkflowProblem::StoppedEarly.into()),
    };
    assert_eq!(report.failures[3..], [unsent("k4"), unsent("k5")]);
    assert_eq!((report.outcome(), world.calls_to("DeleteTag")), (Outcome::Uncertain, 3));
}
