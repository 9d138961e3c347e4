//! The demo's prices, two closed months with their payments, and a third that waits to be closed.

use std::{path::Path, time::Duration};

use access::Actor;
use billing::{
    business::TypedTaxCode,
    invoices::Heading,
    pricing::{Holder, PriceChange, PriceKind, TypedPrice, TypedRate},
};
use books::receivables::TypedPayment;
use connections::runs::Part;
use desk::{Desk, Settings};
use model::{Cash, Month};
use platform::{Clock, Result, random_token};
use sandbox::{BillLine, Sandbox};

use super::{
    companies::{Cast, PART_PAID, PRICE_LIST, STANDARD_RATED, ZERO_RATED},
    data::{CONNECTION, demo_actor, settings},
};

/// Customers by position in the sandbox.
const SUPPORTED: usize = 0;
const OVERDUE: usize = 14;
const CHANGED_LATE: usize = 12;
const PAID_AFTER: Duration = Duration::from_hours(16 * 24);

/// From one currency to another.
type DemoRate = [&'static str; 3];

const CLOSED_RATES: [[DemoRate; 3]; 2] = [
    [["USD", "CNY", "7.1180"], ["USD", "SGD", "1.3420"], ["CNY", "SGD", "0.1885"]],
    [["USD", "CNY", "7.0945"], ["USD", "SGD", "1.3385"], ["CNY", "SGD", "0.1887"]],
];
/// The one to yuan is left to be entered.
const OPEN_RATES: [DemoRate; 2] = [["USD", "SGD", "1.3500"], ["CNY", "SGD", "0.1896"]];

pub async fn set_scene(
    desk: &Desk,
    sandbox: &Sandbox,
    folder: &Path,
    finance: &Actor,
) -> Result<()> {
    let (operator, open) = (demo_actor(), Month::last_closed(desk.now()));
    let closed = [open.previous().previous(), open.previous()];
    let uin = |position: usize| sandbox.customers()[position].uin;
    let cast = Cast::read(desk, sandbox).await?;
    set_business(desk).await?;
    set_prices(desk, finance, closed[0], open, &cast).await?;
    cast.describe(desk, finance).await?;

    for (month, rates) in closed.into_iter().zip(CLOSED_RATES) {
        desk.sync(&operator, CONNECTION, Part::Bills(month)).await?;
        desk.sync(&operator, CONNECTION, Part::Checks(month)).await?;
        // As it was on the morning after the vendor closed the month.
        let clock = Clock::starting_at(month.closes_at() + Duration::from_hours(10));
        let then = Desk::open(Settings { clock: clock.clone(), ..settings(folder) }).await?;
        set_rates(&then, finance, month, &rates).await?;
        let issued = then.billing.close_month(finance, None, month).await?.issued;
        clock.sleep(PAID_AFTER).await;
        for invoice in issued
            .iter()
            .filter(|one| one.company_id != cast.company(OVERDUE) && one.total.is_positive())
        {
            let is_a_part = invoice.company_id == cast.company(PART_PAID) && month == closed[1];
            pay(&then, finance, invoice, is_a_part).await?;
        }
    }
    // This month's too, so that a one-off invoice can be tried at once.
    for month in Month::still_open(desk.now()).into_iter().chain([open]) {
        set_rates(desk, finance, month, &OPEN_RATES).await?;
    }
    Box::pin(cast.change(desk, finance, open)).await?;
    sandbox.edit_bill(uin(CHANGED_LATE), closed[1], |lines| {
        lines.push(BillLine::new("18.75").with("TransactionType", "Adjustment - deduction"));
    });
    desk.usage.refresh_bill(&operator, CONNECTION, closed[1], uin(CHANGED_LATE)).await?;
    desk.sync(&operator, CONNECTION, Part::Costs(open)).await
}

async fn set_business(desk: &Desk) -> Result<()> {
    let (admin, billing) = (demo_actor(), &desk.billing);
    for code in [
        [STANDARD_RATED, "GST", "9", ""],
        [ZERO_RATED, "GST", "0", "Zero-rated supply of international services."],
    ] {
        let [code, label, percent, note] = code.map(str::to_owned);
        billing.set_tax_code(&admin, &TypedTaxCode { code, label, percent, note }).await?;
    }
    billing
        .change_business(&admin, |business| {
            business.name = "Fictional Cloud Partners Pte. Ltd.".to_owned();
            business.address = "1 Fictional Quay, #08-01\nSingapore 000001".to_owned();
            business.tax_id = "M0-0000000-0".to_owned();
            business.home_currency = "SGD".to_owned();
            business.tax_registered = true;
            business.default_tax_code = STANDARD_RATED.to_owned();
        })
        .await?;
    billing
        .set_how_to_pay(
            &admin,
            "Fictional Bank, account 000-000000-0\nPlease quote the invoice's number.",
        )
        .await
}

async fn set_rates(desk: &Desk, finance: &Actor, month: Month, rates: &[DemoRate]) -> Result<()> {
    for &[from, to, rate] in rates {
        let currency = |code: &str| code.parse().map_err(anyhow::Error::from);
        let (pair, rate) = ((currency(from)?, currency(to)?), rate.to_owned());
        let typed = TypedRate { meant: rate.clone(), rate };
        desk.billing.set_exchange_rate(finance, month, pair, &typed).await?;
    }
    Ok(())
}

async fn set_prices(
    desk: &Desk,
    finance: &Actor,
    first: Month,
    open: Month,
    cast: &Cast,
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
    let tiered = TypedPrice {
        tier_kind: "graduated".to_owned(),
        currency: "USD".to_owned(),
        above_1: "1000".to_owned(),
        percent_1: "2".to_owned(),
        above_2: "5000".to_owned(),
        percent_2: "0".to_owned(),
        ..price("up", "4")
    };
    let list = desk.billing.set_price_list(finance, None, PRICE_LIST).await?;
    let own = |position: usize| Holder::Company(cast.company(position));
    for (holder, kind, typed) in [
        (Holder::Everyone, PriceKind::Rule, price("up", "4")),
        (Holder::List(list), PriceKind::Rule, tiered),
        (own(SUPPORTED), PriceKind::Rule, on_list_price),
        (own(SUPPORTED), PriceKind::Item, support),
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
