//! The usage workbook and the FOCUS file add up to their invoice, and give nothing away.

use model::Month;
use reqwest::Method;
use sandbox::BillLine;
use serde_json::json;

use super::{
    Books, FIRST,
    sheets::{amounts, rows},
    used,
};
use crate::{
    closing::{close_command, closed_month, exported},
    harness::Sheet,
};

impl Books {
    async fn change_bill(&self, month: Month, lines: Vec<BillLine>) {
        self.app.sandbox.set_bill(self.app.uin(), month, lines);
        self.app.installation.run(&format!("sync --month {month}"), "").await.succeeded();
    }
}

#[tokio::test]
async fn a_tiered_group_in_another_currency_sees_only_its_own_prices() {
    let with_voucher = used("Compute", "web", "5003.17")
        .with("OriginalCost", "7770.77")
        .with("ComponentListPrice", "7770.77")
        .with("VoucherDeduction", "444.44");
    let first = vec![
        with_voucher,
        used("Compute", "web", "2996.83"),
        used("Storage", "=1+1", "0.335").with("ProjectName", "lab"),
    ];
    let mut books = Books::of(vec![first, vec![used("Compute", "db", "7000")]]).await;
    let tiers =
        [("tier_kind", "graduated"), ("currency", "USD"), ("above_1", "10000"), ("percent_1", "3")];
    books
        .add_price(
            "rule",
            &[&tiers[..], &[("direction", "up"), ("size", "13"), ("basis", "customer_price")]]
                .concat(),
        )
        .await;
    books.add_price("minimum", &[("size", "30000"), ("currency", "SGD")]).await;
    for (direction, description) in [("up", "Support"), ("down", "Goodwill")] {
        let item = [
            ("direction", direction),
            ("description", description),
            ("size", "50"),
            ("unit", "SGD"),
            ("recurrence", "monthly"),
        ];
        books.add_price("item", &item).await;
    }
    books.change_company(json!({ "currency": "SGD" })).await;
    books.close().await;

    let [workbook, focus] = books.usage_files(FIRST).await;
    let [one, other] = [0, 1].map(|place| books.app.sandbox.customers()[place].uin);
    assert_eq!(
        rows(&workbook, &["Account", "Project", "Resource", "Description", "Amount (SGD)"]),
        [
            &format!("{one} | default | web | Compute | 12204"),
            &format!("{one} | lab | =1+1 | Storage | 0.51"),
            &format!("{other} | default | db | Compute | 10678.5"),
            "Volume discount | -675.05",
            "Monthly minimum | 7792.03",
            "Goodwill | -50",
            "Support | 50",
            "Rounding | 0.01",
            "GST at 9% | 2700",
            "Total",
        ]
    );
    assert_eq!(
        rows(
            &focus,
            &["SubAccountId", "ChargeCategory", "ServiceName", "ResourceId", "BilledCost"]
        ),
        [
            &format!("uin/{one} | Usage | Compute | web | 7632.335835"),
            &format!("uin/{one} | Usage | Compute | web | 4571.664165"),
            &format!("uin/{one} | Usage | Storage | '=1+1 | 0.5110425"),
            &format!("uin/{one} | Adjustment | Storage | -0.0010425"),
            &format!("uin/{other} | Usage | Compute | db | 10678.5"),
            "Adjustment | Volume discount | -675.05",
            "Adjustment | Monthly minimum | 7792.03",
            "Credit | Goodwill | -50.0",
            "Purchase | Support | 50.0",
            "Adjustment | Rounding | 0.01",
            "Tax | GST at 9% | 2700.0",
        ]
    );
    let all = format!("{workbook:?} {focus:?}");
    for secret in ["5003.17", "7770.77", "444.44", "5447.61", "2996.83", "13%", "Voucher", "USD"] {
        assert!(!all.contains(secret), "{secret} in {all}");
    }
    assert_eq!(Sheet::read(&exported(&books.app, "usage").await).rows, workbook.rows);
    assert_eq!(Sheet::read(&exported(&books.app, "focus").await).rows, focus.rows);
    let link = format!("/invoices/{FIRST}?format=focus");
    books.admin.get(&format!("/invoices/{FIRST}")).await.shows(&link).shows("format=usage");
    assert_eq!(Sheet::read(&books.admin.get(&link).await.bytes).rows, focus.rows);
}

#[tokio::test]
async fn a_rule_on_list_prices_leaves_out_what_a_reservation_paid_for() {
    let listed = |product, resource, charged| {
        used(product, resource, charged)
            .with("OriginalCost", "100")
            .with("CustomerDiscountRate", "0.8")
    };
    let bill = vec![
        used("Compute", "ri", "600").with("TransactionType", "Hourly RI fee"),
        listed("Compute", "covered", "0"),
        listed("Compute", "half", "40"),
        listed("Compute", "plain", "80"),
        listed("Storage", "unreserved", "40"),
    ];
    let mut books = Books::of(vec![bill]).await;
    books.add_price("rule", &[("direction", "down"), ("size", "5"), ("basis", "list_price")]).await;
    books.close().await;
    let [workbook, focus] = books.usage_files(FIRST).await;
    assert_eq!(
        rows(&workbook, &["Resource", "Details", "Amount (USD)"]),
        ["covered | 0", "half | 47.5", "plain | 95", "ri | 570", "unreserved | 95", "72.68", ""]
    );
    assert_eq!(focus.texts("BilledCost"), ["570.0", "0.0", "47.5", "95.0", "95.0", "72.68"]);
}

#[tokio::test]
async fn both_add_up_after_the_bill_has_changed_or_gone_and_for_a_credit_note() {
    let coded = |name, resource, amount| used(name, resource, amount).with("BusinessCode", "p_cvm");
    let mut books =
        Books::of(vec![vec![coded("Compute", "web", "100"), used("Storage", "disk", "50")]]).await;
    books
        .add_price("rule", &[("direction", "up"), ("size", "10"), ("basis", "customer_price")])
        .await;
    books.close().await;
    let (columns, changed) = (
        ["Resource", "Description", "Details", "Amount (USD)"],
        "Balances a change to this usage since it was invoiced",
    );

    books
        .change_bill(
            closed_month(),
            vec![
                coded("Renamed", "web", "107"),
                used("Storage", "disk", "50"),
                used("New", "cdn", "3"),
            ],
        )
        .await;
    let [workbook, _] = books.usage_files(FIRST).await;
    let balance = format!("Compute | {changed} | -7.7");
    assert_eq!(
        rows(&workbook, &columns)[..3],
        ["disk | Storage | 55", "web | Compute | 117.7", &balance]
    );

    books.credit("reduce", "20").await;
    let [_, focus] = books.usage_files("CN-2026-00001").await;
    let kinds = rows(&focus, &["ChargeCategory", "ChargeClass", "BilledCost"]);
    assert_eq!(kinds, ["Credit | Correction | -20.0", "Tax | Correction | -1.8"]);

    books.app.installation.storage.execute("UPDATE customer_bills SET copy_id = NULL").await;
    let [workbook, _] = books.usage_files(FIRST).await;
    assert_eq!(
        rows(&workbook, &columns)[..2],
        [format!("Compute | {changed} | 110"), format!("Storage | {changed} | 55")]
    );
}

#[tokio::test]
async fn a_cancellation_takes_back_each_line_whole() {
    let mut books = Books::issued().await;
    books.credit("cancel", "").await;
    let [workbook, _] = books.usage_files("CN-2026-00001").await;
    assert_eq!(rows(&workbook, &["Resource", "Amount (USD)"]), ["-1000", "-90", ""]);
    let [workbook, _] = books.usage_files(FIRST).await;
    assert_eq!(workbook.texts("Details").last().unwrap(), "Cancelled by CN-2026-00001");
}

#[tokio::test]
async fn many_resources_of_less_than_a_cent_need_no_row_of_rounding() {
    let bill = |count| {
        Vec::from_iter((0..count).map(|place| used("Functions", &format!("fn-{place}"), "0.004")))
    };
    let books = Books::of(vec![bill(1250), bill(5)]).await;
    books.close().await;
    let [workbook, focus] = books.usage_files(FIRST).await;
    assert_eq!((workbook.rows.len(), focus.rows.len()), (1257, 1256));
    let first = books.app.uin().to_string();
    assert_eq!(amounts(&workbook, "Amount (USD)", |row| row[1] == *first), 5.into());
}

#[tokio::test]
async fn a_late_change_is_one_row_for_its_own_month() {
    let (books, earlier) =
        (Books::of(vec![vec![used("Compute", "web", "50")]]).await, closed_month().previous());
    books.change(Method::PUT, &format!("rates/{earlier}/USD/SGD"), json!({ "rate": "1.3" })).await;
    books.change_bill(earlier, vec![used("Compute", "web", "100")]).await;
    books.app.installation.run(&close_command(earlier), "").await.succeeded();
    books
        .change_bill(earlier, vec![used("Compute", "web", "103"), used("Compute", "db", "4")])
        .await;
    books.close().await;
    let [workbook, focus] = books.usage_files("INV-2026-00002").await;
    assert_eq!(
        rows(&workbook, &["Resource", "Details", "Amount (USD)"])[..2],
        ["web | 50", "Late change to the bill of September 2026 | 7"]
    );
    assert_eq!(
        rows(
            &focus,
            &[
                "ChargeCategory",
                "ChargeClass",
                "ChargePeriodStart",
                "ChargePeriodEnd",
                "BilledCost"
            ]
        )[1],
        "Usage | Correction | 2026-08-31T16:00:00Z | 2026-09-30T16:00:00Z | 7.0"
    );
}
