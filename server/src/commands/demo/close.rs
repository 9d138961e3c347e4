//! The demo's prices, two closed months with their payments, and a third that waits to be closed.

use std::{path::Path, time::Duration};

use access::Actor;
use billing::{
    business::TypedTaxCode,
    companies::TypedCompany,
    invoices::Heading,
    pricing::{Holder, PriceChange, PriceKind, TypedPrice, TypedRate},
};
use books::receivables::TypedPayment;
use connections::runs::Part;
use desk::{Desk, Settings};
use model::{Cash, CompanyId, Currency, Month};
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
    let mut companies = Vec::new();
    for customer in sandbox.customers() {
        let account = desk.billing.account_of(&operator, CONNECTION, customer.uin).await?;
        companies.push(desk.billing.owner_of(&operator, &account, open).await?.id);
    }
    set_business(desk).await?;
    set_details(desk, finance, &companies).await?;
    set_prices(desk, finance, closed[0], open, &companies).await?;

    for (month, rate) in closed.into_iter().zip(["7.1180", "7.0945"]) {
        desk.sync(&operator, CONNECTION, Part::Bills(month)).await?;
        desk.sync(&operator, CONNECTION, Part::Checks(month)).await?;
        // As it was on the morning after the vendor closed the month.
        let clock = Clock::starting_at(month.closes_at() + Duration::from_hours(10));
        let then = Desk::open(Settings { clock: clock.clone(), ..settings(folder) }).await?;
        let yuan = "CNY".parse().map_err(anyhow::Error::from)?;
        let rate = TypedRate { rate: rate.to_owned(), meant: rate.to_owned() };
        then.billing.set_exchange_rate(finance, month, (Currency::USD, yuan), &rate).await?;
        let issued = then.billing.close_month(finance, None, month).await?.issued;
        clock.sleep(PAID_AFTER).await;
        for invoice in issued
            .iter()
            .filter(|one| one.company_id != companies[OVERDUE] && one.total.is_positive())
        {
            let is_a_part = invoice.company_id == companies[PART_PAID] && month == closed[1];
            pay(&then, finance, invoice, is_a_part).await?;
        }
    }
    sandbox.edit_bill(uin(CHANGED_LATE), closed[1], |lines| {
        lines.push(BillLine::new("18.75").with("TransactionType", "Adjustment - deduction"));
    });
    desk.usage.refresh_bill(&operator, CONNECTION, closed[1], uin(CHANGED_LATE)).await?;
    desk.sync(&operator, CONNECTION, Part::Costs(open)).await
}

async fn set_business(desk: &Desk) -> Result<()> {
    let (admin, billing) = (demo_actor(), &desk.billing);
    for (code, label, percent) in [("SR", "GST", "9"), ("VAT6", "VAT", "6")] {
        let [code, label, percent] = [code, label, percent].map(str::to_owned);
        billing
            .set_tax_code(&admin, &TypedTaxCode { code, label, percent, note: String::new() })
            .await?;
    }
    billing
        .change_business(&admin, |business| {
            business.name = "Fictional Cloud Partners Pte. Ltd.".to_owned();
            business.address = "1 Fictional Quay, #08-01\nSingapore 000001".to_owned();
            business.tax_id = "M0-0000000-0".to_owned();
        })
        .await?;
    billing
        .set_how_to_pay(
            &admin,
            "Fictional Bank, account 000-000000-0\nPlease quote the invoice's number.",
        )
        .await
}

async fn set_details(desk: &Desk, finance: &Actor, companies: &[CompanyId]) -> Result<()> {
    let taxed = |typed: &mut TypedCompany| {
        typed.address = "20 Example Street\nSingapore 000020".to_owned();
        typed.tax_id = "M9-9999999-9".to_owned();
        typed.tax_code = "SR".to_owned();
    };
    let in_yuan = |typed: &mut TypedCompany| {
        typed.address = "示例市虚构路 88 号 12 层".to_owned();
        typed.tax_code = "VAT6".to_owned();
        typed.language = "zh-CN".to_owned();
        typed.currency = "CNY".to_owned();
    };
    let patient = |typed: &mut TypedCompany| typed.payment_days = "90".to_owned();
    for (position, edit) in
        [(TAXED, taxed as fn(&mut TypedCompany)), (IN_YUAN, in_yuan), (PART_PAID, patient)]
    {
        desk.billing.change_company(finance, companies[position], edit).await?;
    }
    Ok(())
}

async fn set_prices(
    desk: &Desk,
    finance: &Actor,
    first: Month,
    open: Month,
    companies: &[CompanyId],
) -> Result<()> {
    let price = |direction: &str, size: &str| TypedPrice {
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
        ..price("down", "2")
    };
    let support = TypedPrice { description: "Premium support".to_owned(), ..price("up", "5") };
    let goodwill = TypedPrice {
        description: "Goodwill credit".to_owned(),
        unit: "USD".to_owned(),
        first: open.to_string(),
        recurrence: "once".to_owned(),
        ..price("down", "25")
    };
    let own = |position: usize| Holder::Company(companies[position]);
    for (holder, kind, typed) in [
        (Holder::Everyone, PriceKind::Rule, price("up", "4")),
        (own(TAXED), PriceKind::Rule, on_list_price),
        (own(TAXED), PriceKind::Item, support),
        (own(CHANGED_LATE), PriceKind::Item, goodwill),
    ] {
        desk.billing
            .change_price(finance, &PriceChange::Add { holder, kind, key: random_token(), typed })
            .await?;
    }
    Ok(())
}

async fn pay(desk: &Desk, finance: &Actor, invoice: &Heading, is_a_part: bool) -> Result<()> {
    let minor_units =
        if is_a_part { (invoice.total.minor_units + 1) / 2 } else { invoice.total.minor_units };
    let payment = TypedPayment {
        key: random_token(),
        amount: Cash { minor_units, ..invoice.total }.exact().to_string(),
        received_on: desk.billing.today().to_string(),
        reference: format!("Transfer {}", invoice.number),
        is_refund: false,
        is_meant: true,
    };
    desk.books.record_payment(finance, &invoice.number, &payment).await.map(drop)
}
