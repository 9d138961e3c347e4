use access::audit::{Action, Topic};
use connections::{Ability, ConnectionProblem, NewConnection, Tested, TypedKeys, runs::Part};
use desk::{Desk, Settings};
use jiff::SignedDuration;
use model::{Cause, Month, Problem};
use platform::Clock;
use sandbox::Fault;

use crate::harness::*;

async fn probe(desk: &Desk, world: &World, keys: TypedKeys) -> Vec<(Ability, Option<Cause>)> {
    let endpoint = world.sandbox.endpoint();
    let probes = desk
        .connections
        .test_connection(
            &world.operator,
            Tested::Existing(CONNECTION),
            &TypedRoute::to(&endpoint),
            &keys,
        )
        .await;
    let probes = probes.unwrap().into_iter();
    probes.map(|probe| (probe.ability, probe.failure.map(|failure| failure.cause))).collect()
}

#[tokio::test]
async fn the_test_names_a_wrong_key() {
    let world = World::new().await;
    let right = typed(world.sandbox.partner_keys());
    for keys in [
        TypedKeys { secret: "wrong".into(), ..right.clone() },
        TypedKeys { key_id: "wrong".into(), ..right },
        TypedKeys { token: "".into(), ..typed(world.sandbox.temporary_keys()) },
    ] {
        let found = probe(&world.desk, &world, keys).await;
        assert_eq!(found, [(Ability::ReadCredit, Some(Cause::WrongKey))]);
    }
}

#[tokio::test]
async fn the_test_names_a_clock_that_is_ten_minutes_off() {
    let world = World::new().await;
    for minutes in [-10, 10] {
        let clock = Clock::starting_at(world.clock.now() + SignedDuration::from_mins(minutes));
        let desk = Desk::open(Settings { clock, ..world.settings() }).await.unwrap();
        let found = probe(&desk, &world, TypedKeys::default()).await;
        assert_eq!(found, [(Ability::ReadCredit, Some(Cause::WrongClock))]);
    }
}

#[tokio::test]
async fn the_test_names_the_one_permission_that_is_missing() {
    let world = World::new().await;
    let denied = Fault::Error("AuthFailure.UnauthorizedOperation".into());
    world.sandbox.inject("QueryCreditAllocationHistory", 1, denied);
    assert_eq!(
        probe(&world.desk, &world, TypedKeys::default()).await,
        [
            (Ability::ReadCredit, None),
            (Ability::ListCustomers, None),
            (Ability::ReadHistory, Some(Cause::NotPermitted)),
            (Ability::ReadBills, None),
            (Ability::CheckBills, None),
        ]
    );
}

#[tokio::test]
async fn replaced_keys_are_used_at_once_and_may_be_temporary() {
    let world = World::new().await;
    let replace = async |keys| {
        let (endpoint, keys) = (world.sandbox.endpoint(), typed(keys));
        world.reconnect(&endpoint, &keys).await;
    };
    replace(world.sandbox.customer_keys()).await;
    assert_eq!(vendor_cause(world.sync(Part::Customers).await), Cause::NotPermitted);
    replace(world.sandbox.temporary_keys()).await;
    world.sync(Part::Customers).await.unwrap();
    let story = [Action::ConnectionAdded, Action::KeysReplaced, Action::KeysReplaced];
    assert_eq!(world.audited(Topic::Connections).await, story);
}

#[tokio::test]
async fn a_new_connection_is_checked_in_every_field_at_once() {
    let world = World::new().await;
    let add =
        async |new| invalid(world.desk.connections.add_connection(&world.operator, new).await);
    assert_eq!(add(world.new_connection("MAIN")).await, [("name", Problem::NameTaken)]);
    let careless = NewConnection {
        route: TypedRoute::to("http://api.example"),
        keys: TypedKeys { key_id: "two words".into(), ..TypedKeys::default() },
        ..world.new_connection("a/b")
    };
    assert_eq!(
        add(careless).await,
        [
            ("name", Problem::NameCharacters),
            ("key_id", ConnectionProblem::KeyCharacters.into()),
            ("secret", Problem::Required),
            ("endpoint", Problem::EndpointNotHttps),
        ]
    );
}

#[tokio::test]
async fn a_connection_can_be_removed_with_its_mirror_unless_it_has_moved_credit() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let _spare = world.connect_other("spare").await;
    for part in [Part::Customers, Part::Histories, Part::Bills(Month::containing(desk.now()))] {
        desk.sync(actor, "spare", part).await.unwrap();
    }
    world.allocate("form", "1").await;
    desk.connections.remove_connection(actor, "spare", desk).await.unwrap();
    let kept = desk.connections.remove_connection(actor, CONNECTION, desk).await;
    assert_eq!(refused(kept), ConnectionProblem::ConnectionHasRecords);
    let left = desk.connections.connections(actor).await.unwrap();
    assert_eq!(left.iter().map(|one| &one.name).collect::<Vec<_>>(), [CONNECTION]);
}

#[tokio::test]
async fn each_kind_is_tested_with_each_of_its_signatures_and_takes_no_other_setting() {
    use connections::{Kind, Tested};
    let world = World::new().await;
    let test = async |kind, root_domain: &str, signature: &str, secret: &str| {
        let (root_domain, signature) = (root_domain.to_owned(), signature.to_owned());
        let route =
            TypedRoute { root_domain, signature, ..TypedRoute::to(&world.sandbox.endpoint()) };
        let keys = sandbox::Keys { secret: secret.to_owned(), ..world.sandbox.partner_keys() };
        world
            .desk
            .connections
            .test_connection(&world.operator, Tested::New(kind), &route, &typed(keys))
            .await
    };
    let secret = world.sandbox.partner_keys().secret;
    for (kind, root_domain, signature) in [
        (Kind::TencentEnterprise, "zone.example", ""),
        (Kind::TencentLegacy, "", ""),
        (Kind::TencentLegacy, "", "hmac-sha1"),
        (Kind::Kingsoft, "", "v4"),
        (Kind::Kingsoft, "", "1.0"),
    ] {
        let causes = async |secret| {
            let probes = test(kind, root_domain, signature, secret).await.unwrap();
            Vec::from_iter(
                probes.into_iter().map(|probe| probe.failure.map(|failure| failure.cause)),
            )
        };
        assert_eq!(causes(&secret).await, [None, None], "{kind} {signature}");
        assert_eq!(causes("wrong").await, [Some(Cause::WrongKey)], "{kind} {signature}");
    }
    let misplaced = invalid(test(Kind::Kingsoft, "zone.example", "hmac-sha1", &secret).await);
    assert_eq!(
        misplaced,
        [
            ("root_domain", ConnectionProblem::NotForThisKind.into()),
            ("signature", ConnectionProblem::NotForThisKind.into())
        ]
    );
    assert_eq!(
        invalid(test(Kind::TencentEnterprise, "https://zone.example", "", &secret).await),
        [("root_domain", Problem::NotADomain)]
    );
}
