//! An installation with a row in every table, for the tests that must miss none.

use access::{AccessProblem, Reach};
use connections::{Kind, NewConnection, runs::Part};
use credit::{
    onboarding::TypedInvitation,
    thresholds::{Scope, TypedThresholds},
};
use desk::{Desk, Settings};
use model::Role;
use platform::{UploadSource, submissions::Submission};
use sandbox::Fault;
use workflow::alerts::Medium;

use crate::{
    access::second_factor::set_up_app,
    billing::invoice_mail::email,
    credit::{sign_ups::kestrel, suspensions::typed_suspension, top_ups::rule},
    harness::*,
    workflow::channels::{SECRET, mail_server, webhook},
};

/// Nothing is delivered, so nothing calls it.
const HOOK: &str = "http://127.0.0.1:9/fictional";

pub const ONE_PIXEL: &str = "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de\
    0000000c49444154789c63b08ebe0d00024601723a28a51b0000000049454e44ae426082";

pub async fn furnished() -> World {
    let world = World::distributor().await;
    add_settings(&world).await;
    add_other_connections(&world).await;
    add_partner_work(&world).await;
    add_people_and_credit(&world).await;
    add_bills(&world).await;
    Box::pin(add_invoices(&world)).await;
    world.desk.join_as("fictional 127.0.0.1:8080").await.unwrap();
    // A lease lasts only as long as the operation that holds it.
    world
        .storage
        .execute("INSERT INTO leases (name, holder, ends_at) VALUES ('tags', 'gone', 1)")
        .await;
    // So does a close, and only an upgrade recounts.
    world
        .storage
        .execute(
            "INSERT INTO close_runs VALUES ('2026-08', NULL, 0, 1);
             INSERT INTO recounted_usage SELECT connection_id, month, uin, '', '', 'USD', 0, 0 FROM closed_bills",
        )
        .await;
    // Only a restore makes these, and it would end much of the rest.
    let spent = "INSERT INTO spent_numbers VALUES ('invoice', 1); INSERT INTO spent_keys VALUES ('main', 'gone')";
    world.storage.execute(spent).await;
    for (table, rows) in world.storage.tables().await {
        assert!(!rows.is_empty(), "`furnished` should put a row into {table}");
    }
    world
}

async fn add_settings(World { desk, operator, .. }: &World) {
    desk.billing
        .change_business(operator, |typed| {
            typed.name = "Fictional 云 O'Reseller \"Ltd\" \\ ?".to_owned()
        })
        .await
        .unwrap();
    desk.workflow.set_mail_server(operator, &mail_server(9)).await.unwrap();
    desk.workflow.add_channel(operator, Medium::Webhook, &webhook(HOOK, SECRET)).await.unwrap();
    let low = TypedThresholds { amount: "50".into(), percent: "5".into(), days: "3".into() };
    desk.credit.set_thresholds(operator, CONNECTION, Scope::Customers, Some(&low)).await.unwrap();
}

async fn add_other_connections(world: &World) {
    let World { desk, operator, .. } = world;
    let keys = typed(world.sandbox.customer_keys());
    let own = NewConnection { kind: Kind::TencentCustomer, keys, ..world.new_connection("own") };
    desk.connections.add_connection(operator, own).await.unwrap();
    desk.customers.link_key(operator, "own", CONNECTION, world.uin).await.unwrap();
    let zone = world.connect(Kind::TencentEnterprise).await;
    let cells = UploadSource::Pasted("Product\tLimit\nCloud Virtual Machine\t20".to_owned());
    desk.resources.upload_quotas(operator, &zone, "pr-1", cells).await.unwrap();
    desk.check_connection(operator, &zone).await.unwrap();
    desk.resources.read_due_quotas().await.unwrap();
    let paced = Desk::open(Settings { keep_vendor_rate_limits: true, ..world.settings() }).await;
    paced.unwrap().connections.read_due_balances().await.unwrap();
}

async fn add_partner_work(world: &World) {
    let World { desk, operator, uin, .. } = world;
    world.sync(Part::Vouchers).await.unwrap();
    desk.customers
        .add_note(operator, CONNECTION, *uin, "note", "Two lines,\n第二行")
        .await
        .unwrap();
    desk.credit.save_sign_up(operator, CONNECTION, "form", &kestrel()).await.unwrap();
    let invitation =
        TypedInvitation { email: "it@wren.example".into(), ..TypedInvitation::default() };
    desk.credit.invite(operator, CONNECTION, &invitation).await.unwrap();
    for suspends in [true, false] {
        let request = typed_suspension(world, suspends);
        desk.credit.request_suspension(operator, CONNECTION, *uin, &request).await.unwrap();
    }
    world.sandbox.edit_customer(*uin, |customer| customer.remark = "Set in the console".into());
    world.sync(Part::Customers).await.unwrap();
}

async fn add_people_and_credit(world: &World) {
    let World { desk, operator, uin, .. } = world;
    desk.access.issue_setup_token().await.unwrap();
    world.actor(Role::Admin).await;
    let Team { clerk, .. } = world.team("1000", "").await;
    desk.access.create_token(operator, "finance", Default::default()).await.unwrap();
    let only = Reach::Only(vec![CONNECTION.to_owned()]);
    desk.access.invite_user(operator, "invited", Role::Viewer, &only).await.unwrap();
    set_up_app(world, &world.user("careful", Role::Approver).await).await;
    desk.access.create_session("session", clerk.user_id(), "{}").await.unwrap();
    let file = access::HeldFile { name: "big5.csv".into(), bytes: vec![0xA6, 0x5E] };
    desk.access.hold_file(&clerk, &file).await.unwrap();
    desk.take_turn(&Submission::of([b"a form".as_slice()])).await.unwrap();
    assert_eq!(
        refused(desk.access.sign_in("nobody", PASSWORD.into(), None).await),
        AccessProblem::WrongCredentials
    );

    world.ask(&clerk, "100").await;
    world.confirmed_batch(&clerk, &["10", "20"]).await;
    desk.credit.work_on_batches().await.unwrap();
    desk.credit
        .set_top_up_rule(&clerk, CONNECTION, *uin, &rule("100", "500", "900"))
        .await
        .unwrap();
    world.ask(&clerk, "5000").await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReplyAndRemark);
    world.ask(&clerk, "70").await;
    world.ask(&clerk, "-5").await;
    world.work_later().await;
}

async fn add_bills(world: &World) {
    let closed = month(9);
    for customer in world.sandbox.customers() {
        let line = numbered(closed, 1..=1).remove(0).with("BusinessCode", "p_cvm");
        world.sandbox.set_bill(customer.uin, closed, vec![line]);
    }
    world.sync(Part::Bills(closed)).await.unwrap();
    world.advance_minutes(5).await;
    world.sandbox.set_bill(world.uin, closed, numbered(closed, 1..=2));
    world.desk.usage.refresh_bill(&world.operator, CONNECTION, closed, world.uin).await.unwrap();
    world.sync(Part::Costs(closed)).await.unwrap();
    world.desk.sweep().await.unwrap();
}

async fn add_invoices(world: &World) {
    let (World { desk, operator, uin, .. }, closed) = (world, month(9));
    desk.billing.set_logo(operator, Some(hex::decode(ONE_PIXEL).unwrap())).await.unwrap();
    world.add_price(markup("10", closed)).await;
    world.add_own_price(fee("2.50", "USD", closed)).await;
    world.set_tax("6").await;
    let list = desk.billing.set_price_list(operator, None, "Standard").await.unwrap();
    world.set_details(|typed| (typed.currency, typed.price_list) = ("CNY".into(), list.name)).await;
    world.add_own_price(fee("3", "", closed)).await;
    world.set_rate(closed, "USD", "CNY", "7.1").await;
    world.sync(Part::Checks(closed)).await.unwrap();
    let (issued, ours) = (world.close(closed).await, world.company_of(*uin).await.id);
    let [number, other] = [true, false].map(|is_ours| {
        issued.iter().find(|one| (one.company_id == ours) == is_ours).unwrap().number.clone()
    });
    world.credit(&other, cancellation(0)).await.unwrap();
    world.credit(&number, reduction("1", 0)).await.unwrap();
    world.pay(&number, "10").await;
    email(world, &number, 0).await.unwrap();
}
