//! The demo's prices, two closed months with their payments, and a third that waits to be closed.

use std::{path::Path, time::Duration};

use access::Actor;
use billing::{
    pricing::{BillingDetails, PriceChange, PriceKind, TypedDetails, TypedPrice, TypedRate},
    statements::{Heading, Letterhead},
};
use books::receivables::TypedPayment;
use connections::runs::Part;
use desk::{Desk, Settings};
use model::{Cash, Currency, Month, Uin};
use platform::{Clock, Result, random_token};
use sandbox::{BillLine, Sandbox};

use super::data::{CONNECTION, demo_actor, settings};

/// Customers by position in the sandbox.
const TAXED: usize = 0;
const IN_YUAN: usize = 2;
const OVERDUE: usize = 14;
const PART_PAID: usize = 9;
const CHANGED_LATE: usize = 12;
const PAID_AFTER: Duration = Duration::from_hours(16 * 24);

pub async fn set_scene(
    desk: &Desk,
    sandbox: &Sandbox,
    folder: &Path,
    finance: &Actor,
) -> Result<()> {
    let (operator, open) = (demo_actor(), Month::last_closed(desk.now()));
    let closed = [open.previous().previous(), open.previous()];
    let uin = |position: usize| sandbox.customers()[position].uin;
    set_company(desk).await?;
    set_details(desk, finance, uin).await?;
    set_prices(desk, finance, closed[0], open, uin).await?;

    for (month, rate) in closed.into_iter().zip(["7.1180", "7.0945"]) {
        desk.sync(&operator, CONNECTION, Part::Bills(month)).await?;
        desk.sync(&operator, CONNECTION, Part::Checks(month)).await?;
        // As it was on the morning after the vendor closed the month.
        let clock = Clock::starting_at(month.closes_at() + Duration::from_hours(10));
        let then = Desk::open(Settings { clock: clock.clone(), ..settings(folder) }).await?;
        let yuan = "CNY".parse().map_err(anyhow::Error::from)?;
        let rate = TypedRate { rate: rate.to_owned(), meant: rate.to_owned() };
        then.billing
            .set_exchange_rate(finance, CONNECTION, month, (Currency::USD, yuan), &rate)
            .await?;
        let issued = then.billing.close_month(finance, CONNECTION, month).await?.issued;
        clock.sleep(PAID_AFTER).await;
        for statement in
            issued.iter().filter(|one| one.uin != uin(OVERDUE) && one.total.is_positive())
        {
            let is_a_part = statement.uin == uin(PART_PAID) && month == closed[1];
            pay(&then, finance, statement, is_a_part).await?;
        }
    }
    sandbox.edit_bill(uin(CHANGED_LATE), closed[1], |lines| {
        lines.push(BillLine::new("18.75").with("TransactionType", "Adjustment - deduction"));
    });
    desk.usage.refresh_bill(&operator, CONNECTION, closed[1], uin(CHANGED_LATE)).await?;
    desk.sync(&operator, CONNECTION, Part::Costs(open)).await
}

async fn set_company(desk: &Desk) -> Result<()> {
    let letterhead = Letterhead {
        address: "1 Fictional Quay, #08-01\nSingapore 000001".to_owned(),
        tax_id: "M0-0000000-0".to_owned(),
        how_to_pay: "Fictional Bank, account 000-000000-0\nPlease quote the statement's number."
            .to_owned(),
        logo_id: None,
    };
    desk.billing.set_company_name(&demo_actor(), "Fictional Cloud Partners Pte. Ltd.").await?;
    desk.billing.set_letterhead(&demo_actor(), &letterhead).await
}

async fn set_details(desk: &Desk, finance: &Actor, uin: impl Fn(usize) -> Uin) -> Result<()> {
    let usual = || TypedDetails::from(BillingDetails::default());
    let taxed = TypedDetails {
        address: "20 Example Street\nSingapore 000020".to_owned(),
        tax_id: "M9-9999999-9".to_owned(),
        tax_percent: "9".to_owned(),
        ..usual()
    };
    let in_yuan = TypedDetails {
        address: "示例市虚构路 88 号 12 层".to_owned(),
        tax_percent: "6".to_owned(),
        language: "zh-CN".to_owned(),
        currency: "CNY".to_owned(),
        ..usual()
    };
    let patient = TypedDetails { payment_days: "90".to_owned(), ..usual() };
    for (position, typed) in [(TAXED, taxed), (IN_YUAN, in_yuan), (PART_PAID, patient)] {
        desk.billing.set_billing_details(finance, CONNECTION, uin(position), &typed).await?;
    }
    Ok(())
}

async fn set_prices(
    desk: &Desk,
    finance: &Actor,
    first: Month,
    open: Month,
    uin: impl Fn(usize) -> Uin,
) -> Result<()> {
    let price = |customer: Option<usize>, direction: &str, size: &str| TypedPrice {
        customer: customer.map(|position| uin(position).to_string()).unwrap_or_default(),
        direction: direction.to_owned(),
        size: size.to_owned(),
        first: first.to_string(),
        basis: "customer_price".to_owned(),
        recurrence: "monthly".to_owned(),
        ..TypedPrice::default()
    };
    let on_list_price = TypedPrice {
        product: "Cloud Virtual Machine".to_owned(),
        basis: "list_price".to_owned(),
        ..price(Some(TAXED), "down", "2")
    };
    let support =
        TypedPrice { description: "Premium support".to_owned(), ..price(Some(TAXED), "up", "5") };
    let goodwill = TypedPrice {
        description: "Goodwill credit".to_owned(),
        unit: "USD".to_owned(),
        first: open.to_string(),
        recurrence: "once".to_owned(),
        ..price(Some(CHANGED_LATE), "down", "25")
    };
    let rules = [price(None, "up", "4"), on_list_price].map(|typed| (PriceKind::Rule, typed));
    for (kind, typed) in
        rules.into_iter().chain([support, goodwill].map(|typed| (PriceKind::Item, typed)))
    {
        desk.billing
            .change_price(
                finance,
                CONNECTION,
                &PriceChange::Add { kind, key: random_token(), typed },
            )
            .await?;
    }
    Ok(())
}

async fn pay(desk: &Desk, finance: &Actor, statement: &Heading, is_a_part: bool) -> Result<()> {
    let minor_units =
        if is_a_part { (statement.total.minor_units + 1) / 2 } else { statement.total.minor_units };
    let payment = TypedPayment {
        key: random_token(),
        amount: Cash { minor_units, ..statement.total }.exact().to_string(),
        received_on: desk.billing.today().to_string(),
        reference: format!("Transfer {}", statement.number),
        is_refund: false,
        is_meant: true,
    };
    desk.books.record_payment(finance, CONNECTION, &statement.number, &payment).await.map(drop)
}
