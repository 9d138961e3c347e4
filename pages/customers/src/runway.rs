use customers::{Customer, RATE_DAYS};
use model::Amount;
use platform_pages::prelude::*;
use wording::{DASH, usd};

/// A week's spend says little about what is further off than this.
const HORIZON_DAYS: i64 = 365;

pub fn days_left(customer: &Customer) -> String {
    let is_out = customer.credit.is_some_and(|credit| !credit.available.is_positive());
    match customer.days_left() {
        None => DASH.to_owned(),
        Some(_) if is_out => t!("runway-out"),
        Some(0) => t!("runway-hours"),
        Some(days @ ..=HORIZON_DAYS) => t!("runway-days", count = days),
        Some(_) => t!("runway-long"),
    }
}

#[component]
pub fn Runway(customer: Customer) -> impl IntoView {
    let note = match customer.daily_spend {
        None => t!("runway-unknown"),
        Some(Amount::ZERO) => t!("runway-idle", days = RATE_DAYS),
        Some(rate) => t!("runway-rate", amount = usd(rate), days = RATE_DAYS),
    };
    view! { <Stat label=t!("runway") values=vec![days_left(&customer)]>{note}</Stat> }
}
