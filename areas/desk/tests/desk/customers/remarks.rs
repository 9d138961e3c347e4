use access::audit::{Action, Topic};
use customers::{Customer, CustomerProblem, MAX_REMARK_CHARS};
use model::{Cause, Problem, Uin};
use platform::Error;
use sandbox::Fault;

use crate::harness::*;

const MODIFY: &str = "ModifyClientRemark";

async fn set_remark(world: &World, remark: &str) -> platform::Result<Customer> {
    world.desk.customers.set_remark(&world.operator, CONNECTION, world.uin, remark).await
}

#[tokio::test]
async fn a_remark_is_stored_as_meant_at_the_vendor_and_in_the_mirror() {
    let world = World::synced().await;
    let longest = "注".repeat(MAX_REMARK_CHARS);
    for (typed, stored) in [
        ("<b>\"O'Neil\" & ? $1 \\</b>", "<b>\"O'Neil\" & ? $1 \\</b>"),
        (" two\r\nlines\t", "two lines"),
        (&longest, &longest),
        ("", ""),
    ] {
        assert_eq!(set_remark(&world, typed).await.unwrap().remark, stored);
        assert_eq!(world.sandbox.customer(world.uin).unwrap().remark, stored);
    }
}

#[tokio::test]
async fn an_edit_is_audited_with_the_old_and_new_text() {
    let world = World::synced().await;
    set_remark(&world, "old").await.unwrap();
    set_remark(&world, "new").await.unwrap();
    let story = [Action::RemarkRequested, Action::RemarkChanged];
    assert_eq!(world.audited(Topic::Remarks).await, story.repeat(2));
    let entry = world.audit(Topic::Remarks).await.pop().unwrap();
    assert_eq!(entry.old_value.zip(entry.new_value), Some(("old".into(), "new".into())));
    assert!(entry.request_id.is_some());
}

#[tokio::test]
async fn a_bad_remark_or_an_unknown_customer_reaches_no_vendor() {
    let (world, limit) = (World::synced().await, MAX_REMARK_CHARS);
    let too_long = set_remark(&world, &"x".repeat(limit + 1)).await;
    assert_eq!(invalid(too_long), [("remark", Problem::TooLong { limit })]);
    let reversed = set_remark(&world, "a\u{202e}b").await;
    assert_eq!(invalid(reversed), [("remark", Problem::ControlCharacters)]);
    let stranger = Uin::new(42).unwrap();
    let outcome =
        world.desk.customers.set_remark(&world.operator, CONNECTION, stranger, "hello").await;
    assert!(
        matches!(outcome, Err(Error::NotFound(what)) if what == CustomerProblem::NoSuchCustomer)
    );
    assert_eq!(world.calls_to(MODIFY), 0);
}

#[tokio::test]
async fn a_failed_edit_leaves_the_mirror_and_is_audited_as_failed_or_unknown() {
    let world = World::synced().await;
    for (fault, cause, action) in [
        (Fault::Error("InvalidParameter".into()), Cause::Refused, Action::RemarkFailed),
        (Fault::LoseReply, Cause::NoReply, Action::RemarkUnknown),
    ] {
        world.sandbox.inject(MODIFY, 1, fault);
        assert_eq!(vendor_cause(set_remark(&world, "new").await), cause);
        assert_eq!(world.customer().await.remark, "");
        assert_eq!(world.audited(Topic::Remarks).await.pop(), Some(action));
    }
}
