//! Values that every layer shares. No I/O, so this crate also builds for the browser.

mod amount;
mod cash;
mod company_id;
mod credit;
mod loopback;
mod money;
mod month;
mod page;
mod problem;
mod quantity;
mod ratio;
mod role;
mod tier;
mod typed_amount;
mod typed_number;
mod uin;
mod vendor_failure;
pub mod vendor_time;

pub use amount::{Amount, AmountError};
pub use cash::Cash;
pub use company_id::CompanyId;
pub use credit::{Credit, CreditPool};
pub use loopback::{is_https_or_loopback, is_loopback};
pub use money::{Currency, Money};
pub use month::Month;
pub use page::{Page, Paging};
pub use problem::{AreaProblem, Problem};
pub use quantity::Quantity;
pub use ratio::{Exchange, Percent, Rate};
pub use role::{Permission, Role};
pub use tier::Tier;
pub use typed_amount::read_typed_amount;
pub use uin::Uin;
pub use vendor_failure::{Cause, Remedy, VendorFailure};

/// Serialises a type as the text that it prints and parses, so JSON never holds it as a number.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use serde_as_text;
