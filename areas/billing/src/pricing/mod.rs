//! What companies are charged for their bills.

mod catalogue;
mod choices;
mod converter;
mod earnings;
mod edit;
mod extras;
mod lists;
mod preview;
mod price;
mod rates;
mod tariff;
mod terms;
mod tiers;
mod typed;

pub(crate) use catalogue::Catalogue;
pub(crate) use choices::{billed_products, limits_for, usual_bill_currency};
pub(crate) use converter::Converter;
pub(crate) use earnings::Earning;
pub use edit::PriceChange;
pub(crate) use edit::{check_not_too_late, store_price};
pub(crate) use extras::{Extra, Purpose};
pub(crate) use lists::price_list_named;
pub use lists::{ListedPriceList, PriceList};
pub(crate) use preview::charges_of;
pub use preview::{Effect, Loss, PricePreview};
pub use price::{Basis, Charge, Holder, Item, Limit, Months, Price, PriceKind, Pricing, Rule};
pub use rates::{RateOutcome, RateQuestion, TypedRate};
pub(crate) use rates::{latest_rates, rates_of};
pub use tariff::NamedPrice;
pub(crate) use tariff::{Tariff, own_prices};
pub(crate) use terms::Terms;
pub use terms::{PricedUsage, Usage};
pub use tiers::{Step, TierKind, Tiers};
pub(crate) use typed::read_signed_percent;
pub use typed::{Direction, Recurrence, TypedPrice};
