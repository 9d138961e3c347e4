use std::time::Duration;

use access::{
    AccessProblem, Actor, Enrolment, Reach, UserChange, Vouched, Vouching,
    audit::{Action, Topic},
};
use connections::ConnectionProblem;
use model::{Problem, Role};
use workflow::WorkflowProblem;

use crate::{access::second_factor::set_up_app, harness::*};

fn vouched(subject: &str, names: &[&str], role: impl Into<Option<Role>>) -> Vouched {
    let names = names.iter().map(|&name| name.to_owned()).collect();
    Vouched {
        issuer: "https://id.example".into(),
        subject: subject.into(),
        names,
        role: role.into(),
        has_too_many_groups: false,
        is_fresh: Some(true),
        may_omit_time: false,
    }
}

async fn enter(world: &World, vouched: Vouched) -> platform::Result<Actor> {
    world.desk.access.sign_in_vouched(&vouched, None).await
}

#[tokio::test]
async fn a_name_from_the_provider_never_leads_into_an_existing_account() {
    let world = World::new().await;
    let namesake = world.actor(Role::Approver).await;
    let both = || vouched("1", &["APPROVER", "<b>", "a@b.example"], Role::Viewer);
    assert_eq!(refused(enter(&world, both()).await), AccessProblem::NamesakeOfProvider);
    let retire = UserChange { role: Role::Approver, is_disabled: true, reach: Reach::Everywhere };
    world.desk.access.change_user(&world.operator, "approver", retire).await.unwrap();
    let nameless = enter(&world, vouched("1", &["approver", "<b>"], Role::Viewer)).await;
    assert_eq!(refused(nameless), AccessProblem::NoNameFromProvider);
    let first = enter(&world, both()).await.unwrap();
    assert_eq!((first.name(), first.role()), ("a@b.example", Role::Viewer));
    assert_ne!(first.user_id(), namesake.user_id());

    assert_eq!(enter(&world, vouched("1", &["renamed"], Role::Viewer)).await.unwrap(), first);
    let elsewhere =
        Vouched { issuer: "https://other.example".into(), ..vouched("1", &["c"], Role::Viewer) };
    assert_ne!(enter(&world, elsewhere).await.unwrap().user_id(), first.user_id());
}

#[tokio::test]
async fn the_provider_decides_the_role_and_an_admin_can_still_disable() {
    let world = World::new().await;
    let (desk, clerk) = (&world.desk, |role: Option<Role>| vouched("1", &["clerk"], role));
    assert_eq!(refused(enter(&world, clerk(None)).await), AccessProblem::NoRoleFromProvider);
    assert_eq!(desk.access.users(&world.operator).await.unwrap(), []);
    let actor = enter(&world, clerk(Some(Role::Approver))).await.unwrap();
    let token =
        desk.access.create_token(&world.operator, "clerk", Default::default()).await.unwrap();
    desk.access.create_session("id", actor.user_id(), "").await.unwrap();

    desk.access.confirm_vouched(&actor, &clerk(Some(Role::Finance))).await.unwrap();
    assert_eq!(desk.access.token_actor(&token).await.unwrap().unwrap().role(), Role::Finance);
    assert_eq!(refused(enter(&world, clerk(None)).await), AccessProblem::NoRoleFromProvider);
    assert_eq!(desk.access.token_actor(&token).await.unwrap(), None);
    assert_eq!(desk.access.load_session("id").await.unwrap(), None);
    assert_eq!(desk.access.user(&world.operator, "clerk").await.unwrap().role, Role::Viewer);

    let change = |role, is_disabled| {
        desk.access.change_user(
            &world.operator,
            "clerk",
            UserChange { role, is_disabled, reach: Reach::Everywhere },
        )
    };
    assert_eq!(
        invalid(change(Role::Admin, false).await),
        [("role", AccessProblem::ManagedByProvider.into())]
    );
    change(Role::Viewer, true).await.unwrap();
    assert_eq!(
        refused(enter(&world, clerk(Some(Role::Viewer))).await),
        AccessProblem::UserDisabled
    );
}

#[tokio::test]
async fn such_a_user_has_no_way_round_the_provider() {
    let world = World::new().await;
    let (desk, admin) =
        (&world.desk, enter(&world, vouched("1", &["a"], Role::Admin)).await.unwrap());
    enter(&world, vouched("2", &["b"], Role::Admin)).await.unwrap();
    assert_eq!(refused(world.sign_in("a", "").await), AccessProblem::WrongCredentials);
    assert_eq!(
        refused(desk.access.recover_user(&world.operator, "a").await),
        AccessProblem::ManagedByProvider
    );
    let password = desk.access.change_password(&admin, "".into(), PASSWORD.into(), "").await;
    assert_eq!(refused(password), AccessProblem::ManagedByProvider);
    assert_eq!(
        invalid(desk.access.confirm_identity(&admin, "".into()).await),
        [("proof", AccessProblem::ProofNotAccepted.into())]
    );

    desk.access.confirm_vouched(&admin, &vouched("1", &[], Role::Admin)).await.unwrap();
    for other in [vouched("2", &["a"], Role::Admin), vouched("3", &["a"], Role::Admin)] {
        assert_eq!(
            refused(desk.access.confirm_vouched(&admin, &other).await),
            AccessProblem::ConfirmedAsAnother
        );
    }
}

#[tokio::test]
async fn a_limit_on_connections_outlasts_a_time_as_an_admin() {
    let world = World::new().await;
    world.actor(Role::Admin).await;
    let enter_as = async |role| enter(&world, vouched("1", &["clerk"], role)).await.unwrap();
    let save = async |role, reach| {
        let change = UserChange { role, is_disabled: false, reach };
        world.desk.access.change_user(&world.operator, "clerk", change).await.unwrap();
    };
    enter_as(Role::Finance).await;
    save(Role::Finance, Reach::Only(vec![CONNECTION.into()])).await;
    assert!(!enter_as(Role::Admin).await.is_limited());
    save(Role::Admin, Reach::Everywhere).await;
    assert!(enter_as(Role::Finance).await.is_limited());
}

#[tokio::test]
async fn a_new_user_sees_no_connection_until_an_admin_gives_one() {
    let world = World::synced().await;
    let clerk = enter(&world, vouched("1", &["clerk"], Role::Approver)).await.unwrap();
    assert_eq!(world.desk.connections.connections(&clerk).await.unwrap(), []);
    assert_eq!(
        not_found(world.desk.credit.allocate(&clerk, CONNECTION, "key", &world.change("5")).await),
        ConnectionProblem::NoSuchConnection
    );
    assert_eq!(
        world
            .desk
            .connections
            .connections(&admitted(&world, "1", &["clerk"]).await)
            .await
            .unwrap()
            .len(),
        1
    );
}

/// An approver to whom an admin has given every connection.
async fn admitted(world: &World, subject: &str, names: &[&str]) -> Actor {
    let sign_in = async || enter(world, vouched(subject, names, Role::Approver)).await.unwrap();
    let change = UserChange { role: Role::Approver, is_disabled: false, reach: Reach::Everywhere };
    world.desk.access.change_user(&world.operator, sign_in().await.name(), change).await.unwrap();
    sign_in().await
}

#[tokio::test]
async fn one_person_with_two_accounts_is_no_second_person() {
    let world = World::synced().await;
    let World { desk, operator, .. } = &world;
    world.team("100", "150").await;
    let by_password = world.user("Mei Chen", Role::Approver).await;
    world.ask(&by_password, "90").await;
    let asked = world.ask(&by_password, "500").await;

    let by_address = admitted(&world, "1", &["m1", "mei.chen@corp.example"]).await;
    let by_same_address = admitted(&world, "2", &["m2", "Mei.Chen@corp.example"]).await;
    admitted(&world, "3", &["unlike"]).await;
    desk.access.set_same_person(operator, "unlike", Some("m1")).await.unwrap();
    let by_admins_word = admitted(&world, "3", &["unlike"]).await;
    for account in [&by_address, &by_same_address, &by_admins_word] {
        assert_eq!(
            refused(desk.credit.approvals().approve(account, &asked.id, "").await),
            WorkflowProblem::OwnRequest
        );
    }
    assert!(world.ask(&by_address, "80").await.approval_id.is_some(), "they share one daily limit");

    desk.access.set_same_person(operator, "m2", None).await.unwrap();
    let namesake = admitted(&world, "2", &["m2", "Mei.Chen@corp.example"]).await;
    desk.credit.approvals().approve(&namesake, &asked.id, "").await.unwrap();
}

fn undated_admin() -> Vouched {
    Vouched { is_fresh: None, may_omit_time: true, ..vouched("1", &["lead"], Role::Admin) }
}

async fn refusal_to_set_up(world: &World, actor: &Actor) -> Vec<(&'static str, Problem)> {
    invalid(world.desk.access.set_up_second_factor(actor, &Enrolment::begin(), "000000", "").await)
}

#[tokio::test]
async fn a_provider_that_gives_no_time_lets_a_first_app_be_set_up_and_nothing_else() {
    let world = World::new().await;
    let (desk, unconfirmed) = (&world.desk, [("proof", AccessProblem::ConfirmFirst.into())]);
    let admin = enter(&world, undated_admin()).await.unwrap();
    assert_eq!(refusal_to_set_up(&world, &admin).await, unconfirmed);

    let vouching = desk.access.confirm_vouched(&admin, &undated_admin()).await.unwrap();
    assert_eq!(vouching, Vouching::MaySetUpApp);
    let long_ago = desk.access.vouched_for_at(admin.clone(), desk.now() - Duration::from_mins(11));
    assert_eq!(refusal_to_set_up(&world, &long_ago).await, unconfirmed);
    let just_now = desk.access.vouched_for_at(admin, desk.now());
    assert_eq!(
        invalid(desk.access.create_token(&just_now, "lead", Default::default()).await),
        unconfirmed
    );
    set_up_app(&world, &just_now).await;

    assert_eq!(refusal_to_set_up(&world, &just_now).await, unconfirmed);
    assert_eq!(invalid(desk.access.remove_second_factor(&just_now).await), unconfirmed);
    let again = desk.access.confirm_vouched(&just_now, &undated_admin()).await;
    assert_eq!(refused(again), AccessProblem::ConfirmWithApp);
}

#[tokio::test]
async fn a_provider_that_can_confirm_is_held_to_it() {
    let world = World::new().await;
    let admin = enter(&world, undated_admin()).await.unwrap();
    let confirm = async |is_fresh| {
        world
            .desk
            .access
            .confirm_vouched(&admin, &Vouched { is_fresh, may_omit_time: false, ..undated_admin() })
            .await
    };
    assert_eq!(refused(confirm(Some(false)).await), AccessProblem::NotSignedInAfresh);
    assert_eq!(refused(confirm(None).await), AccessProblem::SignInTimeMissing);
    assert_eq!(confirm(Some(true)).await.unwrap(), Vouching::Confirmed);
}

#[tokio::test]
async fn each_code_confirms_once_guesses_are_limited_and_an_admin_can_reset_the_app() {
    let world = World::new().await;
    let World { desk, operator, .. } = &world;
    let new = desk.access.vouched_for_at(enter(&world, undated_admin()).await.unwrap(), desk.now());
    let (app, recovery_codes) = set_up_app(&world, &new).await;
    world.clock.sleep(Duration::from_mins(2)).await;
    let admin = enter(&world, undated_admin()).await.unwrap();
    let confirm = async |code: &str| desk.access.confirm_identity(&admin, code.into()).await;
    let wrong = [("proof", AccessProblem::CodeNotAccepted.into())];

    let code = app.generate(desk.now().as_second().unsigned_abs()).to_string();
    for code in [&code, &recovery_codes[0]] {
        confirm(code).await.unwrap();
        assert_eq!(invalid(confirm(code).await), wrong);
    }
    for _ in 0..4 {
        assert_eq!(invalid(confirm("a guess").await), wrong);
    }
    assert_eq!(
        refused(confirm(&recovery_codes[1]).await),
        AccessProblem::TooManyAttempts { limit: 1 }
    );

    let colleague = world.actor(Role::Approver).await;
    let by_colleague = desk.access.reset_second_factor(&colleague, "lead").await;
    assert!(matches!(by_colleague, Err(platform::Error::Forbidden(_))));
    assert_eq!(
        refused(desk.access.reset_second_factor(operator, "approver").await),
        AccessProblem::NotOfProvider
    );
    desk.access.create_session("id", admin.user_id(), "").await.unwrap();
    desk.access.reset_second_factor(operator, "lead").await.unwrap();
    assert_eq!(desk.access.load_session("id").await.unwrap(), None);
    assert_eq!(invalid(confirm(&recovery_codes[1]).await), wrong);
    assert_eq!(
        desk.access.confirm_vouched(&admin, &undated_admin()).await.unwrap(),
        Vouching::MaySetUpApp
    );
}

#[tokio::test]
async fn too_many_groups_let_nobody_in_and_take_no_role_away() {
    let world = World::new().await;
    let (desk, clerk) = (&world.desk, |role: Option<Role>| vouched("1", &["clerk"], role));
    let overflowed = || Vouched { has_too_many_groups: true, ..clerk(None) };
    assert_eq!(refused(enter(&world, overflowed()).await), AccessProblem::TooManyGroups);
    assert_eq!(desk.access.users(&world.operator).await.unwrap(), []);

    let actor = enter(&world, clerk(Some(Role::Approver))).await.unwrap();
    let token =
        desk.access.create_token(&world.operator, "clerk", Default::default()).await.unwrap();
    desk.access.create_session("id", actor.user_id(), "").await.unwrap();
    assert_eq!(refused(enter(&world, overflowed()).await), AccessProblem::TooManyGroups);
    assert_eq!(
        refused(desk.access.confirm_vouched(&actor, &overflowed()).await),
        AccessProblem::TooManyGroups
    );
    assert!(desk.access.load_session("id").await.unwrap().is_some());
    assert_eq!(desk.access.token_actor(&token).await.unwrap().unwrap().role(), Role::Approver);
    assert!(world.audited(Topic::Access).await.contains(&Action::RoleUnreadable));
}
