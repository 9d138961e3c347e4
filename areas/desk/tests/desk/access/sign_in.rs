use access::{
    AccessProblem,
    audit::{Action, Topic},
};
use futures::future::join_all;
use model::{Problem, Role};
use secrecy::ExposeSecret;

use crate::harness::*;

#[tokio::test]
async fn a_name_is_taken_in_any_case_and_a_wrong_name_is_answered_like_a_wrong_password() {
    let world = World::new().await;
    let user = world.user("Émile", Role::Finance).await;
    assert_eq!(refused(world.sign_in("Émile", "wrong").await), AccessProblem::WrongCredentials);
    assert_eq!(refused(world.sign_in("no\0body", PASSWORD).await), AccessProblem::WrongCredentials);
    assert_eq!(world.confirmed(world.sign_in(" éMILE ", PASSWORD).await.unwrap()), user);
    let story = [Action::UserAdded, Action::SignInFailed, Action::SignedIn];
    assert_eq!(world.audited(Topic::Access).await, story);
}

#[tokio::test]
async fn five_failures_start_a_wait_that_grows_and_that_success_ends() {
    let world = World::new().await;
    world.actor(Role::Viewer).await;
    let attempt = async |password| world.sign_in("viewer", password).await;
    for _ in 0..5 {
        assert_eq!(refused(attempt("wrong").await), AccessProblem::WrongCredentials);
    }
    assert_eq!(refused(attempt(PASSWORD).await), AccessProblem::TooManyAttempts { limit: 1 });
    world.advance_minutes(1).await;
    assert_eq!(refused(attempt("wrong").await), AccessProblem::WrongCredentials);
    assert_eq!(refused(attempt(PASSWORD).await), AccessProblem::TooManyAttempts { limit: 2 });
    world.advance_minutes(2).await;
    attempt(PASSWORD).await.unwrap();
    assert_eq!(refused(attempt("wrong").await), AccessProblem::WrongCredentials);
}

#[tokio::test]
async fn simultaneous_attempts_all_count_even_for_a_name_that_does_not_exist() {
    let world = World::new().await;
    let answers = join_all((0..9).map(|_| world.sign_in("nobody", "wrong"))).await;
    let checked =
        answers.into_iter().map(refused).filter(|&why| why == AccessProblem::WrongCredentials);
    assert_eq!(checked.count(), 5);
}

#[tokio::test]
async fn a_session_ends_after_an_idle_hour() {
    let world = World::new().await;
    world.desk.access.create_session("id", None, "data").await.unwrap();
    world.advance_minutes(59).await;
    world.desk.sweep().await.unwrap();
    assert_eq!(world.desk.access.load_session("id").await.unwrap().as_deref(), Some("data"));
    world.advance_minutes(61).await;
    assert_eq!(world.desk.access.load_session("id").await.unwrap(), None);
}

#[tokio::test]
async fn a_busy_session_ends_after_twelve_hours() {
    let world = World::new().await;
    world.desk.access.create_session("id", None, "data").await.unwrap();
    for minutes in (50..=750).step_by(50) {
        world.advance_minutes(50).await;
        let is_live = world.desk.access.load_session("id").await.unwrap().is_some();
        assert_eq!(is_live, minutes < 12 * 60, "after {minutes} minutes");
    }
}

#[tokio::test]
async fn saving_changes_a_live_session_and_does_not_revive_an_ended_one() {
    let world = World::new().await;
    let desk = &world.desk;
    desk.access.create_session("id", None, "old").await.unwrap();
    desk.access.save_session("id", "new").await.unwrap();
    assert_eq!(desk.access.load_session("id").await.unwrap().as_deref(), Some("new"));
    desk.access.end_session("id").await.unwrap();
    desk.access.save_session("id", "late").await.unwrap();
    assert_eq!(desk.access.load_session("id").await.unwrap(), None);
}

#[tokio::test]
async fn the_setup_link_makes_one_admin_even_when_used_twice_at_once() {
    let world = World::new().await;
    let desk = &world.desk;
    assert!(desk.access.needs_setup().await.unwrap());
    let token = desk.access.issue_setup_token().await.unwrap().unwrap();
    let create = |name: &str, password: &str| {
        desk.workflow.create_first_admin(&token, name.to_owned(), password.into(), None, None)
    };
    let too_short = create("first", "short").await;
    assert_eq!(invalid(too_short), [("password", Problem::TooShort { limit: 12 })]);

    let (first, second) = tokio::join!(create("first", PASSWORD), create("second", PASSWORD));
    let (winner, loser) = if first.is_ok() { (first, second) } else { (second, first) };
    assert_eq!(
        (winner.unwrap().role(), refused(loser)),
        (Role::Admin, AccessProblem::SetupLinkInvalid.into())
    );
    assert!(!desk.access.needs_setup().await.unwrap());
    assert_eq!(desk.access.issue_setup_token().await.unwrap(), None);
}

#[tokio::test]
async fn a_setup_link_dies_when_replaced_after_a_day_or_once_there_is_an_admin() {
    let world = World::new().await;
    let issue = async || world.desk.access.issue_setup_token().await.unwrap().unwrap();
    let check = async |token: &str| world.desk.access.check_setup_token(token).await;
    let (replaced, expiring) = (issue().await, issue().await);
    assert_eq!(refused(check(&replaced).await), AccessProblem::SetupLinkInvalid);
    check(&expiring).await.unwrap();
    world.advance_minutes(24 * 60).await;
    assert_eq!(refused(check(&expiring).await), AccessProblem::SetupLinkInvalid);
    let overtaken = issue().await;
    world.actor(Role::Admin).await;
    assert_eq!(refused(check(&overtaken).await), AccessProblem::SetupLinkInvalid);
}

#[tokio::test]
async fn strangers_cannot_pile_up_sessions_or_push_out_a_users() {
    let world = World::new().await;
    let (desk, viewer) = (&world.desk, world.actor(Role::Viewer).await);
    desk.access.create_session("user", viewer.user_id(), "").await.unwrap();
    desk.access.create_session("oldest", None, "").await.unwrap();
    world.advance_minutes(1).await;
    let now = desk.now().as_microsecond();
    let flood = Vec::from_iter((0..999).map(|at| format!("('{at}', '', {}, {now})", now - at)));
    let columns = "INSERT INTO sessions (id_hash, data, created_at, seen_at)";
    world.storage.execute(&format!("{columns} VALUES {}", flood.join(","))).await;
    desk.access.create_session("newest", None, "").await.unwrap();
    for (id, is_kept) in [("user", true), ("oldest", false), ("newest", true)] {
        assert_eq!(desk.access.load_session(id).await.unwrap().is_some(), is_kept, "{id}");
    }
}

#[tokio::test]
async fn guesses_from_elsewhere_do_not_lock_someone_out_of_their_usual_address() {
    let world = World::new().await;
    world.actor(Role::Admin).await;
    let attempt = |address: &str, password: &str| {
        world.desk.access.sign_in("admin", password.into(), address.parse().ok())
    };
    attempt("192.0.2.1", PASSWORD).await.unwrap();
    for address in ["192.0.2.2", "192.0.2.1"] {
        attempt("192.0.2.1", PASSWORD).await.unwrap();
        for _ in 0..5 {
            assert_eq!(refused(attempt(address, "wrong").await), AccessProblem::WrongCredentials);
        }
        assert_eq!(
            refused(attempt(address, PASSWORD).await),
            AccessProblem::TooManyAttempts { limit: 1 }
        );
    }
    assert_eq!(
        refused(attempt("192.0.2.3", PASSWORD).await),
        AccessProblem::TooManyAttempts { limit: 1 }
    );
}

#[tokio::test]
async fn the_first_admin_has_a_usual_address_and_a_new_password_ends_the_wait_there() {
    let world = World::new().await;
    let (desk, home) = (&world.desk, "192.0.2.1".parse().ok());
    let token = desk.access.issue_setup_token().await.unwrap().unwrap();
    desk.workflow
        .create_first_admin(&token, "first".into(), PASSWORD.into(), None, home)
        .await
        .unwrap();
    let guess_from = async |address| {
        for _ in 0..5 {
            assert_eq!(
                refused(desk.access.sign_in("first", "wrong".into(), address).await),
                AccessProblem::WrongCredentials
            );
        }
    };
    guess_from("192.0.2.2".parse().ok()).await;
    desk.access.sign_in("first", PASSWORD.into(), home).await.unwrap();

    let link = desk.access.recover_user(&world.operator, "first").await.unwrap();
    guess_from(home).await;
    desk.access.choose_password(link.token.expose_secret(), PASSWORD.into(), home).await.unwrap();
    desk.access.sign_in("first", PASSWORD.into(), home).await.unwrap();
}
