use access::{AccessProblem, NewToken};
use model::{Problem, Role};
use platform::Error;

use crate::harness::*;

#[tokio::test]
async fn a_token_lasts_its_days_and_notes_its_use() {
    let world = World::new().await;
    let (desk, finance) = (&world.desk, world.actor(Role::Finance).await);
    let create = |days: &str| {
        desk.access.create_token(
            &finance,
            "finance",
            NewToken { days: days.into(), ..NewToken::default() },
        )
    };
    for days in ["0", "367", "", "1.5"] {
        assert_eq!(invalid(create(days).await), [("days", Problem::NotInRange { limit: 366 })]);
    }
    let secret = create("2").await.unwrap();
    let listed = async || desk.access.tokens_of(&finance, "finance").await.unwrap().remove(0);
    assert_eq!(listed().await.used_at, None);
    world.advance_minutes(2 * 24 * 60 - 1).await;
    assert!(
        desk.access.token_actor(&secret).await.unwrap().is_some()
            && listed().await.used_at.is_some()
    );
    world.advance_minutes(1).await;
    assert_eq!(desk.access.token_actor(&secret).await.unwrap(), None);
}

#[tokio::test]
async fn a_read_only_token_changes_nothing_whatever_the_role() {
    let world = World::synced().await;
    let (desk, admin) = (&world.desk, world.actor(Role::Admin).await);
    let read_only = NewToken { is_read_only: true, ..NewToken::default() };
    let secret = desk.access.create_token(&admin, "admin", read_only).await.unwrap();
    let script = desk.access.token_actor(&secret).await.unwrap().unwrap();
    desk.customers.customer(&script, CONNECTION, world.uin).await.unwrap();
    let allocation = desk.credit.allocate(&script, CONNECTION, "key", &world.change("5")).await;
    assert_eq!(
        (refused(allocation), world.calls_to(ALLOCATE)),
        (AccessProblem::TokenReadOnly.into(), 0)
    );
}

#[tokio::test]
async fn a_token_is_made_by_its_owner_and_revoked_by_them_or_an_admin() {
    let world = World::new().await;
    let (desk, admin) = (&world.desk, world.actor(Role::Admin).await);
    let (finance, approver) = (world.actor(Role::Finance).await, world.actor(Role::Approver).await);
    let create = |actor| desk.access.create_token(actor, "finance", NewToken::default());
    assert_eq!(refused(create(&admin).await), AccessProblem::TokenForAnother);
    let kept = create(&finance).await.unwrap();
    for revoker in [&finance, &admin] {
        let secret = create(&finance).await.unwrap();
        let id = desk.access.tokens_of(revoker, "finance").await.unwrap()[0].id;
        let by_another = desk.access.revoke_token(&approver, id).await;
        assert!(
            matches!(by_another, Err(Error::NotFound(what)) if what == AccessProblem::NoSuchToken)
        );
        desk.access.revoke_token(revoker, id).await.unwrap();
        assert_eq!(desk.access.token_actor(&secret).await.unwrap(), None);
    }
    assert!(desk.access.token_actor(&kept).await.unwrap().is_some());
}

#[tokio::test]
async fn a_token_that_a_viewer_makes_is_read_only_for_good() {
    let world = World::new().await;
    let viewer = world.actor(Role::Viewer).await;
    world.desk.access.create_token(&viewer, "viewer", NewToken::default()).await.unwrap();
    assert!(world.desk.access.tokens_of(&viewer, "viewer").await.unwrap()[0].is_read_only);
}

#[tokio::test]
async fn resetting_or_recovering_a_sign_in_ends_that_users_tokens_and_no_others() {
    let world = World::new().await;
    let World { desk, operator, .. } = &world;
    let mut tokens = Vec::new();
    for name in ["reset", "recovered", "other"] {
        world.user(name, Role::Finance).await;
        tokens.push(desk.access.create_token(operator, name, Default::default()).await.unwrap());
    }
    desk.access.reset_user(operator, "reset", false).await.unwrap();
    desk.access.recover_user(operator, "recovered").await.unwrap();
    for (token, works) in tokens.iter().zip([false, false, true]) {
        assert_eq!(desk.access.token_actor(token).await.unwrap().is_some(), works);
    }
}
