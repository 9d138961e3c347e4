//! What customers are charged for their bills, and on what terms.

mod choices;
mod details;
mod edit;
mod preview;
mod price;
mod rates;
mod tariff;
mod terms;
mod typed;

pub(crate) use details::all_details;
pub use details::{BillingDetails, TypedDetails};
pub use edit::PriceChange;
pub use preview::{Effect, PricePreview};
pub use price::{Basis, Charge, Item, Months, Price, PriceKind, Pricing, Rule};
pub(crate) use rates::rates_of;
pub use rates::{RateOutcome, RateQuestion, TypedRate};
pub use tariff::NamedPrice;
pub(crate) use tariff::Tariff;
pub(crate) use terms::{Earning, Terms};
pub use terms::{PricedUsage, Usage};
pub use typed::{Direction, Recurrence, TypedPrice};
