//! What holds up a close, and how one goes on.

use billing::{
    BillingProblem,
    invoices::{CloseProgress, FontShelf, Obstacle},
};
use desk::{Desk, Settings};

use crate::{billing::invoices::many, harness::*};

#[tokio::test]
async fn a_bill_in_no_real_currency_is_held_up_until_it_is_converted_to_one() {
    let world =
        World::checked(month(10), vec![line("Compute", "100").with("Currency", "XYZ")]).await;
    assert_eq!(world.close(month(10)).await, []);
    let obstacles = world.checklist(month(10)).await.drafts.remove(0).obstacles;
    assert_eq!(obstacles, [Obstacle::UnknownCurrency { currency: "XYZ".parse().unwrap() }]);
    world.set_details(|typed| typed.currency = "USD".into()).await;
    world.set_rate(month(10), "XYZ", "USD", "0.5").await;
    assert_eq!(world.close_one(month(10)).await.heading.total.to_string(), "$50.00");
}

#[tokio::test]
async fn an_invoice_that_no_font_can_print_is_held_up_with_the_name_of_the_script() {
    let mut world = World::checked(month(10), vec![line("Compute", "100")]).await;
    world.desk =
        Desk::open(Settings { fonts: FontShelf::built_in(), ..world.settings() }).await.unwrap();
    for (address, language, script) in
        [("ถนนสุขุมวิท 1", "en", "Thai"), ("1 Example Road", "zh-CN", "Han")]
    {
        world
            .set_details(|typed| {
                (typed.legal_name, typed.address, typed.language) =
                    ("Acme".into(), address.into(), language.into())
            })
            .await;
        assert_eq!(world.close(month(10)).await, []);
        assert_eq!(
            world.checklist(month(10)).await.drafts[0].obstacles,
            [Obstacle::NoFont { script }]
        );
    }
    world
        .set_details(|typed| {
            (typed.legal_name, typed.language) = ("Việt Đức Ωμέγα".into(), "en".into())
        })
        .await;
    let number = world.close_one(month(10)).await.heading.number;
    let note = billing::invoices::TypedCreditNote {
        reason: "ส่วนลด".into(), ..reduction("1", 0)
    };
    assert_eq!(
        invalid(world.credit(&number, note).await),
        [("reason", BillingProblem::NoFont.into())]
    );
}

#[tokio::test]
async fn a_person_is_asked_for_the_business_name_and_a_command_takes_the_first_that_it_gets() {
    let world = World::billed(month(10), vec![line("Compute", "100")]).await;
    world.read_and_check(month(10)).await;
    let (World { desk, operator, .. }, checklist) = (&world, world.checklist(month(10)).await);
    let all =
        desk.billing.close_as_reviewed(operator, month(10), &as_reviewed(checklist.mark())).await;
    let mark = checklist.drafts[0].mark();
    let one = desk
        .billing
        .issue_invoice(operator, month(10), world.company().await, &as_reviewed(mark))
        .await;
    assert_eq!([refused(all), refused(one)], [BillingProblem::NoBusinessName; 2]);

    let number = world.close_one(month(10)).await.heading.number;
    world.name_business().await;
    desk.billing
        .change_business(operator, |typed| typed.name = "Renamed".to_owned())
        .await
        .unwrap();
    assert_eq!(world.invoice(&number).await.content.issuer.name, "Fictional Partners");
}

#[tokio::test]
async fn a_close_shows_its_progress_and_one_that_was_cut_off_can_be_finished() {
    let world = many(60).await;
    let (World { desk, operator, .. }, reviewed) =
        (&world, world.checklist(month(10)).await.mark());
    let progress = async || desk.billing.close_progress(operator, month(10)).await.unwrap();
    let mut closing = desk.billing.begin_close(operator, None, month(10), "").await.unwrap();
    assert_eq!(closing.issue_more().await.unwrap().unwrap().len(), 50);
    assert_eq!(progress().await, Some(CloseProgress { done: 50, total: 60, is_running: true }));
    assert_eq!(
        desk.billing.close_as_reviewed(operator, month(10), &as_reviewed(reviewed)).await.unwrap(),
        None
    );

    drop(closing);
    world.advance_minutes(1).await;
    assert_eq!(progress().await, Some(CloseProgress { done: 50, total: 60, is_running: false }));
    assert_eq!(world.close(month(10)).await.len(), 10);
    assert_eq!(progress().await, None);
}

#[tokio::test]
async fn a_new_price_is_proposed_for_the_draft_that_waits() {
    let world = many(2).await;
    world.bill(month(9), vec![line("Compute", "10")]).await;
    let proposed = async |whose| {
        world.desk.billing.first_month_to_price(&world.operator, whose).await.unwrap()
    };
    let ours = world.company().await;
    let september =
        world.close(month(9)).await.into_iter().find(|one| one.company_id == ours).unwrap();
    assert_eq!(proposed(None).await, month(10));
    world.close(month(10)).await;
    assert_eq!([proposed(None).await, proposed(Some(ours)).await], [month(11); 2]);
    world.credit(&september.number, cancellation(0)).await.unwrap();
    assert_eq!([proposed(None).await, proposed(Some(ours)).await], [month(11), month(9)]);
    assert_eq!(
        proposed(Some(world.company_of(world.sandbox.customers()[1].uin).await.id)).await,
        month(11)
    );
}
