use super::*;

#[tokio::test]
async fn the_first_steps_are_ticked_as_they_are_done_and_go_with_the_first_invoice() {
    let world = world_of(&["One"]).await;
    let billing = &world.desk.billing;
    let left = async || {
        let steps = billing.first_steps(&world.operator).await.unwrap().into_iter();
        Vec::from_iter(steps.filter(|(_, is_done)| !is_done).map(|(step, _)| step.to_string()))
            .join(" ")
    };
    assert_eq!(left().await, "business companies prices open_items close");
    assert_eq!(billing.first_steps(&world.actor(Role::Viewer).await).await.unwrap(), []);
    billing
        .change_business(&world.operator, |typed| typed.address = "1 Example Road".into())
        .await
        .unwrap();
    store(
        &world,
        Subject::Companies,
        "Company,Connection,Account,Address,Tax ID\nOne,main,#1,2 Example Road,none",
    )
    .await;
    assert_eq!(left().await, "prices open_items close");
    let registered = billing.change_business(&world.operator, |typed| {
        (typed.tax_registered, typed.tax_id) = (true, "M0-0".into());
        typed.home_currency = "USD".into();
    });
    registered.await.unwrap();
    assert_eq!(left().await, "business prices open_items close");
    world.set_tax("9").await;
    assert_eq!(left().await, "prices open_items close");
    store(&world, Subject::Prices, "Percent\n10").await;
    store(
        &world,
        Subject::OpenItems,
        "Company,Number,Date,Due,Currency,Amount\nOne,1,2026-09-01,2026-10-01,USD,5",
    )
    .await;
    assert_eq!(left().await, "close");
    world.close(month(10)).await;
    assert_eq!(billing.first_steps(&world.operator).await.unwrap(), []);
}
