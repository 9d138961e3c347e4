use access::audit::{Action, Topic};
use connections::runs::Part;
use customers::{AccountStatus, MAX_NOTE_CHARS};
use desk::{
    alerts::News,
    timeline::{Event, Noticed, Strand},
};
use model::{Paging, Problem, Role};
use platform::Error;
use sandbox::{Fault, Quirks};

use crate::{credit::suspensions::typed_suspension, harness::*};

async fn events(world: &World, only: Option<Strand>, paging: Paging) -> Vec<Event> {
    world.desk.timeline(&world.operator, CONNECTION, world.uin, only, paging).await.unwrap().items
}

async fn noticed(world: &World) -> Vec<Noticed> {
    let all = events(world, None, Paging::WHOLE).await.into_iter().rev();
    all.filter_map(|event| if let Event::Noticed(_, change) = event { Some(change) } else { None })
        .collect()
}

#[tokio::test]
async fn credit_remarks_status_and_alerts_come_in_one_order_on_any_page() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    world.sync(Part::Histories).await.unwrap();
    let older = events(&world, None, Paging::WHOLE).await.len();
    world.allocate("form", "100").await;
    desk.customers.set_remark(actor, CONNECTION, world.uin, "Net 30").await.unwrap();
    world.set_credit("10100", "1").await;
    assert!(world.news().await.iter().any(|news| matches!(news, News::CustomerLow { .. })));
    desk.credit
        .request_suspension(actor, CONNECTION, world.uin, &typed_suspension(&world, true))
        .await
        .unwrap();
    let other = world.sandbox.customers()[1].uin;
    desk.customers.set_remark(actor, CONNECTION, other, "Someone else's").await.unwrap();

    let all = events(&world, None, Paging::WHOLE).await;
    let newest = [Strand::Status, Strand::Alerts, Strand::Remarks, Strand::Credit];
    assert_eq!(
        Vec::from_iter(all.iter().map(Event::strand)),
        [&newest[..], &vec![Strand::Credit; older]].concat()
    );
    let mut paged = Vec::new();
    for number in 1..=5 {
        paged.extend(events(&world, None, Paging::new(number, 2)).await);
    }
    assert_eq!(paged, all);
    assert_eq!(events(&world, Some(Strand::Remarks), Paging::WHOLE).await, all[2..3]);
}

#[tokio::test]
async fn a_change_in_the_console_is_noticed_once_and_ours_are_not() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    desk.customers.set_remark(actor, CONNECTION, world.uin, "Ours").await.unwrap();
    world.sandbox.inject("ForceQN", 1, Fault::LoseReply);
    desk.credit
        .request_suspension(actor, CONNECTION, world.uin, &typed_suspension(&world, true))
        .await
        .unwrap();
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(noticed(&world).await, []);

    world.sandbox.edit_customer(world.uin, |customer| customer.remark = "Theirs".into());
    world.sync(Part::Customers).await.unwrap();
    world.sandbox.edit_customer(world.uin, |customer| customer.suspended = false);
    world.sync(Part::Customers).await.unwrap();
    world.sandbox.inject("DescribeCustomerUin", 1, Fault::Error("UnauthorizedOperation".into()));
    let disowned = Fault::Error("UnauthorizedOperation.NotCustomerUin".into());
    world.sandbox.inject("QueryCreditByUinList", 2, disowned);
    world.sandbox.set_quirks(Quirks { unlisted: vec![world.uin], ..Quirks::default() });
    for _ in 0..3 {
        world.sync(Part::Customers).await.unwrap();
    }
    assert_eq!(
        noticed(&world).await,
        [
            Noticed::Remark { old: "Ours".into(), new: "Theirs".into() },
            Noticed::Status { old: AccountStatus::Suspended, new: AccountStatus::Normal },
            Noticed::Left,
            Noticed::Returned,
        ]
    );
}

#[tokio::test]
async fn a_note_keeps_its_lines_never_reaches_the_vendor_and_is_removed_by_its_author_or_an_approver()
 {
    let world = World::synced().await;
    let (desk, calls) = (&world.desk, world.sandbox.calls());
    let (author, colleague) =
        (world.actor(Role::Finance).await, world.user("colleague", Role::Finance).await);
    let add = async |text: &str| {
        desk.customers.add_note(&author, CONNECTION, world.uin, "form", text).await
    };
    for text in ["Called them.\r\n\r\n周一回电", "Called them.\r\n\r\n周一回电", "Second"] {
        add(text).await.unwrap();
    }
    assert_eq!(invalid(add(" \n ").await), [("text", Problem::Required)]);
    let too_long = "x\n".repeat(MAX_NOTE_CHARS);
    assert_eq!(
        invalid(add(&too_long).await),
        [("text", Problem::TooLong { limit: MAX_NOTE_CHARS })]
    );
    let notes = desk.customers.notes(&colleague, CONNECTION, world.uin).await.unwrap();
    assert_eq!(
        Vec::from_iter(notes.iter().map(|note| &*note.text)),
        ["Second", "Called them.\n\n周一回电"]
    );

    let remove = async |actor, position: usize| {
        desk.customers.remove_note(actor, CONNECTION, world.uin, &notes[position].id).await
    };
    assert!(matches!(remove(&colleague, 0).await, Err(Error::Forbidden(_))));
    let approver = world.actor(Role::Approver).await;
    remove(&author, 0).await.unwrap();
    remove(&approver, 1).await.unwrap();
    assert_eq!(desk.customers.notes(&author, CONNECTION, world.uin).await.unwrap(), []);
    let last = world.audit(Topic::Remarks).await.pop().unwrap();
    assert_eq!((last.action, last.note.as_ref()), (Action::NoteRemoved, Some(&notes[1].text)));
    assert_eq!(world.sandbox.calls(), calls);
}
