//! Each account of the first release becomes a company, with all that it had.

use billing::{
    companies::PaymentTerms,
    invoices::{Obstacle, Title},
    pricing::Limit,
};
use desk::alerts::News;
use platform::text::{folded, sort_key};
use serde_json::{Value, json};

use super::upgrading::upgraded;
use crate::harness::*;

/// Checks what schema 18 reshaped. Returns both sets of tables without that, and under today's names.
pub fn set_aside_what_moved(before: &Tables, after: &Tables) -> (Tables, Tables) {
    let (mut before, mut after) = (before.clone(), after.clone());
    let company_of = |row: &Value| {
        let is_its =
            |owned: &&Value| ["connection_id", "uin"].iter().all(|key| owned[key] == row[key]);
        after["company_accounts"]
            .iter()
            .find(is_its)
            .map_or(Value::Null, |owned| owned["company_id"].clone())
    };
    let same = |table: &str, key: &str, value: &Value| {
        after[table].iter().find(|row| row[key] == *value).unwrap()
    };
    assert_eq!(after["companies"].len(), before["customers"].len());
    for old in before.remove("billing_details").unwrap() {
        let (company, details) =
            (same("companies", "id", &company_of(&old)), parsed(&old["details"]));
        let kept = ["address", "tax_id", "language", "currency", "emails"]
            .map(|key| (key, details[key].clone()));
        assert_holds(&parsed(&company["details"]), &Value::from_iter(kept));
        assert_eq!(parsed(&company["details"])["terms"]["net_days"], details["payment_days"]);
        let percent = after["tax_codes"].iter().find(|code| code["code"] == company["tax_code"]);
        assert_eq!(
            percent.map_or(json!("0"), |code| code["percent"].clone()),
            details["tax_percent"]
        );
    }
    for old in before.remove("prices").unwrap() {
        let (new, mut price) = (same("prices", "id", &old["id"]), parsed(&old["price"]));
        price.as_object_mut().unwrap().remove("customer");
        assert_holds(&parsed(&new["price"]), &price);
        assert_eq!(new["company_id"], company_of(&old));
    }
    let mut invoices = before.remove("statements").unwrap();
    for old in &mut invoices {
        let new = same("invoices", "number", &old["number"]);
        assert_holds(&parsed(&new["content"]), &parsed(&old["content"]));
        assert_eq!(
            (&new["company_id"], &new["account_id"]),
            (&company_of(old), &old["uin"].to_string().into())
        );
        let name = old["recipient"].as_str().unwrap();
        assert_eq!(
            [&new["folded_recipient"], &new["sort_recipient"]],
            [&folded(name), &sort_key(name)]
        );
        old["kind"] = old["kind"].as_str().unwrap().replace("statement", "invoice").into();
    }
    for old in &before["open_balances"] {
        assert_eq!(
            same("open_balances", "invoice", &old["statement"])["company_id"],
            company_of(old)
        );
    }
    for old in before
        .get_mut("alerts")
        .unwrap()
        .iter_mut()
        .filter(|old| parsed(&old["news"])["type"] == "overdue")
    {
        let new = same("alerts", "id", &old["id"]);
        assert_holds(&parsed(&new["news"]), &parsed(&old["news"]));
        (old["news"], old["cause"]) = (new["news"].clone(), new["cause"].clone());
    }
    after.get_mut("settings").unwrap().retain(|setting| setting["name"] != "numbering");

    let mail = before.remove("statement_mail").unwrap();
    before.extend([("invoices".to_owned(), invoices), ("invoice_mail".to_owned(), mail)]);
    for (table, rows) in &mut before {
        let moved: &[&str] = match table.as_str() {
            "invoices" => &["connection_id", "uin", "content"],
            "open_balances" => &["connection_id", "uin"],
            "exchange_rates" => &["connection_id"],
            _ => &[],
        };
        for row in rows.iter_mut().filter_map(Value::as_object_mut) {
            row.retain(|column, _| !moved.contains(&column.as_str()));
            if let Some(number) = row.remove("statement") {
                row.insert("invoice".to_owned(), number);
            }
        }
    }
    (before, after)
}

fn parsed(text: &Value) -> Value {
    serde_json::from_str(text.as_str().unwrap()).unwrap()
}

/// Objects may have gained fields, and nothing else may differ.
#[track_caller]
fn assert_holds(new: &Value, old: &Value) {
    match old {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, old)| assert_holds(&new[name], old))
        }
        Value::Array(items) => {
            assert_eq!(new.as_array().unwrap().len(), items.len());
            items.iter().enumerate().for_each(|(index, old)| assert_holds(&new[index], old));
        }
        _ => assert_eq!(new, old),
    }
}

const SECOND_CONNECTION: &str =
    "INSERT INTO connections (id, name, folded_name, kind, sealed_keys, created_at)
    VALUES (9, 'second', 'second', 'tencent-partner', '', 0);";

#[tokio::test]
async fn a_statement_keeps_its_title_and_the_series_goes_on() {
    let world = upgraded(
        r#"INSERT INTO settings (name, value) VALUES ('books', '{"next_statement":4812,"next_credit_note":1,"bank":"1000"}');
           UPDATE billing_details SET details = '{"legal_name":"Acme Ltd","payment_days":45}'"#,
    )
    .await;
    let (World { desk, operator, .. }, old) = (&world, world.invoice("ST-000001").await);
    assert_eq!(
        (old.content.title, old.heading.issued_on.to_string()),
        (Title::Statement, "2026-11-15".into())
    );
    let numbering = desk.billing.numbering(operator).await.unwrap();
    assert_eq!(numbering.in_one_line(desk.billing.today()), "ST-004812 · CN-000002");
    assert_eq!(desk.books.account_names(operator).await.unwrap().bank, "1000");
    let company = world.company_of(world.uin).await;
    assert_eq!(
        (company.name.as_str(), company.details.terms),
        ("Acme Ltd", PaymentTerms::NetDays(45))
    );
}

#[tokio::test]
async fn a_price_for_everyone_stays_with_its_connection_if_there_is_another() {
    for (edit, only_on) in [("SELECT 1", None), (SECOND_CONNECTION, Some(CONNECTION.to_owned()))] {
        let world = upgraded(edit).await;
        let prices = world.desk.billing.prices(&world.operator, None).await.unwrap();
        assert_eq!(prices[0].price.limit.as_ref().map(Limit::key), only_on);
    }
}

#[tokio::test]
async fn where_two_connections_had_different_rates_the_close_asks() {
    for (other, is_asked) in [("7.1", false), ("7.2", true)] {
        let rate =
            format!("INSERT INTO exchange_rates VALUES (9, '2026-09', 'USD', 'CNY', '{other}')");
        let world = upgraded(&format!("{SECOND_CONNECTION} {rate}")).await;
        world.credit("ST-000001", cancellation(1)).await.unwrap();
        let needed = Obstacle::NoRate { from: "USD".parse().unwrap(), to: "CNY".parse().unwrap() };
        assert_eq!(world.whole_draft(month(9)).await.obstacles.contains(&needed), is_asked);
        world.set_rate(month(9), "USD", "CNY", "7.1").await;
        assert!(!world.whole_draft(month(9)).await.obstacles.contains(&needed));
    }
}

#[tokio::test]
async fn an_overdue_alert_is_not_raised_a_second_time() {
    let world = upgraded(
        r#"UPDATE open_balances SET due_on = '2026-11-01' WHERE statement = 'ST-000002';
           INSERT INTO alerts (connection_id, cause, news, raised_at) VALUES (1, 'overdue 200031015818',
           '{"type":"overdue","data":{"uin":"200031015818","name":"Then","amounts":[],"due_on":"2026-11-01"}}', 0)"#,
    )
    .await;
    let overdue = world.news().await.into_iter().filter_map(|news| match news {
        News::Overdue { uin, overdue } => Some((uin.unwrap().to_string(), overdue.name)),
        _ => None,
    });
    assert_eq!(Vec::from_iter(overdue), [("200031015818".to_owned(), "Then".to_owned())]);
}
