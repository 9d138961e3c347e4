//! Invitations, resets, one's own password and one's sessions.

use access::{AccessProblem, NewUser, PasswordLink, Reach, UserChange};
use model::Role;
use secrecy::ExposeSecret;

use crate::harness::*;

const NEW: &str = "plums under the stairs";

async fn invite(world: &World, name: &str, role: Role) -> PasswordLink {
    world.desk.access.invite_user(&world.operator, name, role, &Reach::Everywhere).await.unwrap().1
}

async fn follow(world: &World, link: &PasswordLink, password: &str) -> platform::Result<()> {
    world
        .desk
        .access
        .choose_password(link.token.expose_secret(), password.into(), None)
        .await
        .map(drop)
}

async fn is_live(world: &World, session: &str) -> bool {
    world.desk.access.load_session(session).await.unwrap().is_some()
}

#[tokio::test]
async fn a_common_password_is_refused_and_a_rare_one_needs_no_particular_characters() {
    let world = World::new().await;
    let add = |name: &str, password: &str| {
        let new = NewUser { name: name.into(), role: Role::Viewer, password: password.into() };
        world.desk.access.add_user(&world.operator, new)
    };
    for common in [
        "password1234",
        "Password123!",
        "123456789012",
        "qwertyuiop123",
        "1q2w3e4r5t6y",
        "aaaaaaaaaaaaaaaaaaaa",
        "iloveyou1234",
        "woaini1314520",
        "ResellerDesk1",
        "night.shift.clerk1",
    ] {
        let refusal = invalid(add("night.shift.clerk", common).await);
        assert_eq!(refusal, [("password", AccessProblem::PasswordCommon.into())], "{common}");
    }
    for (name, rare) in [("a", NEW), ("b", "楼梯下面放着三箱李子和茶"), ("c", "83920571648203")]
    {
        add(name, rare).await.unwrap();
    }
}

#[tokio::test]
async fn an_invitation_works_once_and_nothing_else_opens_the_account() {
    let world = World::new().await;
    let link = invite(&world, "clerk", Role::Finance).await;
    assert_eq!(refused(world.sign_in("clerk", "").await), AccessProblem::WrongCredentials);
    assert_eq!(
        invalid(follow(&world, &link, "password1234").await),
        [("password", AccessProblem::PasswordCommon.into())]
    );
    assert!(!world.storage.dump().await.contains(link.token.expose_secret()));

    world.advance_minutes(71 * 60).await;
    let (first, second) = tokio::join!(follow(&world, &link, NEW), follow(&world, &link, PASSWORD));
    let (kept, loser) = if first.is_ok() { (NEW, second) } else { (PASSWORD, first) };
    assert_eq!(refused(loser), AccessProblem::LinkInvalid);
    assert_eq!(world.sign_in("clerk", kept).await.unwrap().role(), Role::Finance);
}

#[tokio::test]
async fn a_link_dies_with_time_with_a_newer_one_or_with_disabling() {
    let world = World::new().await;
    let reset =
        async || world.desk.access.reset_user(&world.operator, "clerk", false).await.unwrap();
    let replaced = invite(&world, "clerk", Role::Finance).await;
    let expiring = reset().await;
    assert_eq!(refused(follow(&world, &replaced, NEW).await), AccessProblem::LinkInvalid);
    world.advance_minutes(72 * 60).await;
    assert_eq!(refused(follow(&world, &expiring, NEW).await), AccessProblem::LinkInvalid);

    let withdrawn = reset().await;
    for is_disabled in [true, false] {
        let change = UserChange { role: Role::Finance, is_disabled, reach: Reach::Everywhere };
        world.desk.access.change_user(&world.operator, "clerk", change).await.unwrap();
        assert_eq!(refused(follow(&world, &withdrawn, NEW).await), AccessProblem::LinkInvalid);
    }
    follow(&world, &reset().await, NEW).await.unwrap();
    let shorter = reset().await;
    world.advance_minutes(4 * 60).await;
    assert_eq!(refused(follow(&world, &shorter, NEW).await), AccessProblem::LinkInvalid);
}

#[tokio::test]
async fn a_reset_ends_the_old_password_and_the_sessions_at_once() {
    let world = World::new().await;
    let (admin, viewer) = (world.actor(Role::Admin).await, world.actor(Role::Viewer).await);
    world.desk.access.create_session("id", viewer.user_id(), "").await.unwrap();
    assert_eq!(
        refused(world.desk.access.reset_user(&admin, "admin", false).await),
        AccessProblem::OwnReset
    );
    let link = world.desk.access.reset_user(&admin, "viewer", false).await.unwrap();
    assert!(!is_live(&world, "id").await);
    assert_eq!(refused(world.sign_in("viewer", PASSWORD).await), AccessProblem::WrongCredentials);
    follow(&world, &link, NEW).await.unwrap();
    world.sign_in("viewer", NEW).await.unwrap();
}

#[tokio::test]
async fn an_admin_who_is_only_invited_does_not_free_the_last_one() {
    let world = World::new().await;
    world.actor(Role::Admin).await;
    let link = invite(&world, "deputy", Role::Admin).await;
    let demote = || {
        let change =
            UserChange { role: Role::Viewer, is_disabled: false, reach: Reach::Everywhere };
        world.desk.access.change_user(&world.operator, "admin", change)
    };
    assert_eq!(refused(demote().await), AccessProblem::LastAdmin);
    follow(&world, &link, NEW).await.unwrap();
    demote().await.unwrap();
}

#[tokio::test]
async fn changing_a_password_takes_the_present_one_and_ends_the_other_sessions() {
    let world = World::new().await;
    let (desk, viewer) = (&world.desk, world.actor(Role::Viewer).await);
    for session in ["this", "other"] {
        desk.access.create_session(session, viewer.user_id(), "").await.unwrap();
    }
    let change = |present: &str, new: &str| {
        desk.access.change_password(&viewer, present.into(), new.into(), "this")
    };
    assert_eq!(
        invalid(change(NEW, NEW).await),
        [("present", AccessProblem::NotYourPassword.into())]
    );
    assert_eq!(
        invalid(change(PASSWORD, "password1234").await),
        [("password", AccessProblem::PasswordCommon.into())]
    );
    assert!(is_live(&world, "other").await);
    change(PASSWORD, NEW).await.unwrap();
    assert_eq!([is_live(&world, "this").await, is_live(&world, "other").await], [true, false]);
    assert_eq!(refused(world.sign_in("viewer", PASSWORD).await), AccessProblem::WrongCredentials);
    world.sign_in("viewer", NEW).await.unwrap();
}

#[tokio::test]
async fn people_end_their_own_sessions_and_no_one_elses() {
    let world = World::new().await;
    let (desk, viewer) = (&world.desk, world.actor(Role::Viewer).await);
    let finance = world.actor(Role::Finance).await;
    for (session, owner) in [("a", &viewer), ("b", &viewer), ("c", &viewer), ("d", &finance)] {
        desk.access.create_session(session, owner.user_id(), "").await.unwrap();
    }
    let handle = async |name, id| {
        let all = desk.access.sessions_of(&world.operator, name).await.unwrap();
        all.into_iter().find(|session| session.has_id(id)).unwrap().handle
    };
    for handle in [handle("viewer", "b").await, handle("finance", "d").await] {
        assert!(!is_live(&world, &handle).await);
        desk.access.end_sessions(&viewer, "viewer", Some(&handle), "a").await.unwrap();
    }
    assert_eq!([is_live(&world, "b").await, is_live(&world, "c").await], [false, true]);
    desk.access.end_sessions(&viewer, "viewer", None, "a").await.unwrap();
    assert_eq!(desk.access.sessions_of(&viewer, "viewer").await.unwrap().len(), 1);
    assert!(is_live(&world, "a").await && is_live(&world, "d").await);
}
