//! The operations make sense of what an earlier version stored.

use desk::{
    alerts::Scope, audit::AuditFilter, bills::Dimension, customers::CustomerQuery, sync::Part,
};
use model::{Paging, Role};
use strum::IntoEnumIterator;

use crate::{backups::assert_log_intact, harness::*};

pub async fn assert_operations_read(world: &World, stored: &Tables) {
    assert_log_intact(&world.desk).await;
    assert_lists_are_whole(world, stored).await;
    assert_each_opens(world, stored).await;

    let World { desk, operator, .. } = world;
    assert_eq!(world.sign_in("finance", PASSWORD).await.unwrap().role(), Role::Finance);
    world.actor(Role::Viewer).await;
    let sandbox = TypedRoute::to(&world.sandbox.endpoint());
    desk.change_connection(operator, CONNECTION, &sandbox, &Default::default()).await.unwrap();
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(desk.rotate_master_key(operator).await.unwrap().unreadable, [""; 0]);
}

async fn assert_lists_are_whole(world: &World, stored: &Tables) {
    let (World { desk, operator: actor, uin, .. }, all) = (world, Paging::WHOLE);
    let log = desk.audit_log(actor, AuditFilter { paging: all, ..AuditFilter::default() }).await;
    let customers = desk.customers(actor, CONNECTION, &CustomerQuery::default()).await;
    let alerts = [desk.open_alerts(actor, all).await, desk.cleared_alerts(actor, all).await];
    let late = desk.late_bill_changes(actor, CONNECTION, month(9), None).await;
    for (table, listed) in [
        ("users", desk.users(actor).await.unwrap().len()),
        ("connections", desk.connections(actor).await.unwrap().len()),
        ("audit_entries", log.unwrap().items.len()),
        ("customers", customers.unwrap().items.len()),
        ("bill_lines", world.lines(month(9)).await.len()),
        ("late_bill_changes", late.unwrap().len()),
        ("approvals", desk.waiting_approvals(actor, all).await.unwrap().items.len()),
        ("batches", desk.batches(actor, CONNECTION, all).await.unwrap().items.len()),
        ("top_up_rules", desk.top_up_rules(actor, CONNECTION, all).await.unwrap().items.len()),
        ("alerts", alerts.map(|page| page.unwrap().items.len()).iter().sum()),
        ("channels", desk.channels(actor).await.unwrap().len()),
        ("customer_keys", desk.keys_of_customer(actor, CONNECTION, *uin).await.unwrap().len()),
        (
            "sub_resellers",
            desk.sub_resellers(actor, CONNECTION, "", all).await.unwrap().items.len(),
        ),
        ("vouchers", desk.vouchers(actor, CONNECTION).await.unwrap().len()),
        ("customer_notes", desk.notes(actor, CONNECTION, *uin).await.unwrap().len()),
        ("prices", desk.prices(actor, CONNECTION, None).await.unwrap().len()),
        ("exchange_rates", desk.exchange_rates(actor, CONNECTION, month(9)).await.unwrap().len()),
        ("sign_ups", desk.unfinished_sign_ups(actor, CONNECTION).await.unwrap().len()),
        ("invitations", desk.invitations(actor, CONNECTION, all).await.unwrap().items.len()),
    ] {
        assert_eq!(listed, stored[table].len(), "{table}");
    }
}

async fn assert_each_opens(world: &World, stored: &Tables) {
    let World { desk, operator: actor, uin, .. } = world;
    for row in &stored["allocations"] {
        let one = desk.allocation(actor, CONNECTION, row["id"].as_str().unwrap()).await.unwrap();
        assert_eq!(
            (&row["state"], &row["amount"]),
            (&one.state.to_string().into(), &one.amount.units().into())
        );
    }
    for row in &stored["suspensions"] {
        let one = desk.suspension(actor, CONNECTION, row["id"].as_str().unwrap()).await.unwrap();
        assert_eq!(row["state"], one.state.to_string());
    }
    for row in &stored["statements"] {
        let figures = world.statement(row["number"].as_str().unwrap()).await.content.figures;
        assert_eq!(row["total"], figures.total.minor_units);
    }
    desk.checklist(actor, CONNECTION, month(10)).await.unwrap();
    desk.billing_details(actor, CONNECTION, *uin).await.unwrap();
    let billed: i64 = stored["bill_lines"].iter().map(|line| line["total"].as_i64().unwrap()).sum();
    for by in Dimension::iter() {
        assert_eq!(world.summary(month(9), by).await.totals()[0].amount.units(), billed, "{by}");
    }
    assert!(desk.approval_policy(actor).await.unwrap().is_on());
    assert!(desk.mail_settings(actor).await.unwrap().is_some());
    assert!(desk.thresholds(actor, CONNECTION, Scope::Customers).await.unwrap().1);
    assert!(desk.timeline(actor, CONNECTION, *uin, None, Paging::WHOLE).await.unwrap().total > 0);
    desk.quota_pressure(actor).await.unwrap();
    desk.balance(actor, CONNECTION).await.unwrap();
}
