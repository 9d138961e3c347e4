use access::{
    AccessProblem, NewUser, Reach, UserChange,
    audit::{Action, Topic},
};
use model::{Problem, Role};

use crate::harness::*;

async fn change(world: &World, name: &str, role: Role, is_disabled: bool) -> platform::Result<()> {
    let change = UserChange { role, is_disabled, reach: Reach::Everywhere };
    world.desk.access.change_user(&world.operator, name, change).await
}

#[tokio::test]
async fn a_new_user_needs_a_free_plain_name_and_a_long_password() {
    let world = World::new().await;
    world.actor(Role::Viewer).await;
    let add = async |name: &str, password: &str| {
        let new = NewUser { name: name.into(), role: Role::Viewer, password: password.into() };
        invalid(world.desk.access.add_user(&world.operator, new).await)
    };
    assert_eq!(add("VIEWER", PASSWORD).await, [("username", Problem::NameTaken)]);
    let both = [("username", Problem::NameCharacters), ("password", Problem::Required)];
    assert_eq!(add("<b>", "").await, both);
    assert_eq!(world.desk.access.users(&world.operator).await.unwrap().len(), 1);
}

#[tokio::test]
async fn the_last_admin_can_be_neither_demoted_nor_disabled() {
    let world = World::new().await;
    world.actor(Role::Admin).await;
    assert_eq!(
        refused(change(&world, "admin", Role::Approver, false).await),
        AccessProblem::LastAdmin
    );
    assert_eq!(refused(change(&world, "admin", Role::Admin, true).await), AccessProblem::LastAdmin);
    assert_eq!(world.audited(Topic::Access).await, [Action::UserAdded]);

    world.user("deputy", Role::Admin).await;
    let (first, second) = tokio::join!(
        change(&world, "admin", Role::Viewer, false),
        change(&world, "deputy", Role::Admin, true)
    );
    assert_ne!(first.is_ok(), second.is_ok());
    assert!(!world.desk.access.needs_setup().await.unwrap());
}

#[tokio::test]
async fn a_token_acts_with_its_users_present_role() {
    let world = World::new().await;
    world.actor(Role::Finance).await;
    let token = world
        .desk
        .access
        .create_token(&world.operator, "finance", Default::default())
        .await
        .unwrap();
    let role =
        async |token: &str| world.desk.access.token_actor(token).await.unwrap().map(|a| a.role());
    assert_eq!(role(&token).await, Some(Role::Finance));
    assert_eq!(role(&token[..token.len() - 1]).await, None);
    change(&world, "finance", Role::Viewer, false).await.unwrap();
    assert_eq!(role(&token).await, Some(Role::Viewer));
}

#[tokio::test]
async fn a_disabled_user_loses_password_sessions_and_tokens() {
    let world = World::new().await;
    let (desk, id) = (&world.desk, world.actor(Role::Finance).await.user_id());
    let token =
        desk.access.create_token(&world.operator, "finance", Default::default()).await.unwrap();
    desk.access.create_session("id", id, "data").await.unwrap();
    change(&world, "finance", Role::Finance, true).await.unwrap();

    assert_eq!(
        refused(desk.access.sign_in("finance", PASSWORD.into(), None).await),
        AccessProblem::WrongCredentials
    );
    assert_eq!(desk.access.load_session("id").await.unwrap(), None);
    assert_eq!(desk.access.signed_in_actor(id.unwrap()).await.unwrap(), None);
    assert_eq!(desk.access.token_actor(&token).await.unwrap(), None);
    assert_eq!(
        refused(desk.access.create_token(&world.operator, "finance", Default::default()).await),
        AccessProblem::UserDisabled
    );

    change(&world, "finance", Role::Finance, false).await.unwrap();
    assert_eq!(world.sign_in("finance", PASSWORD).await.unwrap().user_id(), id);
}
