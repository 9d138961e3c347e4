//! What the database refuses by itself, whoever asks.

use crate::{
    desk::{
        backups::{back_up, restore},
        furnished::furnished,
    },
    harness::*,
};

async fn assert_rules_hold(storage: &Storage) {
    let before = storage.tables().await;
    for (table, column) in [
        ("invoices", "total"),
        ("billed_usage", "customer_price"),
        ("invoices", "issued_on"),
        ("billed_extras", "uin"),
        ("invoice_accounts", "uin"),
        ("payments", "amount"),
        ("audit_entries", "amount"),
    ] {
        let mut changes =
            vec![format!("UPDATE {table} SET {column} = 1"), format!("DELETE FROM {table}")];
        changes.extend(storage.is_postgres().then(|| format!("TRUNCATE {table} CASCADE")));
        for change in changes {
            let refusal = storage.refusal_of(&change).await;
            assert!(refusal.contains("append-only"), "{change}: {refusal}");
        }
    }
    for (change, rule) in [
        ("UPDATE allocations SET state = 'sent'", "allocation_state"),
        ("UPDATE allocations SET state = 'applied', ended_at = NULL", "allocation_state"),
        ("UPDATE allocations SET state = 'queued', ended_at = 1", "allocation_state"),
        ("UPDATE suspensions SET state = 'applied', ended_at = NULL", "suspension_state"),
        ("UPDATE approvals SET verdict = 'approved', decided_at = NULL", "approval_verdict"),
        ("UPDATE sign_ups SET stage = 'sent'", "sign_up_stage"),
        ("UPDATE api_tokens SET expires_at = NULL", "token_ends"),
    ] {
        let refusal = storage.refusal_of(change).await;
        assert!(refusal.contains(rule), "{change}: {refusal}");
    }
    assert_eq!(storage.tables().await, before);
}

#[tokio::test]
async fn records_are_only_added_to_and_states_make_sense_even_after_a_restore() {
    let world = furnished().await;
    assert_rules_hold(&world.storage).await;
    restore(&world, &back_up(&world).await).await.unwrap();
    assert_rules_hold(&world.storage).await;
}
