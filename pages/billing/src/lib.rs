//! The pages of companies' details, prices, the month's close and margin.

pub mod companies;
pub mod invoices;
pub mod margin;
pub mod moving_in;
mod one_off;
pub mod pricing;
pub mod settings;

use model::Currency;

fn currency_choices() -> Vec<(String, String)> {
    Currency::common().map(|currency| (currency.to_string(), currency.to_string())).collect()
}
