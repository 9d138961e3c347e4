use std::fs;

use access::{
    AccessProblem,
    audit::{Anchor, AuditFilter, Breach, Intact},
};
use connections::TypedKeys;
use futures::future::join_all;

use crate::harness::*;

async fn verify(world: &World, anchor: Option<&Anchor>) -> Result<Intact, Breach> {
    world.desk.access.verify_audit_log(&world.operator, anchor).await.unwrap()
}

/// Entry 1 adds the connection, and 2 to 7 are three allocations.
async fn with_entries() -> World {
    let world = World::synced().await;
    for key in ["a", "b", "c"] {
        world.allocate(key, "10").await;
    }
    assert_eq!(verify(&world, None).await.unwrap().entries, 7);
    world
}

#[tokio::test]
async fn a_change_to_any_column_names_its_entry() {
    let world = with_entries().await;
    world.storage.execute("CREATE TABLE kept AS SELECT * FROM audit_entries WHERE id = 3").await;
    let numbers =
        ["at", "connection_id", "uin", "amount", "previous_id"].map(|column| (column, "99"));
    let texts = [
        "actor",
        "via",
        "action",
        "subject",
        "allocation_id",
        "old_value",
        "new_value",
        "note",
        "request_id",
        "outcome",
        "address",
        "folded_text",
        "seal",
    ];
    let emptied = ["note", "uin", "seal", "folded_text"].map(|column| (column, "NULL"));
    for (column, value) in
        numbers.into_iter().chain(texts.map(|column| (column, "'x'"))).chain(emptied)
    {
        world
            .storage
            .tamper(
                "audit_entries",
                &format!("UPDATE audit_entries SET {column} = {value} WHERE id = 3"),
            )
            .await;
        assert_eq!(
            verify(&world, None).await,
            Err(Breach::Altered { id: 3 }),
            "{column} = {value}"
        );
        let undo =
            format!("UPDATE audit_entries SET {column} = (SELECT {column} FROM kept) WHERE id = 3");
        world.storage.execute(&undo).await;
    }
    assert!(verify(&world, None).await.is_ok());
}

#[tokio::test]
async fn a_removal_or_an_insertion_is_named_and_later_entries_do_not_hide_it() {
    use Breach::*;
    let cover_up = "DELETE FROM audit_entries WHERE id > 5;
        UPDATE audit_chain SET last_id = 5, link = (SELECT seal FROM audit_entries WHERE id = 5)";
    let forgery = "INSERT INTO audit_entries (id, at, actor, via, action, subject)
        VALUES (-1, 0, 'admin', 'browser', 'signed_in', 'admin')";
    for (tampering, at_once, later) in [
        ("DELETE FROM audit_entries WHERE id = 1", Removed { after: 0, last: 1 }, None),
        ("DELETE FROM audit_entries WHERE id IN (3, 4, 6)", Removed { after: 2, last: 4 }, None),
        ("DELETE FROM audit_entries WHERE id > 5", Removed { after: 5, last: 7 }, None),
        ("DELETE FROM audit_entries", Removed { after: 0, last: 7 }, None),
        (cover_up, CutOff { after: 5 }, Some(Altered { id: 8 })),
        (forgery, Unsealed { first: -1, count: 1 }, None),
        ("DELETE FROM audit_chain", NoChain, None),
    ] {
        let world = with_entries().await;
        world.storage.tamper("audit_entries", tampering).await;
        assert_eq!(verify(&world, None).await, Err(at_once.clone()), "{tampering}");
        world.allocate("later", "10").await;
        assert_eq!(verify(&world, None).await, Err(later.unwrap_or(at_once)), "{tampering}");
    }
}

#[tokio::test]
async fn only_an_anchor_shows_an_earlier_copy_or_a_new_chain() {
    let earlier_copy = "DELETE FROM audit_entries WHERE id > 7; DELETE FROM audit_chain; INSERT INTO audit_chain SELECT * FROM kept";
    let new_chain = "DELETE FROM audit_chain; UPDATE audit_entries SET seal = NULL, amount = 1";
    for tampering in [earlier_copy, new_chain] {
        let world = with_entries().await;
        world.storage.execute("CREATE TABLE kept AS SELECT * FROM audit_chain").await;
        world.allocate("d", "10").await;
        let anchor: Anchor =
            verify(&world, None).await.unwrap().last.unwrap().to_string().parse().unwrap();
        world.allocate("e", "10").await;
        assert!(verify(&world, Some(&anchor)).await.is_ok());

        world.storage.tamper("audit_entries", tampering).await;
        assert!(verify(&world, None).await.is_ok());
        assert_eq!(verify(&world, Some(&anchor)).await, Err(Breach::AnchorMissing { id: 9 }));
    }
}

#[tokio::test]
async fn entries_from_before_the_chain_are_sealed_and_searchable_once_it_begins() {
    let world = with_entries().await;
    let as_before = "DELETE FROM audit_chain; UPDATE audit_entries SET seal = NULL, previous_id = NULL, folded_text = NULL";
    world.storage.execute(as_before).await;
    world.allocate("d", "10").await;
    let intact = verify(&world, None).await.unwrap();
    assert_eq!((intact.entries, intact.adopted), (9, 8));
    let filter = AuditFilter { search: "prepayment".into(), ..AuditFilter::default() };
    assert_eq!(world.desk.access.audit_log(&world.operator, filter).await.unwrap().total, 8);
}

#[tokio::test]
async fn two_processes_write_one_chain() {
    let world = World::synced().await;
    let (desks, actor) = ([world.desk.clone(), world.second_desk().await], &world.operator);
    let keys = Vec::from_iter((0..20).map(|number| number.to_string()));
    let notes = keys
        .iter()
        .zip(desks.iter().cycle())
        .map(|(key, desk)| desk.customers.add_note(actor, CONNECTION, world.uin, key, "Note"));
    let (written, meanwhile) = tokio::join!(join_all(notes), verify(&world, None));
    assert!(written.iter().all(Result::is_ok) && meanwhile.is_ok());
    assert_eq!(verify(&world, None).await.unwrap().entries, 21);
}

#[tokio::test]
async fn without_the_master_key_entries_are_kept_unsealed_until_someone_reseals_the_log() {
    let world = with_entries().await;
    let (desk, actor, file) =
        (&world.desk, &world.operator, world.storage.data_dir().join("master.key"));
    let right_key = fs::read(&file).unwrap();
    fs::remove_file(&file).unwrap();
    desk.customers.add_note(actor, CONNECTION, world.uin, "key", "Written blind").await.unwrap();
    assert!(matches!(verify(&world, None).await, Err(Breach::KeyUnreadable(_))));
    assert_eq!(
        (refused(desk.access.reseal_audit_log(actor).await), file.exists()),
        (AccessProblem::OtherMasterKey.into(), false)
    );

    fs::write(&file, right_key).unwrap();
    world.allocate("d", "10").await;
    assert_eq!(verify(&world, None).await, Err(Breach::Unsealed { first: 8, count: 1 }));

    // Now it is lost for good, and an admin enters the vendor's key again.
    fs::remove_file(&file).unwrap();
    assert_eq!(desk.access.replace_lost_master_key(actor).await.unwrap(), ["connection/1"]);
    let keys: TypedKeys = typed(world.sandbox.partner_keys());
    world.reconnect(&world.sandbox.endpoint(), &keys).await;
    desk.access.reseal_audit_log(actor).await.unwrap();
    let intact = verify(&world, None).await.unwrap();
    assert_eq!((intact.entries, intact.adopted), (14, 13));
}

#[tokio::test]
async fn a_seal_that_was_stored_once_still_verifies() {
    let world = World::new().await;
    fs::write(world.storage.data_dir().join("master.key"), "11".repeat(32)).unwrap();
    world.storage.tamper("audit_entries", include_str!("../../fixtures/audit_chain.sql")).await;
    assert_eq!(verify(&world, None).await.unwrap().entries, 2);
}
