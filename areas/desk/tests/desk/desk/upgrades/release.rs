//! `fixtures/release-1` is a fictional installation as commit 53f6702 wrote it: its database, its
//! backup and its throwaway key. `october.txt` is what that version then made of the next month.
//! Never edit them.

use std::{fs, io, path::PathBuf};

use billing::invoices::LineKind::Usage;
use desk::{
    Desk, Settings,
    backups::{TypedConfirmation, UnreadableSecrets},
};
use flate2::read::GzDecoder;
use workflow::alerts::TypedMailServer;

use super::{
    assert_nothing_lost,
    released_bills::{august, late_in_august, october},
};
use crate::{
    desk::backups::{assert_log_intact, assert_restored},
    harness::*,
    workflow::{
        channels::mail_server,
        mail_oauth::{add_channel, send_test, sign_ins},
    },
};

fn fixture(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-1").join(name)
}

fn with_key(storage: Storage) -> Storage {
    fs::copy(fixture("master.key"), storage.data_dir().join("master.key")).unwrap();
    storage
}

fn database() -> Storage {
    let storage = with_key(Storage::sqlite());
    let mut packed = GzDecoder::new(fs::File::open(fixture("desk.db.gz")).unwrap());
    io::copy(&mut packed, &mut fs::File::create(storage.data_dir().join("desk.db")).unwrap())
        .unwrap();
    storage
}

/// Beside a sandbox that has the same keys and customers as the one that it was made with.
async fn opened(storage: Storage) -> World {
    let mut world = World::distributor().await;
    world.advance_minutes(30).await;
    let settings = Settings {
        clock: world.clock.clone(),
        keep_vendor_rate_limits: false,
        ..storage.settings()
    };
    (world.desk, world.storage) = (Desk::open(settings).await.unwrap(), storage);
    world
}

async fn restored() -> World {
    let world = opened(with_key(Storage::new().await)).await;
    world
        .desk
        .restore(&world.operator, &fixture("desk.backup"), UnreadableSecrets::Refuse)
        .await
        .unwrap();
    world
}

async fn confirmation(world: &World) -> TypedConfirmation {
    let next_credit_note =
        world.desk.billing.numbering(&world.operator).await.unwrap().credit_notes.next;
    TypedConfirmation { next_credit_note: next_credit_note.to_string(), ..Default::default() }
}

async fn assert_october_closes_as_it_did(world: &World) {
    let mut text = String::new();
    for one in world.close(month(10)).await {
        let mut content = world.invoice(&one.number).await.content;
        // The release put two products that share a name on one line.
        content.figures.lines.dedup_by(|line, before| {
            let is_same = matches!((&line.kind, &before.kind), (Usage(one), Usage(other)) if one.usage.product == other.usage.product);
            before.amount.minor_units += if is_same { line.amount.minor_units } else { 0 };
            is_same
        });
        let (lines, total, due) =
            (shown(&content.figures).join(", "), one.total.exact(), content.amount_due().exact());
        text += &format!(
            "{} {} {}: {lines}; total {total}; due {due}\n",
            one.number,
            one.account_id.unwrap(),
            one.total.currency
        );
    }
    let mut debts = world.desk.books.debts(&world.operator, None).await.unwrap();
    debts.sort_by_key(|debt| debt.company_id);
    for debt in debts {
        let company = world.desk.billing.company(&world.operator, debt.company_id).await.unwrap();
        text += &format!(
            "{} owes {} {}\n",
            company.accounts[0].account.id,
            debt.balance.currency,
            debt.balance.exact()
        );
    }
    assert_eq!(text, fs::read_to_string(fixture("october.txt")).unwrap());
}

#[tokio::test]
async fn its_database_and_its_backup_open_whole_and_close_the_next_month_to_the_same_amounts() {
    let storage = database();
    let before = storage.tables().await;
    let (opened, restored) = (opened(storage).await, restored().await);
    let migrated = opened.storage.tables().await;
    assert_nothing_lost(&before, &migrated);
    assert_restored(&migrated, &restored.storage.tables().await);
    let next = TypedConfirmation { next_invoice: "8".into(), ..confirmation(&restored).await };
    restored.desk.confirm_restore(&restored.operator, &next).await.unwrap();
    for world in [opened, restored] {
        assert_log_intact(&world.desk).await;
        Box::pin(assert_october_closes_as_it_did(&world)).await;
    }
}

#[tokio::test]
async fn reading_its_bills_again_under_a_new_product_name_changes_no_amount() {
    let world = opened(database()).await;
    world.reconnect(&world.sandbox.endpoint(), &Default::default()).await;
    let (mut august, customers) = (august("Renamed"), world.sandbox.customers());
    august[1].push(late_in_august());
    for (number, bills) in [(8, august), (10, october("Renamed"))] {
        for (customer, lines) in customers.iter().zip(bills) {
            world.sandbox.set_bill(customer.uin, month(number), lines);
        }
        world.read_and_check(month(number)).await;
    }
    assert_october_closes_as_it_did(&world).await;
}

#[tokio::test]
async fn an_invoice_that_it_got_wrong_is_right_once_it_is_issued_again() {
    let world = opened(database()).await;
    let wrong = world
        .desk
        .billing
        .invoice_of_month(&world.operator, &world.account(world.uin).await, month(8))
        .await
        .unwrap();
    let base = |figures: &billing::invoices::Figures| figures.lines[0].kind.usage().unwrap().base();
    assert_eq!(base(&wrong.content.figures), usd("800"));
    world.credit(&wrong.heading.number, cancellation(0)).await.unwrap();
    assert_eq!(base(&world.draft(month(8)).await), usd("750"));
}

#[tokio::test]
async fn its_mail_settings_open_and_still_sign_in_by_password() {
    let (world, listener) = (opened(database()).await, MailListener::start().await);
    let stored = world.desk.workflow.mail_settings(&world.operator).await.unwrap().unwrap();
    assert_eq!((stored.username.as_str(), stored.oauth), ("desk", None));
    let other_port = TypedMailServer { password: "".into(), ..mail_server(listener.port) };
    world.desk.workflow.set_mail_server(&world.operator, &other_port).await.unwrap();
    send_test(&world, add_channel(&world).await).await.unwrap();
    assert_eq!(sign_ins(&listener), ["\0desk\0mail-password"]);
}

/// In place of a checksum: an edit to the released migration would show here.
#[tokio::test]
async fn its_database_upgrades_to_the_very_schema_that_a_new_one_has() {
    let (upgraded, new) = (opened(database()).await, opened(Storage::sqlite()).await);
    let shape = r#"SELECT m.name || ' ' || c.cid || ' ' || c.name || ' ' || c.type || ' ' || c."notnull"
            || ' ' || COALESCE(c.dflt_value, '') || ' ' || c.pk FROM sqlite_schema AS m, pragma_table_info(m.name) AS c
        UNION SELECT m.name || ' ' || k."from" || ' ' || k."table" || ' ' || k.on_delete
            FROM sqlite_schema AS m, pragma_foreign_key_list(m.name) AS k
        UNION SELECT COALESCE(sql, name) FROM sqlite_schema WHERE type <> 'table' ORDER BY 1"#;
    assert_eq!(upgraded.storage.texts(shape).await, new.storage.texts(shape).await);
}
