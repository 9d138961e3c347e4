//! The operations make sense of what an earlier version stored.

use access::audit::AuditFilter;
use connections::runs::Part;
use credit::thresholds::Scope;
use customers::CustomerQuery;
use model::{Paging, Role};
use strum::IntoEnumIterator;
use usage::bills::Dimension;

use crate::{desk::backups::assert_log_intact, harness::*};

pub async fn assert_operations_read(world: &World, stored: &Tables) {
    assert_log_intact(&world.desk).await;
    assert_lists_are_whole(world, stored).await;
    assert_each_opens(world, stored).await;

    let World { desk, operator, .. } = world;
    assert_eq!(world.sign_in("finance", PASSWORD).await.unwrap().role(), Role::Finance);
    world.actor(Role::Viewer).await;
    let sandbox = TypedRoute::to(&world.sandbox.endpoint());
    desk.connections
        .change_connection(operator, CONNECTION, &sandbox, &Default::default(), desk)
        .await
        .unwrap();
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(desk.access.rotate_master_key(operator).await.unwrap().unreadable, [""; 0]);
}

async fn assert_lists_are_whole(world: &World, stored: &Tables) {
    let (World { desk, operator: actor, uin, .. }, all) = (world, Paging::WHOLE);
    let log =
        desk.access.audit_log(actor, AuditFilter { paging: all, ..AuditFilter::default() }).await;
    let customers = desk.customers.customers(actor, CONNECTION, &CustomerQuery::default()).await;
    let alerts = [desk.open_alerts(actor, all).await, desk.cleared_alerts(actor, all).await];
    let late = desk.usage.late_bill_changes(actor, CONNECTION, month(9), None).await;
    for (table, listed) in [
        ("users", desk.access.users(actor).await.unwrap().len()),
        ("connections", desk.connections.connections(actor).await.unwrap().len()),
        ("audit_entries", log.unwrap().items.len()),
        ("customers", customers.unwrap().items.len()),
        ("bill_lines", world.lines(month(9)).await.len()),
        ("late_bill_changes", late.unwrap().len()),
        ("approvals", desk.credit.approvals().waiting(actor, all).await.unwrap().items.len()),
        ("batches", desk.credit.batches(actor, CONNECTION, all).await.unwrap().items.len()),
        (
            "top_up_rules",
            desk.credit.top_up_rules(actor, CONNECTION, all).await.unwrap().items.len(),
        ),
        ("alerts", alerts.map(|page| page.unwrap().items.len()).iter().sum()),
        ("channels", desk.workflow.channels(actor).await.unwrap().len()),
        (
            "customer_keys",
            desk.customers.keys_of_customer(actor, CONNECTION, *uin).await.unwrap().len(),
        ),
        (
            "sub_resellers",
            desk.customers.sub_resellers(actor, CONNECTION, "", all).await.unwrap().items.len(),
        ),
        ("vouchers", desk.usage.vouchers(actor, CONNECTION).await.unwrap().len()),
        ("customer_notes", desk.customers.notes(actor, CONNECTION, *uin).await.unwrap().len()),
        ("prices", desk.billing.prices(actor, None).await.unwrap().len()),
        ("exchange_rates", desk.billing.exchange_rates(actor, month(9)).await.unwrap().len()),
        ("sign_ups", desk.credit.unfinished_sign_ups(actor, CONNECTION).await.unwrap().len()),
        ("invitations", desk.credit.invitations(actor, CONNECTION, all).await.unwrap().items.len()),
    ] {
        assert_eq!(listed, stored[table].len(), "{table}");
    }
}

async fn assert_each_opens(world: &World, stored: &Tables) {
    let World { desk, operator: actor, uin, .. } = world;
    for row in &stored["allocations"] {
        let one =
            desk.credit.allocation(actor, CONNECTION, row["id"].as_str().unwrap()).await.unwrap();
        assert_eq!(
            (&row["state"], &row["amount"]),
            (&one.state.to_string().into(), &one.amount.units().into())
        );
    }
    for row in &stored["suspensions"] {
        let one =
            desk.credit.suspension(actor, CONNECTION, row["id"].as_str().unwrap()).await.unwrap();
        assert_eq!(row["state"], one.state.to_string());
    }
    for row in &stored["statements"] {
        let figures = world.invoice(row["number"].as_str().unwrap()).await.content.figures;
        assert_eq!(row["total"], figures.total.minor_units);
    }
    desk.billing.checklist(actor, None, month(10)).await.unwrap();
    let company = world.company_of(*uin).await;
    assert_eq!(
        (company.tax_code.unwrap(), company.details.currency.unwrap().to_string()),
        ("TAX6".into(), "CNY".into())
    );
    let billed: i64 = stored["bill_lines"].iter().map(|line| line["total"].as_i64().unwrap()).sum();
    for by in Dimension::iter() {
        assert_eq!(world.summary(month(9), by).await.totals()[0].amount.units(), billed, "{by}");
    }
    assert!(desk.workflow.approval_policy(actor).await.unwrap().is_on());
    assert!(desk.workflow.mail_settings(actor).await.unwrap().is_some());
    assert!(desk.credit.thresholds(actor, CONNECTION, Scope::Customers).await.unwrap().1);
    assert!(desk.timeline(actor, CONNECTION, *uin, None, Paging::WHOLE).await.unwrap().total > 0);
    desk.resources.quota_pressure(actor).await.unwrap();
    desk.connections.balance(actor, CONNECTION).await.unwrap();
}
