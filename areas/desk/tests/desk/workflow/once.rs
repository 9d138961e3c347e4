//! The steps of a change that must run once.

use credit::allocations::State;
use platform::db::sql;
use sandbox::Fault;
use strum::IntoEnumIterator;
use workflow::once::{Lifecycle, Step};

use crate::harness::*;

#[tokio::test]
async fn a_step_is_taken_only_if_its_table_lists_it_and_the_row_is_where_it_starts() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, Fault::Error("AuthFailure.SecretIdNotFound".into()));
    let id = world.allocate("form", "100").await.id;
    let mut tx = world.desk.db.write().await.unwrap();
    let step = |from, to| Step::new("allocations", from, to);

    let unlisted = step(State::Queued, State::Rejected).take(&id, &mut tx).await.unwrap_err();
    assert_eq!(unlisted.to_string(), "a row of allocations cannot go from Queued to Rejected");
    step(State::Queued, State::Sending).take(&id, &mut tx).await.unwrap();
    let second = step(State::Queued, State::Sending).take(&id, &mut tx).await.unwrap_err();
    assert_eq!(second.to_string(), format!("{id} is no longer Queued"));
    let all = step(State::Queued, State::Sending).take_where(sql!("1 = 1"), &mut tx).await;
    assert_eq!(all.unwrap(), 0);
}

#[test]
fn only_what_is_queued_is_sent_and_what_has_ended_is_never_queued_again() {
    for state in State::iter() {
        assert_eq!(state.may_become().contains(&State::Sending), state == State::Queued, "{state}");
        assert!(
            state.is_open() || !state.may_become().iter().any(|next| next.is_open()),
            "{state}"
        );
    }
}
