use connections::runs::Part;
use credit::{
    CreditProblem,
    batches::{BatchPreview, Upload},
};
use customers::CustomerProblem;
use model::{Problem, Role};
use platform::Error;

use crate::harness::*;

async fn check(world: &World, upload: Upload) -> BatchPreview {
    world.desk.credit.check_batch(&world.operator, CONNECTION, upload).await.unwrap()
}

#[tokio::test]
async fn a_preview_names_each_customer_and_totals_both_ways_without_sending() {
    let world = World::new().await;
    world.set_vendor_credit("1000", "400");
    let preview = check(&world, world.table(&["(150.50)", "$1,200.00"])).await;
    let first = &preview.rows[0];
    assert_eq!((first.number, first.name.clone()), (2, Some(world.customer().await.name)));
    assert_eq!(
        (first.before, first.after()),
        (Some(credit("1000", "400")), Some(credit("849.50", "249.50")))
    );
    assert_eq!(
        (preview.added, preview.reclaimed, preview.problems),
        (usd("1200"), usd("150.50"), vec![])
    );
    assert_eq!(world.calls_to(ALLOCATE), 0);
}

#[tokio::test]
async fn every_problem_is_listed_with_its_row_and_any_one_blocks_the_batch() {
    let world = World::with_customers(5).await;
    let uins: Vec<_> = world.sandbox.customers().iter().map(|customer| customer.uin).collect();
    world.sync(Part::Customers).await.unwrap();
    world.sandbox.remove_customer(uins[4]);
    world.sync(Part::Customers).await.unwrap();
    let cells = format!(
        "October\n\nRemarks\tReason\tUIN\tAmount\n\tok\t{0}\t5\n\tx\t{0}\t6\n\tx\t8E+11\t7\n\tx\t123456\t8\n\
         \tx\t{1}\t0\nunused\t\t{2}\t-99999\n\tx\t{3}\t€5\n\tx\t{4}\t1",
        uins[0], uins[1], uins[2], uins[3], uins[4]
    );
    let upload = || Upload { reason: String::new(), ..pasted(&cells) };
    let preview = check(&world, upload()).await;
    let found: Vec<_> =
        preview.problems.iter().map(|found| (found.row.unwrap(), found.problem)).collect();
    let expected = [
        (5, Problem::RepeatedCustomer { limit: 4 }),
        (6, Problem::UinShortened),
        (7, CustomerProblem::UnknownCustomer.into()),
        (8, Problem::AmountZero),
        (9, Problem::ReasonMissing),
        (9, CreditProblem::AmountAboveAvailable.into()),
        (10, Problem::AmountOtherCurrency),
        (11, CustomerProblem::FormerCustomer.into()),
    ];
    assert_eq!(found, expected);

    let (desk, actor) = (&world.desk, &world.operator);
    let id = desk.credit.upload_batch(actor, CONNECTION, upload()).await.unwrap();
    assert_eq!(
        refused(desk.credit.confirm_batch(actor, CONNECTION, &id, &preview.mark()).await),
        CreditProblem::BatchHasProblems
    );
}

#[tokio::test]
async fn a_total_beyond_the_range_of_money_is_a_problem_and_no_crash() {
    let world = World::synced().await;
    let rows: Vec<String> =
        (1..=1000).map(|number| format!("{}\t99999999\n", 100_000 + number)).collect();
    let preview = check(&world, pasted(&format!("UIN\tAmount\n{}", rows.concat()))).await;
    assert_eq!(
        (preview.problems[0].row, preview.problems[0].problem),
        (None, Problem::TotalTooLarge)
    );
}

#[tokio::test]
async fn the_same_amounts_again_warn_however_they_are_saved() {
    let world = World::synced().await;
    let (clerk, colleague) = (world.actor(Role::Finance).await, world.actor(Role::Approver).await);
    let (id, mark) = world.upload(&colleague, &["5", "6"]).await;
    let first = world.confirmed_batch(&clerk, &["5", "6"]).await;
    // The colleague's preview was made before there was anything to warn of.
    assert_eq!(
        refused(world.desk.credit.confirm_batch(&colleague, CONNECTION, &id, &mark).await),
        CreditProblem::BatchOutdated
    );

    let other = world.sandbox.customers()[1].uin;
    let again =
        pasted(&format!("金额\t客户UIN\t备注\n6.00\t{other}\t再来\n5\t{}\t再来", world.uin));
    assert_eq!(check(&world, again).await.repeats.map(|batch| batch.id), Some(first.id));
    assert_eq!(check(&world, world.table(&["5", "7"])).await.repeats, None);
    assert!(world.confirmed_batch(&clerk, &["5", "6"]).await.is_repeat);
}

#[tokio::test]
async fn a_draft_is_its_uploaders_alone_and_lasts_a_day() {
    let world = World::synced().await;
    let (desk, clerk, admin) =
        (&world.desk, world.actor(Role::Finance).await, world.actor(Role::Admin).await);
    let (id, mark) = world.upload(&clerk, &["5"]).await;
    assert!(matches!(
        desk.credit.confirm_batch(&admin, CONNECTION, &id, &mark).await,
        Err(Error::NotFound(what)) if what == CreditProblem::NoSuchBatch
    ));
    desk.credit.work_on_batches().await.unwrap();
    world.advance_minutes(24 * 60).await;
    desk.sweep().await.unwrap();
    assert_eq!(
        (desk.credit.batch_draft(&clerk, CONNECTION, &id).await.unwrap(), world.calls_to(ALLOCATE)),
        (None, 0)
    );
}

#[tokio::test]
async fn a_corrected_file_warns_of_each_row_that_was_already_paid_for_five_days() {
    let world = World::synced().await;
    world.confirmed_batch(&world.operator, &["5", "6", "7"]).await;
    world.desk.credit.work_on_batches().await.unwrap();
    for expected in [[true, true, false], [false; 3]] {
        let preview = check(&world, world.table(&["5", "6", "8"])).await;
        assert_eq!(Vec::from_iter(preview.rows.iter().map(|row| row.is_repeat)), expected);
        world.advance_minutes(5 * 24 * 60).await;
    }
}

#[tokio::test]
async fn a_preview_is_out_of_date_once_one_of_its_customers_gets_credit_another_way() {
    let world = World::synced().await;
    let (id, mark) = world.upload(&world.operator, &["70"]).await;
    world.allocate("colleague", "70").await;
    assert_eq!(
        refused(world.desk.credit.confirm_batch(&world.operator, CONNECTION, &id, &mark).await),
        CreditProblem::BatchOutdated
    );
}

#[tokio::test]
async fn a_rejected_repeat_does_not_hide_the_batch_that_was_paid() {
    let world = World::synced().await;
    let paid = world.confirmed_batch(&world.operator, &["5"]).await;
    world.desk.credit.work_on_batches().await.unwrap();
    let team = world.team("0", "").await;
    world
        .desk
        .credit
        .approvals()
        .reject(&team.approver, &world.confirmed_batch(&team.clerk, &["5"]).await.id, "")
        .await
        .unwrap();
    assert_eq!(
        check(&world, world.table(&["5"])).await.repeats.map(|batch| batch.id),
        Some(paid.id)
    );
}

#[tokio::test]
async fn a_sheets_own_total_must_be_the_sum_of_its_rows() {
    let world = World::synced().await;
    for (total, expected) in
        [("1,200.00", vec![]), ("", vec![]), ("999", vec![(Some(3), Problem::TotalDiffers)])]
    {
        let problems =
            check(&world, pasted(&format!("客戶UIN\t金額\n{}\t1200\n合計\t{total}", world.uin)))
                .await
                .problems;
        assert_eq!(
            Vec::from_iter(problems.iter().map(|found| (found.row, found.problem))),
            expected
        );
    }
}
